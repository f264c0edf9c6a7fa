// Package settings is the one table of all that a user can set. The texts of flags, of a scenario file or of a form
// go in, and a Config comes out. It also reads prices, and writes scenario files.
package settings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/model"
)

// Group is the settings under one heading of the help.
type Group struct {
	Title    string
	Settings []Setting
}

// Groups holds every setting. Flags, their help, the keys of the scenario file, the file that init
// writes and the workbench's forms are all made from it. Each group has a file group_*.go.
var Groups = []*Group{
	&FeedGroup, &TablesGroup, &NetworkGroup, &BusGroup, &RulesGroup, &SolverGroup, &MethodsGroup,
	&SuggestGroup, &DesignGroup, &StressGroup, &CalibrateGroup, &OutputGroup,
}

func orDefault(help string, figure float64) string {
	return fmt.Sprintf("%s (default %v)", help, figure)
}

// LookUp finds a setting by its name.
func LookUp(name string) *Setting {
	for _, g := range Groups {
		for i := range g.Settings {
			if g.Settings[i].Name == name {
				return &g.Settings[i]
			}
		}
	}
	return nil
}

// Nearest is the name that was probably meant, or empty.
func Nearest(typed string) string {
	best, least := "", 1+len(typed)/3
	for _, g := range Groups {
		for _, s := range g.Settings {
			distance := suggest.EditDistance(typed, s.Name)
			if len(typed) > 3 && (strings.HasPrefix(s.Name, typed) || strings.HasPrefix(typed, s.Name+"-")) {
				distance = min(distance, 1)
			}
			if distance < least {
				best, least = s.Name, distance
			}
		}
	}
	return best
}

// Named is LookUp, with an error that says what was probably meant.
func Named(name string) (*Setting, error) {
	if s := LookUp(name); s != nil {
		return s, nil
	}
	remedy := "the settings are the flags of `turnus plan --help`"
	if near := Nearest(name[:min(len(name), 100)]); near != "" {
		remedy = "did you mean " + near + "?"
	}
	return nil, model.Refuse(model.Notice{Code: codes.UnknownKey, Field: name,
		Message: fmt.Sprintf("there is no setting %.100q", name), Remedy: remedy})
}

// Rivals are the settings that cannot stand beside one.
func Rivals(name string) []string {
	several := []string{"all-days", "from", "to"}
	if name == "date" {
		return several
	} else if slices.Contains(several, name) {
		return []string{"date"}
	}
	return nil
}
