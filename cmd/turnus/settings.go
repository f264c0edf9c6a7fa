package main

import (
	"fmt"
	"strings"

	"github.com/turnus-planner/turnus/internal/text/suggest"
)

// group is the settings under one heading of the help.
type group struct {
	title    string
	settings []setting
}

// groups holds every setting. Flags, their help, the keys of the scenario file and the
// file that init writes are all made from it. Each group has a file settings_*.go.
var groups = []*group{
	&feedGroup, &tablesGroup, &networkGroup, &busGroup, &rulesGroup, &solverGroup, &methodsGroup,
	&suggestGroup, &designGroup, &stressGroup, &calibrateGroup, &outputGroup,
}

func orDefault(help string, figure float64) string {
	return fmt.Sprintf("%s (default %v)", help, figure)
}

// lookUp finds a setting by its name.
func lookUp(name string) *setting {
	for _, g := range groups {
		for i := range g.settings {
			if g.settings[i].name == name {
				return &g.settings[i]
			}
		}
	}
	return nil
}

// nearestSetting is the name that was probably meant, or empty.
func nearestSetting(typed string) string {
	best, least := "", 1+len(typed)/3
	for _, g := range groups {
		for _, s := range g.settings {
			distance := suggest.EditDistance(typed, s.name)
			if len(typed) > 3 && (strings.HasPrefix(s.name, typed) || strings.HasPrefix(typed, s.name+"-")) {
				distance = min(distance, 1)
			}
			if distance < least {
				best, least = s.name, distance
			}
		}
	}
	return best
}
