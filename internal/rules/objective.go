package rules

import (
	"fmt"

	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

func objective() Rule {
	return Rule{
		Name: "objective", Arg: "NAME", Example: `"cost"`, Choices: ranges.Objectives,
		Help: "what to keep low after the fleet: " + ranges.Objectives.String() + " (default distance)",
		Set: into(values.OneOf[model.Objective](ranges.Objectives),
			func(r *model.Rules) *model.Objective { return &r.Objective }),
		check: func(r model.Rules) []fault {
			return when(r.Objective != "" && !ranges.Objectives.Contains(string(r.Objective)),
				fault{fmt.Sprintf("is %q", r.Objective), "use " + ranges.Objectives.String()})
		},
		describe: func(r model.Rules, _ bool) []string {
			c := r.Prices()
			return when(r.ByCost(),
				fmt.Sprintf("After the fleet, the plan keeps a day's cost low: %s for an idle hour "+
					"away from a depot, %s for an empty km, %s for a change of line and %s for a charging stop",
					words.Figure(c.Hour), words.Figure(c.Km), words.Figure(c.LineChange), words.Figure(c.Charge)))
		},
	}
}

// exampleRise sets the example of a price apart from its default.
const exampleRise = 10

// price is one of the prices of model.Costs. The others keep their defaults.
func price(name, paidFor string, field func(*model.Costs) *float64) Rule {
	usual := model.DefaultCosts()
	return Rule{
		Name: "cost-" + name, Arg: "PRICE", Example: words.Figure(*field(&usual) + exampleRise), Range: &ranges.Price,
		Help: fmt.Sprintf("price of %s (default %s)", paidFor, words.Figure(*field(&usual))),
		Set: into(values.Number(ranges.Price), func(r *model.Rules) *float64 {
			r.Costs = new(r.Prices()) // a copy, as the scenarios of a comparison may share the old one
			return field(r.Costs)
		}),
		check: func(r model.Rules) []fault {
			value := *field(new(r.Prices()))
			return when(!ranges.Price.Contains(value), fault{fmt.Sprint("is ", value), "give a price of 0 or more"})
		},
		describe: func(r model.Rules, _ bool) []string {
			value := *field(new(r.Prices()))
			sentence := map[string]string{
				"bus":  "One more bus is taken where it saves over " + words.Figure(value) + " a day",
				"late": "Each start that is expected to be over 3 minutes late costs " + words.Figure(value),
			}[name]
			return when(sentence != "" && r.ByCost() && value > 0, sentence)
		},
	}
}

func trustBlocks() Rule {
	return Rule{
		Name: "trust-blocks", Example: "true", Help: "allow every connection that the feed's own blocks make",
		Set: into(values.Switch, func(r *model.Rules) *bool { return &r.TrustBlocks }),
		describe: func(r model.Rules, _ bool) []string {
			return when(r.TrustBlocks, "A connection that the feed's own blocks make needs no layover, "+
				"and its deadhead takes the time that there is")
		},
	}
}

func maxBuses() Rule {
	return Rule{
		Name: "buses", Arg: "N", Example: "40", Range: &ranges.Buses,
		Help: "the best plan with at most this many buses, rather than the fewest",
		Set:  into(values.Whole[int](ranges.Buses), func(r *model.Rules) *int { return &r.MaxBuses }),
		check: func(r model.Rules) []fault {
			return when(r.MaxBuses < 0, fault{fmt.Sprint("is ", r.MaxBuses), "give 0 for the fewest buses"})
		},
		describe: func(r model.Rules, _ bool) []string {
			return when(r.MaxBuses > 0, "The plan may use up to "+words.Count(r.MaxBuses, "bus"))
		},
	}
}
