package settings

import (
	"cmp"
	"errors"
	"path/filepath"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// DefaultFile is what init writes, and what is read when no file and no feed is named.
const DefaultFile = "scenario.toml"

// Given is the two sources of a run's settings.
type Given struct {
	FileName string // empty if there is no scenario file
	File     File
	Flags    Source
}

// Config lays the file over a scenario, and the flags over both. --practical fills in what is left.
func (in Given) Config(base turnus.Scenario) (Config, error) {
	c := Config{Scenario: base, Plugs: 1}
	c.Stress.DelaySpread, c.Stress.EnergySpread = assumedSpread, assumedSpread
	c.File = in.FileName
	err := errors.Join(in.File.settings.without(in.Flags).ApplyTo(&c), in.Flags.ApplyTo(&c))
	in.applyPractical(&c)
	return c, err
}

// Refuse is the error for settings that do not go together.
func Refuse(message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.BadSetting, Message: message, Remedy: remedy})
}

// StudyFolder keeps a study's outputs apart from the plan's, unless a flag says where they go.
func (in Given) StudyFolder(c Config, study string) string {
	if in.Flags.Has("out") {
		return c.Out
	}
	return filepath.Join(cmp.Or(c.Out, turnus.DefaultOut), study)
}
