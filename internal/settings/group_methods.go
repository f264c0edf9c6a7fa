package settings

import (
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/planner"
)

var MethodsGroup = Group{"Methods", []Setting{
	{"method", "NAME", `"auto"`, "auto, search, milp, colgen or gga (default auto)",
		choice(ranges.Methods, func(c *Config) *planner.Method { return &c.Solver.Method })},
	{"as-published", "", "true", "run milp, colgen or gga as the dissertation gives it, with nothing added",
		into(values.Switch, func(c *Config) *bool { return &c.Solver.AsPublished })},
	{"reduce", "RULE", `"auto"`, "first merge trips at outlying terminals: auto, or such as 15m-bcc1",
		into(values.Text, func(c *Config) *string { return &c.Solver.Reduce })},
	{"write-model", "FILE", `"model.mps"`, "write the MILP in MPS format",
		path(func(c *Config) *string { return &c.WriteModel })},
	{"pricing", "NAME", `"labels"`, "colgen: labels (the default), mod, yen, yenm, tyenm, tyenmd1 or tyenmd2",
		choice(ranges.Pricings, func(c *Config) *string { return &c.Solver.Pricing })},
	{"k-max", "N", "300", "colgen: most shortest paths tried",
		ranged(whole[int](ranges.KMax), func(c *Config) *int { return &c.Solver.KMax })},
	{"d-max", "N", "5", "colgen: most trips dropped from a path",
		ranged(whole[int](ranges.DMax), func(c *Config) *int { return &c.Solver.DMax })},
	{"gga-operators", "NAME", `"published"`, "gga: improved (the default) or published",
		choice(ranges.GeneticOperators, func(c *Config) *string { return &c.Solver.Genetic.Operators })},
	{"pop-size", "N", "150", "gga: size of the population",
		ranged(whole[int](ranges.PopSize), func(c *Config) *int { return &c.Solver.Genetic.PopSize })},
	{"mut-prob", "P", "0.5", "gga: probability of mutation, 0 to 1",
		optional(number(ranges.Fraction), func(c *Config) **float64 { return &c.Solver.Genetic.MutProb })},
	{"mut-num", "N", "10", "gga: number of mutations",
		optional(whole[int](ranges.Mutations), func(c *Config) **int { return &c.Solver.Genetic.MutNum })},
	{"inv-prob", "P", "0.8", "gga: probability of inversion, 0 to 1",
		optional(number(ranges.Fraction), func(c *Config) **float64 { return &c.Solver.Genetic.InvProb })},
	{"inv-num", "N", "10", "gga: number of inversions",
		optional(whole[int](ranges.Mutations), func(c *Config) **int { return &c.Solver.Genetic.InvNum })},
	{"stall", "N", "200", "gga: generations without gain after which a run ends",
		ranged(whole[int](ranges.Stall), func(c *Config) *int { return &c.Solver.Genetic.Stall })},
}}
