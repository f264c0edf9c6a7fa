package recombine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/planner/internal/core"
	"github.com/turnus-planner/turnus/planner/internal/lp"
)

const (
	// smoothing is the weight of the earlier prices in those used for pricing. The programme is
	// so degenerate that its own duals jump about (Wentges's stabilisation).
	smoothing = 0.75
	// A round of pricing adds at most one block for this many trips.
	tripsPerNewBlock = 3
	// minRounds of pricing follow each fixing, however late it is, or the dive runs into artificial columns.
	minRounds = 2
	// rootShare of the time goes to column generation before the first fixing.
	rootShare = 1.0 / 3
	// A dive is given up at this many times the cost to beat. Pricing can win a little back.
	giveUpRatio = 1.03
	// A round of pricing adds at most this many blocks with the same trip.
	newBlocksPerTrip = 4
	// A column with this value is fixed at once.
	nearlyWhole = 0.9
	// A dive that falls behind the clock fixes this fraction of the blocks by which it would be late.
	catchUp = 0.6
	// An artificial column costs as much as this many mean blocks.
	artificialCost = 4
	// worthAdding is the reduced cost, in kilometres, below which a block is added.
	worthAdding = -0.005
)

// ErrTooSlow says that the linear programme takes too long for a dive to end in time.
var ErrTooSlow = errors.New("no time for a dive")

// dive generates columns until the linear programme stops gaining, fixes the blocks that it
// is surest of, and repeats that until every trip is taken.
type dive struct {
	Task
	pool   *Pool
	solver *lp.Solver

	columns         []entry // after one artificial column for each trip
	closed          []bool  // by column: it is fixed, or shares a trip with one that is
	known           map[Key]float64
	stabilityCentre []float64 // the smoothed duals
	taken           []bool    // by trip
	root            lp.Result
}

// run gives a schedule that beats the task's, or nil.
func (d *dive) run(ctx context.Context, start []entry) (core.Schedule, error) {
	in := d.Instance
	d.solver.Load(setPartitioning(in, d.Buses, nil))
	d.known, d.taken = map[Key]float64{}, make([]bool, len(in.Trips))
	// Artificial columns keep the programme feasible whatever is fixed.
	for i := range in.Trips {
		d.solver.AddColumn(lp.Column{Cost: artificialCost * d.UpperBound / costScale / float64(d.Buses), Upper: lp.Inf,
			Terms: []lp.Term{{Index: i, Value: 1}}})
	}
	for _, e := range start {
		d.add(e)
	}
	var schedule core.Schedule
	var cost float64
	for left := len(in.Trips); left > 0; {
		// Each step gets its share of the time that the root leaves.
		open, began := max(d.Buses-len(schedule), 1), time.Now()
		share := 1 / float64(open)
		if schedule == nil {
			share = rootShare
		}
		result, err := d.generate(ctx, share)
		if err != nil || result.Status != lp.Optimal {
			return nil, err
		}
		if schedule == nil {
			d.root = result
		}
		if result.Objective > giveUpRatio*d.UpperBound/costScale {
			return nil, nil
		}
		// When steps take longer than their share, each has to fix more. Later ones are quicker.
		least := 1
		if deadline, limited := ctx.Deadline(); limited && schedule != nil {
			least += int(catchUp * float64(open) * float64(time.Since(began)) / float64(max(time.Until(deadline), 1)))
		}
		fixed := d.fixColumns(result.Values[len(in.Trips):], least)
		if len(fixed) == 0 {
			return nil, nil
		}
		for k, e := range d.columns {
			if !d.closed[k] && d.clashes(e) {
				d.solver.SetColumnBounds(len(in.Trips)+k, 0, 0)
				d.closed[k] = true
			}
		}
		for _, k := range fixed {
			e := d.columns[k]
			d.solver.SetColumnBounds(len(in.Trips)+k, 1, 1)
			schedule, cost, left = append(schedule, e.block), cost+e.cost, left-len(e.block.Trips)
		}
	}
	if cost >= d.UpperBound-1 {
		return nil, nil
	}
	return schedule, nil
}

