package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner/internal/classic/colgen"
	"github.com/turnus-planner/turnus/planner/internal/classic/events"
	"github.com/turnus-planner/turnus/planner/internal/classic/milp"
	"github.com/turnus-planner/turnus/planner/internal/classic/reduce"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// checkClassic refuses, before any work, settings that the chosen method cannot handle.
func checkClassic(p *model.Problem, o Options) error {
	if err := checkClassicOptions(o); err != nil {
		return err
	}
	if settings := beyondSums(p); o.Classic.Reduce != "" && settings != nil {
		return model.Refuse(model.Notice{Code: codes.MethodCannot,
			Message: "--reduce cannot handle " + strings.Join(settings, ", "), Remedy: "leave out one of them"})
	}
	if o.ownSolver() {
		return nil
	}
	if o.usesHiGHS() && !lp.Available() {
		return model.Refuse(model.Notice{Code: codes.NeedsHiGHS,
			Message: o.methodName() + " needs the HiGHS solver, which this build lacks",
			Remedy:  "run `make build` in a clone, or install a release"})
	}
	if settings := beyondMethod(p, o); len(settings) > 0 {
		return model.Refuse(model.Notice{Code: codes.MethodCannot,
			Message: o.methodName() + " cannot handle " + strings.Join(settings, ", "),
			Remedy:  "leave that out, or use --method auto"})
	}
	return nil
}

// usesHiGHS tells whether one of the dissertation's methods needs the mixed-integer model.
func (o Options) usesHiGHS() bool {
	return o.Method == MILP || o.Method == ColGen && o.Classic.publishedPricing()
}

// publishedPricing tells whether a pricing other than the default, labelling, is chosen.
func (c Classic) publishedPricing() bool {
	return c.Pricing != "" && c.Pricing != string(colgen.Labels)
}

func (o Options) methodName() string {
	if o.Method == ColGen && o.Classic.Pricing != "" {
		return "--method colgen --pricing " + o.Classic.Pricing
	}
	return "--method " + string(o.Method)
}

func checkClassicOptions(o Options) error {
	var notices model.Notices
	need := func(holds bool, message, remedy string) {
		if !holds {
			notices.Add(model.Notice{Code: codes.BadOption, Severity: model.Error, Message: message, Remedy: remedy})
		}
	}
	c, g := o.Classic, o.Classic.Genetic.settings()
	need(c.Pricing == "" || ranges.Pricings.Contains(c.Pricing),
		fmt.Sprintf("there is no pricing %q", c.Pricing), "use "+ranges.Pricings.String())
	need(!c.publishedPricing() || o.Method == ColGen, "--pricing belongs to column generation", "add --method colgen")
	need(c.WriteModel == nil || o.Method == MILP, "--write-model writes the model of the MILP", "add --method milp")
	need(c.KMax >= 0 && c.DMax >= 0, "kMax or dMax is negative", "give 1 or more")
	need(c.Genetic.Operators == "" || ranges.GeneticOperators.Contains(c.Genetic.Operators),
		fmt.Sprintf("there are no genetic operators %q", c.Genetic.Operators), "use "+ranges.GeneticOperators.String())
	need(ranges.PopSize.Contains(float64(g.PopSize)),
		fmt.Sprintf("the population size is %d", g.PopSize), "give "+ranges.PopSize.String())
	need(g.Stall > 0 && g.MutNum >= 0 && g.InvNum >= 0,
		"a count of the genetic algorithm is negative", "give 0 or more")
	need(ranges.Fraction.Contains(g.MutProb) && ranges.Fraction.Contains(g.InvProb),
		"a probability of the genetic algorithm is out of range", "give "+ranges.Fraction.String())
	if c.AsPublished {
		need(!o.ownSolver(), "--as-published belongs to the dissertation's methods", "add --method milp, colgen or gga")
		need(o.Method != ColGen || c.publishedPricing(), "--pricing labels is not published", "leave it out")
		need(o.Method != GGA || !g.Improved, "--gga-operators improved are not published", "leave them out")
		rule, _ := reduce.ParseRule(c.Reduce)
		need(!rule.Auto, "--reduce auto is not published", "give a published rule, such as 15m-bcc2")
	}
	if err := notices.Err(); err != nil || c.Reduce == "" {
		return err
	}
	_, err := parseReduce(c.Reduce)
	return err
}

