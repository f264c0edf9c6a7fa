package rules

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// NoLayover tells whether none of the rules asks for a layover.
func NoLayover(r model.Rules) bool {
	return r.Layover == 0 && r.LayoverShare == 0 && len(r.RouteLayover) == 0
}

func layover() Rule {
	return durationRule("layover", "3m", "least rest after a trip, such as 3m",
		"A bus rests at least %s after each trip",
		func(r *model.Rules) *model.Seconds { return &r.Layover },
	).otherwise(func(r model.Rules, _ bool) bool { return NoLayover(r) }, "No layover is required between trips")
}

func routeLayover() Rule {
	return Rule{
		Name: "route-layover", Arg: "ROUTE=TIME", Example: `["4=5m"]`,
		Help:  "least rest on one route, in place of layover; may be repeated",
		Set:   values.Each(addRouteLayover),
		Clear: func(r *model.Rules) { r.RouteLayover = nil },
		check: func(r model.Rules) (faults []fault) {
			for _, route := range slices.Sorted(maps.Keys(r.RouteLayover)) {
				faults = append(faults, checkDuration(r.RouteLayover[route])...)
			}
			return faults
		},
		describe: func(r model.Rules, _ bool) (sentences []string) {
			for _, route := range slices.Sorted(maps.Keys(r.RouteLayover)) {
				sentences = append(sentences, "On route "+route+" the least rest is "+minutes(r.RouteLayover[route]))
			}
			return sentences
		},
	}
}

func addRouteLayover(r *model.Rules, text string) error {
	cut := strings.LastIndex(text, "=")
	if cut < 1 {
		return errors.New("is not of the form ROUTE=DURATION, such as 4=5m")
	}
	rest, err := values.Seconds(text[cut+1:])
	if r.RouteLayover == nil {
		r.RouteLayover = map[string]model.Seconds{}
	}
	r.RouteLayover[strings.TrimSpace(text[:cut])] = rest
	return err
}

func layoverShare() Rule {
	return Rule{
		Name: "layover-share", Arg: "PERCENT", Example: "10", Range: &ranges.Percent,
		Help: "the rest is also at least this part of the trip's duration",
		Set:  into(values.Fraction, func(r *model.Rules) *float64 { return &r.LayoverShare }),
		check: func(r model.Rules) []fault {
			return when(!ranges.Fraction.Contains(r.LayoverShare),
				fault{fmt.Sprintf("has the fraction %g", r.LayoverShare), "give " + ranges.Fraction.String()})
		},
		describe: func(r model.Rules, _ bool) []string {
			return when(r.LayoverShare > 0,
				"The rest is at least "+words.Figure(100*r.LayoverShare)+"% of the trip's duration")
		},
	}
}
