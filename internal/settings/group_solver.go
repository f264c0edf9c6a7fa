package settings

import (
	"errors"
	"time"

	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
)

var SolverGroup = Group{"Solving", []Setting{
	{"time-limit", "TIME", `"1m"`, "longest time spent on solving (default 1m, or none with iterations)",
		into(timeLimit, func(c *Config) *time.Duration { return &c.Solver.TimeLimit }).
			displacing(func(c *Config) { c.Solver.Iterations = 0 })},
	{"iterations", "N", "1000000", "limit the work by count, so that a seed always gives the same plan",
		ranged(whole[int64](ranges.Iterations), func(c *Config) *int64 { return &c.Solver.Iterations }).
			displacing(func(c *Config) { c.Solver.TimeLimit = 0 })},
	{"gap", "PERCENT", "1", "stop once the fleet is proven, and empty running or cost is this near its bound",
		ranged(number(ranges.Gap), func(c *Config) *float64 { return &c.Solver.Gap })},
	{"seed", "N", "1", "seed of the random choices (default 0)",
		into(values.Seed, func(c *Config) *uint64 { return &c.Solver.Seed })},
	{"threads", "N", "4", "threads to solve on (default: one a core)",
		ranged(whole[int](ranges.Threads), func(c *Config) *int { return &c.Solver.Threads })},
	{"skip-unservable", "", "true", "plan the rest when some trips are out of any bus's range",
		into(values.Switch, func(c *Config) *bool { return &c.Solver.SkipUnservable })},
	{"keep-blocks", "", "true", "start from the given blocks, and change few of them",
		into(values.Switch, func(c *Config) *bool { return &c.KeepBlocks })},
	{"as-given", "", "true", "run the given blocks as they are, and plan only their charging",
		into(values.Switch, func(c *Config) *bool { return &c.AsGiven })},
	{"blocks", "FILE", `"blocks.csv"`, "blocks to audit, keep or run as given (default: the feed's block_ids)",
		path(func(c *Config) *string { return &c.Blocks })},
	{"start-blocks", "FILE", `"blocks.csv"`, "blocks that the search sets out from, such as an earlier plan's",
		path(func(c *Config) *string { return &c.StartBlocks })},
	{"resume", "", "true", "go on from the plan in the store, such as after a kill",
		into(values.Switch, func(c *Config) *bool { return &c.Resume })},
}}

func timeLimit(text string) (time.Duration, error) {
	d, err := values.Duration(text)
	if err == nil && d == 0 {
		err = errors.New("leaves no time; give a duration such as 10s, or use iterations for a run without a clock")
	}
	return d, err
}
