// Package settings is the one table of all that a user can set. The texts of flags, of a scenario file or of a form
// go in, and a Config comes out. It also reads prices, and writes scenario files.
package settings

import (
	"fmt"
	"strings"

	"github.com/turnus-planner/turnus/internal/text/suggest"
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
