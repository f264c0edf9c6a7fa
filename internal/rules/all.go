package rules

import (
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

// All lists the rules, in the order of the help and of the report.
func All() []Rule {
	return []Rule{
		layover(),
		routeLayover(),
		layoverShare(),
		durationRule("min-charge", "5m", "shortest charging stop",
			"A charging stop lasts at least %s",
			func(r *model.Rules) *model.Seconds { return &r.MinCharge },
		).otherwise(NoMinCharge, "A charging stop may be of any length"),
		durationRule("connect-time", "1m", "time on a plug before energy flows",
			"Connecting to a plug takes %s",
			func(r *model.Rules) *model.Seconds { return &r.ConnectTime }),
		durationRule("plug-buffer", "1m", "time that a plug stays free between two buses",
			"A plug stays free for %s between buses",
			func(r *model.Rules) *model.Seconds { return &r.PlugBuffer }),
		durationRule("max-wait", "1h", "longest wait away from a depot",
			"No bus stands away from a depot for over %s at a time",
			func(r *model.Rules) *model.Seconds { return &r.MaxWait }),
		durationRule("max-block", "16h", "longest block, from pull-out to pull-in (default 24h)",
			"No block lasts over %s",
			func(r *model.Rules) *model.Seconds { return &r.MaxBlock }),
		durationRule("depot-service", "30m", "time to clean and check a bus after its pull-in",
			"After its pull-in a bus is serviced for %s before it charges or leaves",
			func(r *model.Rules) *model.Seconds { return &r.DepotService }),
		maxDeadhead(),
		noInterlining(),
		routeGroup(),
		separate("operators", "agency", func(r *model.Rules) *bool { return &r.SeparateOperators }),
		separate("kinds", "kind of route: bus, trolleybus or coach",
			func(r *model.Rules) *bool { return &r.SeparateKinds }),
		overnight(),
		requireNight(),
		trustBlocks(),
		maxBuses(),
		objective(),
		price("hour", "an hour away from a depot and not on a trip", func(c *model.Costs) *float64 { return &c.Hour }),
		price("km", "an empty kilometre", func(c *model.Costs) *float64 { return &c.Km }),
		price("line-change", "a change of route away from a depot",
			func(c *model.Costs) *float64 { return &c.LineChange }),
		price("charge", "a charging stop by day", func(c *model.Costs) *float64 { return &c.Charge }),
		price("late", "a start that is expected to be over 3 minutes late, by --observed-times",
			func(c *model.Costs) *float64 { return &c.Late }),
		price("bus", "a bus for a day, at which one more may be taken for a cheaper day",
			func(c *model.Costs) *float64 { return &c.Bus }),
	}
}

// NoMinCharge tells whether there are chargers, and a stop at them may be of any length.
func NoMinCharge(r model.Rules, hasChargers bool) bool { return hasChargers && r.MinCharge == 0 }

func overnight() Rule {
	return Rule{
		Name: "overnight", Example: "true", Help: "also plan the night's charging at the depots",
		Set: into(values.Switch, func(r *model.Rules) *bool { return &r.Overnight }),
		describe: func(r model.Rules, _ bool) []string {
			if r.Overnight {
				return []string{"Each bus is recharged overnight for the same block the next day"}
			}
			return []string{"Charging overnight is taken for granted, and is not planned"}
		},
	}
}

func requireNight() Rule {
	return Rule{
		Name: "require-night", Example: "true",
		Help: "only accept plans in which every bus is full by its next pull-out",
		Set:  into(values.Switch, func(r *model.Rules) *bool { return &r.RequireNight }),
		check: func(r model.Rules) []fault {
			return when(r.RequireNight && !r.Overnight, fault{"is set without overnight", "set both"})
		},
		describe: func(r model.Rules, _ bool) []string {
			return when(r.RequireNight, "Blocks and charging must leave every bus time to be full by then")
		},
	}
}
