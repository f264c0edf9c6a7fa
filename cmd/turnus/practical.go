package main

import (
	"slices"

	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

var practicalSetting = setting{"practical", "", "true",
	"better defaults, for blocks that can be run: cost, layovers, trust in the feed, and the night",
	into(values.Switch, func(c *config) *bool { return &c.practical })}

// A practicalDefault is one of the settings that --practical changes.
type practicalDefault struct {
	says string
	name string // of the setting that overrules it
	// open tells whether a stored scenario leaves it unset, and the method can handle it.
	open func(c *config) bool
	set  func(c *config)
}

func practicalDefaults() []practicalDefault {
	ownSolver := func(c *config) bool {
		return slices.Contains([]planner.Method{"", planner.Auto, planner.Search}, c.Solver.Method)
	}
	keptApart := func(says, name string, field func(*config) *bool) practicalDefault {
		return practicalDefault{says, name,
			func(c *config) bool { return !*field(c) && c.Solver.Method != planner.ColGen },
			func(c *config) { *field(c) = true }}
	}
	return []practicalDefault{
		{"the cost objective", "objective",
			func(c *config) bool { return c.Rules.Objective == "" && ownSolver(c) },
			func(c *config) { c.Rules.Objective = model.ObjectiveCost }},
		{"trust in the feed's blocks", "trust-blocks",
			func(c *config) bool { return !c.Rules.TrustBlocks },
			func(c *config) { c.Rules.TrustBlocks = true }},
		{"a 3-minute layover", "layover",
			func(c *config) bool { return c.Rules.Layover == 0 },
			func(c *config) { c.Rules.Layover = 3 * model.Minute }},
		{"a 5-minute shortest charge", "min-charge",
			func(c *config) bool { return c.Rules.MinCharge == 0 },
			func(c *config) { c.Rules.MinCharge = 5 * model.Minute }},
		keptApart("operators apart", "separate-operators", func(c *config) *bool { return &c.Rules.SeparateOperators }),
		keptApart("kinds of vehicle apart", "separate-kinds", func(c *config) *bool { return &c.Rules.SeparateKinds }),
		{"the feed's speed for deadheads", "deadhead-speed",
			func(c *config) bool { return c.Network.Speed == 0 && !c.Network.SpeedFromFeed },
			func(c *config) { c.Network.SpeedFromFeed = true }},
		{"full buses by morning", "require-night",
			func(c *config) bool { return !c.Rules.RequireNight && !c.NightIfChargers && ownSolver(c) },
			func(c *config) { c.NightIfChargers = true }},
	}
}

// overrules tells whether a setting is given. To switch the night off is also to do without its rule.
func (in invocation) overrules(c *config, name string) bool {
	given := slices.Concat(in.file.settings, in.flags)
	return given.has(name) || name == "require-night" && given.has("overnight") && !c.Rules.Overnight
}

// openDefaults lists the defaults of --practical that nothing overrules, and that are not in force.
func (in invocation) openDefaults(c *config) []practicalDefault {
	return slices.DeleteFunc(practicalDefaults(), func(d practicalDefault) bool {
		return in.overrules(c, d.name) || !d.open(c)
	})
}

func (in invocation) applyPractical(c *config) {
	if in.overrules(c, "require-night") {
		c.NightIfChargers = false // as a store may remember it
	}
	for _, d := range in.openDefaults(c) {
		if c.practical {
			d.set(c)
		}
	}
}

// practicalHint says what --practical would add, if anything.
func (in invocation) practicalHint(c config) string {
	var adds []string
	for _, d := range in.openDefaults(&c) {
		adds = append(adds, d.says)
	}
	if adds == nil {
		return ""
	}
	return "--practical would add " + words.List(adds)
}