func parseReduce(text string) (reduce.Rule, error) {
	rule, ok := reduce.ParseRule(text)
	if !ok {
		return rule, model.Refuse(model.Notice{Code: codes.BadOption, Value: text,
			Message: fmt.Sprintf("there is no reduction %q", text),
			Remedy:  "use auto, or a longest wait with bcc1 or bcc2, such as 15m-bcc2"})
	}
	return rule, nil
}

// beyondMethod names the settings that lie outside the chosen method's model.
func beyondMethod(p *model.Problem, o Options) (names []string) {
	v, r := p.Vehicles[0], p.Rules
	// Column generation lets buses wait on timelines, where they forget which trip they came from.
	timelines := o.Method == ColGen
	for _, setting := range []struct {
		name string
		set  bool
	}{
		{"several vehicle types", len(p.Vehicles) > 1},
		{"diesel buses", v.Diesel},
		{"--objective cost", r.ByCost()},
		{"a site's shared grid", slices.ContainsFunc(p.Chargers, func(c model.Charger) bool { return c.SiteGrid > 0 })},
		{"--buses", r.MaxBuses > 0},
		{"--locks", p.HasLocks()},
		{"limits at terminals", len(p.Terminals) > 0},
		{"--require-night", r.RequireNight},
		{"a count of vehicles", v.Count > 0},
		{"a depot's capacity", slices.ContainsFunc(p.Depots, func(d model.Depot) bool { return d.Capacity > 0 })},
		{"a charger's grid_kw", slices.ContainsFunc(p.Chargers, func(c model.Charger) bool {
			return c.Grid > 0 && c.Grid < c.Power*model.Watts(c.Plugs)
		})},
		{"linked trips (transfers.txt)", len(p.Links) > 0 && o.Method != MILP},
		{"--keep-blocks", len(o.Keep) > 0},
		{"a charge curve", len(v.Curve) > 0 && o.usesHiGHS()},
		{"--plug-buffer", r.PlugBuffer > 0 && o.usesHiGHS()},
		{"--max-wait", r.MaxWait > 0 && timelines},
		{"a longest deadhead", (r.MaxDeadheadTime > 0 || r.MaxDeadheadLength > 0) && timelines},
		{"limits on interlining",
			(r.NoInterlining || len(r.RouteGroups) > 0 || r.SeparateOperators || r.SeparateKinds) && timelines},
	} {
		if setting.set {
			names = append(names, setting.name)
		}
	}
	return append(names, beyondSums(p)...)
}

// beyondSums names what keeps a block's energy or cost from being a sum over its trips and connections.
func beyondSums(p *model.Problem) (names []string) {
	if slices.ContainsFunc(p.Vehicles, func(v model.Vehicle) bool { return energy.Varies(p, v) }) {
		names = append(names, "recovery on hills (--elevation) or heating and cooling (--temperature)")
	}
	if p.Rules.ByCost() && p.Rules.Prices().Late > 0 {
		names = append(names, "--cost-late")
	}
	return names
}

// mostTripsInPairs is the size limit of the methods that hold every pair of trips in memory.
const mostTripsInPairs = 2000

// checkSize refuses a problem that would not fit in memory. It comes after any reduction.
func checkSize(g *events.Grid, o Options) error {
	refuse := func(message string) error {
		return model.Refuse(model.Notice{Code: codes.MethodCannot, Message: message,
			Remedy: "add --reduce auto, choose fewer --routes, or use --method auto"})
	}
	if trips := len(g.In.Trips); o.usesHiGHS() && trips > mostTripsInPairs {
		return refuse(fmt.Sprintf("%s cannot handle %d trips, but at most %d", o.methodName(), trips, mostTripsInPairs))
	}
	pricing := colgen.Pricing(o.Classic.Pricing)
	whole := o.Classic.WriteModel != nil || pricing == colgen.Mod || pricing == colgen.Yen || pricing == colgen.YenM
	limit := milp.MostColumns
	if !whole && o.Method == MILP && o.Classic.AsPublished {
		whole, limit = true, milp.MostColumnsWithFixing
	}
	if size := milp.Size(g); whole && size > limit {
		return refuse(fmt.Sprintf("%s would need a model of about %d columns here, and the limit is %d",
			o.methodName(), size, limit))
	}
	return nil
}