func (d *dive) add(e entry) bool {
	if cost, ok := d.known[e.key]; ok && cost <= e.cost {
		return false
	}
	d.known[e.key], d.columns, d.closed = e.cost, append(d.columns, e), append(d.closed, false)
	d.solver.AddColumn(lp.Column{Cost: e.cost / costScale, Upper: lp.Inf, Terms: terms(d.Instance, e.block)})
	return true
}

func (d *dive) clashes(e entry) bool {
	return slices.ContainsFunc(e.block.Trips, func(i int) bool { return d.taken[i] })
}

// fixColumns takes the trips of the least blocks with the highest values, and of all that are nearly whole.
func (d *dive) fixColumns(values []float64, least int) (fixed []int) {
	var order []int
	for k, value := range values {
		if value > 1e-6 {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	for _, k := range order {
		if len(fixed) >= least && values[k] < nearlyWhole || d.clashes(d.columns[k]) {
			continue
		}
		for _, i := range d.columns[k].block.Trips {
			d.taken[i] = true
		}
		fixed = append(fixed, k)
	}
	return fixed
}

// generate solves and prices in turn until no block is worth adding, or a share of the time left is spent.
func (d *dive) generate(ctx context.Context, share float64) (lp.Result, error) {
	deadline, limited := ctx.Deadline()
	began, left := time.Now(), time.Until(deadline)
	until := began.Add(time.Duration(share * float64(left)))
	for round, algorithm := 0, lp.DualSimplex; ; round, algorithm = round+1, lp.PrimalSimplex {
		result, err := d.solver.Solve(ctx, lp.Options{Algorithm: algorithm, NoPresolve: true})
		if err != nil || result.Status != lp.Optimal || limited && round >= minRounds && time.Now().After(until) {
			return result, err
		}
		if limited && d.root.Duals == nil && round >= minRounds &&
			!d.fits(time.Since(began)/time.Duration(round+1), left) {
			return result, ErrTooSlow
		}
		added := 0
		for _, keep := range [...]float64{smoothing, smoothing / 2, 0} {
			for row, dual := range result.Duals {
				d.stabilityCentre[row] = keep*d.stabilityCentre[row] + (1-keep)*dual
			}
			added = d.price(ctx, result.Duals)
			if added > 0 {
				break
			}
		}
		if added == 0 {
			return result, nil
		}
	}
}

// fits tells whether the time will do for fixing the blocks one by one, if a round at the root takes so long.
// The programme shrinks on the way, so the mean round takes half of that.
func (d *dive) fits(round, left time.Duration) bool {
	return float64(round)/2*(minRounds+1)*float64(d.Buses) <= (1-rootShare)*float64(left)
}

// price adds the best blocks under the smoothed prices that the true duals also favour.
func (d *dive) price(ctx context.Context, duals []float64) (added int) {
	in := d.Instance
	prices := make([]float64, len(in.Trips))
	for i := range prices {
		prices[i] = d.stabilityCentre[i] * costScale
		if d.taken[i] {
			prices[i] = math.Inf(-1)
		}
	}
	var found []entry
	for vehicle, graph := range d.Graphs {
		for depot := range in.Depots {
			if !in.Depots[depot].Vehicles.Has(vehicle) {
				continue
			}
			for _, b := range graph.Best(ctx, depot, prices) {
				e := entry{key: NewKey(depot, vehicle), block: b.Block, cost: b.Cost}
				for _, i := range b.Trips {
					e.key = e.key.With(i)
				}
				e.reduced = reducedCost(in, e, d.stabilityCentre)
				if reducedCost(in, e, duals) < worthAdding {
					found = append(found, e)
				}
			}
		}
	}
	// The best blocks tend to share their trips, and the programme gains most from ones that do not.
	slices.SortStableFunc(found, func(a, b entry) int { return cmp.Compare(a.reduced, b.reduced) })
	uses := make([]int, len(in.Trips))
	for _, e := range found {
		if added > len(in.Trips)/tripsPerNewBlock ||
			slices.ContainsFunc(e.block.Trips, func(i int) bool { return uses[i] >= newBlocksPerTrip }) || !d.add(e) {
			continue
		}
		for _, i := range e.block.Trips {
			uses[i]++
		}
		d.pool.Add(e.key, e.cost, func() core.Block { return e.block })
		added++
	}
	return added
}
