package design

import (
	"cmp"
	"maps"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

// routeBonus is by how much more a kilometre counts on a route that is all but electric, so that routes get finished.
const routeBonus = 0.5

// rollout is a design whose blocks turn electric one by one.
type rollout struct {
	model.Alternative
	prices model.Prices
	stock
	converted []bool
	byRoute   []map[string]model.Metres // the service of each block
	all, done map[string]model.Metres   // that of each route, and what is electric of it
}

// stock is what has been bought.
type stock struct {
	buses map[string]int
	// plugs holds the sessions, by charger and plug. With more plugs than the design has, it has that design's
	// plugs, and the sessions are on those.
	plugs [][][]booking
}

type booking struct {
	model.Window
	block, step int
}

func newRollout(goal model.Alternative, prices model.Prices) *rollout {
	r := &rollout{Alternative: goal, prices: prices, converted: make([]bool, len(goal.Plan.Blocks)),
		stock: stock{map[string]int{}, make([][][]booking, len(goal.Problem.Chargers))},
		all:   map[string]model.Metres{}, done: map[string]model.Metres{}}
	routeOf := map[string]string{}
	for _, t := range goal.Problem.Trips {
		routeOf[t.ID] = t.Route
	}
	for k, b := range goal.Plan.Blocks {
		r.byRoute = append(r.byRoute, map[string]model.Metres{})
		for _, s := range b.Steps {
			if s.Kind == model.StepTrip {
				// A metre more keeps a trip of no length from being passed over.
				r.byRoute[k][routeOf[s.Trip]] += s.Length + 1
				r.all[routeOf[s.Trip]] += s.Length + 1
			}
		}
	}
	return r
}

// with is the stock with a block's bus, and each of its sessions on the first plug that is free.
func (r *rollout) with(block int) stock {
	s, buffer := stock{maps.Clone(r.buses), slices.Clone(r.plugs)}, r.Problem.Rules.PlugBuffer
	s.buses[r.Plan.Blocks[block].Vehicle]++
	for n, step := range r.Plan.Blocks[block].Steps {
		if step.Kind != model.StepCharge {
			continue
		}
		c := slices.IndexFunc(r.Problem.Chargers, func(c model.Charger) bool { return c.ID == step.Charger })
		own := booking{model.Window{Start: step.Start, End: step.End + buffer}, block, n}
		meets := func(other booking) bool {
			return (other.Start-own.Start).OnClock() < own.End-own.Start ||
				(own.Start-other.Start).OnClock() < other.End-other.Start
		}
		plugs := slices.Clone(s.plugs[c])
		free := slices.IndexFunc(plugs, func(held []booking) bool { return !slices.ContainsFunc(held, meets) })
		if free < 0 {
			free, plugs = len(plugs), append(plugs, nil)
		}
		plugs[free], s.plugs[c] = append(slices.Clip(plugs[free]), own), plugs
	}
	return s
}

// chargers are the existing ones, and as much of the others as a stock has.
func (r *rollout) chargers(s stock) (chargers []model.Charger) {
	for k, c := range r.Problem.Chargers {
		if c.Status != model.Existing {
			c.Plugs = min(c.Plugs, len(s.plugs[k]))
			c.Grid = c.MostDraw()
		}
		if c.Plugs > 0 {
			chargers = append(chargers, c)
		}
	}
	return chargers
}

func (r *rollout) usage(s stock) economics.Usage {
	return economics.Owned(Equip(r.Problem, r.Problem.Vehicles, r.chargers(s)),
		func(id string) int { return s.buses[id] })
}

// convertBest takes the block that brings most service for its investment, which in all may come to so much.
func (r *rollout) convertBest(most float64) (best int, found bool) {
	var open []int
	worth, bus := make([]float64, len(r.converted)), make([]float64, len(r.converted))
	for k, b := range r.Plan.Blocks {
		if r.converted[k] {
			continue
		}
		for _, route := range slices.Sorted(maps.Keys(r.byRoute[k])) {
			worth[k] += float64(r.byRoute[k][route]) * (1 + routeBonus*float64(r.done[route])/float64(r.all[route]))
		}
		v := r.Vehicles[slices.IndexFunc(r.Vehicles, func(v model.Vehicle) bool { return v.ID == b.Vehicle })]
		if open, bus[k] = append(open, k), 1; v.Status != model.Existing {
			bus[k] += economics.PerBus(v, r.prices).Investment
		}
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(worth[b]/bus[b], worth[a]/bus[a]) })
	plugsOf := func(u economics.Usage) float64 {
		return economics.Usage{Chargers: u.Chargers}.Price(r.prices).Investment
	}
	now, bestRatio := plugsOf(r.usage(r.stock)), 0.0
	for _, k := range open {
		if worth[k]/bus[k] <= bestRatio { // even if it needs no plug
			break
		}
		u := r.usage(r.with(k))
		if ratio := worth[k] / (bus[k] + plugsOf(u) - now); ratio > bestRatio && u.Price(r.prices).Investment <= most {
			best, bestRatio, found = k, ratio, true
		}
	}
	if found {
		r.stock, r.converted[best] = r.with(best), true
		for route, length := range r.byRoute[best] {
			r.done[route] += length
		}
	}
	return best, found
}

// share is the percent of the service that is electric.
func (r *rollout) share() float64 {
	electric := model.Plan{Blocks: r.blocks()}
	if len(electric.Blocks) == len(r.converted) {
		return 100
	}
	return 100 * electric.Totals().Service.Km() / max(r.Plan.Totals().Service.Km(), 1e-3)
}

func (r *rollout) electricRoutes() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.all)), func(id string) bool { return r.done[id] < r.all[id] })
}

// blocks are the electric ones, on the plugs that have been bought.
func (r *rollout) blocks() (electric []model.Block) {
	blocks := slices.Clone(r.Plan.Blocks)
	for k := range blocks {
		if r.converted[k] {
			blocks[k].Steps = slices.Clone(blocks[k].Steps)
			electric = append(electric, blocks[k])
		}
	}
	for c, plugs := range r.plugs {
		for plug := 0; plug < len(plugs) && len(plugs) <= r.Problem.Chargers[c].Plugs; plug++ {
			for _, b := range plugs[plug] {
				blocks[b.block].Steps[b.step].Plug = plug + 1
			}
		}
	}
	return electric
}
