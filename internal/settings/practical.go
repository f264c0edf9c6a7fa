package settings

import (
	"slices"

	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

var practicalSetting = Setting{"practical", "", "true",
	"better defaults, for blocks that can be run: cost, layovers, trust in the feed, and the night",
	into(values.Switch, func(c *Config) *bool { return &c.practical })}

// A practicalDefault is one of the settings that --practical changes.
type practicalDefault struct {
	says string
	name string // of the setting that overrules it
	// open tells whether a stored scenario leaves it unset, and the method can handle it.
	open func(c *Config) bool
	set  func(c *Config)
}

func practicalDefaults() []practicalDefault {
	ownSolver := func(c *Config) bool {
		return slices.Contains([]planner.Method{"", planner.Auto, planner.Search}, c.Solver.Method)
	}
	keptApart := func(says, name string, field func(*Config) *bool) practicalDefault {
		return practicalDefault{says, name,
			func(c *Config) bool { return !*field(c) && c.Solver.Method != planner.ColGen },
			func(c *Config) { *field(c) = true }}
	}
	return []practicalDefault{
		{"the cost objective", "objective",
			func(c *Config) bool { return c.Rules.Objective == "" && ownSolver(c) },
			func(c *Config) { c.Rules.Objective = model.ObjectiveCost }},
		{"trust in the feed's blocks", "trust-blocks",
			func(c *Config) bool { return !c.Rules.TrustBlocks },
			func(c *Config) { c.Rules.TrustBlocks = true }},
		{"a 3-minute layover", "layover",
			func(c *Config) bool { return c.Rules.Layover == 0 },
			func(c *Config) { c.Rules.Layover = 3 * model.Minute }},
		{"a 5-minute shortest charge", "min-charge",
			func(c *Config) bool { return c.Rules.MinCharge == 0 },
			func(c *Config) { c.Rules.MinCharge = 5 * model.Minute }},
		keptApart("operators apart", "separate-operators", func(c *Config) *bool { return &c.Rules.SeparateOperators }),
		keptApart("kinds of vehicle apart", "separate-kinds", func(c *Config) *bool { return &c.Rules.SeparateKinds }),
		{"the feed's speed for deadheads", "deadhead-speed",
			func(c *Config) bool { return c.Network.Speed == 0 && !c.Network.SpeedFromFeed },
			func(c *Config) { c.Network.SpeedFromFeed = true }},
		{"full buses by morning", "require-night",
			func(c *Config) bool { return !c.Rules.RequireNight && !c.NightIfChargers && ownSolver(c) },
			func(c *Config) { c.NightIfChargers = true }},
	}
}

// overrules tells whether a setting is given. To switch the night off is also to do without its rule.
func (in Given) overrules(c *Config, name string) bool {
	given := slices.Concat(in.File.settings, in.Flags)
	return given.Has(name) || name == "require-night" && given.Has("overnight") && !c.Rules.Overnight
}

// openDefaults lists the defaults of --practical that nothing overrules, and that are not in force.
func (in Given) openDefaults(c *Config) []practicalDefault {
	return slices.DeleteFunc(practicalDefaults(), func(d practicalDefault) bool {
		return in.overrules(c, d.name) || !d.open(c)
	})
}

func (in Given) applyPractical(c *Config) {
	if in.overrules(c, "require-night") {
		c.NightIfChargers = false // as a store may remember it
	}
	for _, d := range in.openDefaults(c) {
		if c.practical {
			d.set(c)
		}
	}
}

// PracticalHint says what --practical would add, if anything.
func (in Given) PracticalHint(c Config) string {
	var adds []string
	for _, d := range in.openDefaults(&c) {
		adds = append(adds, d.says)
	}
	if adds == nil {
		return ""
	}
	return "--practical would add " + words.List(adds)
}
