package design

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/planner"
)

// Year is what one year of a roadmap may spend, or else the percent of the service that must be electric by its end.
type Year struct {
	Budget, Target float64
	ByBudget       bool
}

// Roadmap turns the blocks of a design electric year by year, and buys the buses and plugs that they need. A block
// keeps its trips and the times of its sessions, so all that is bought belongs to the design. Diesel buses run the
// other trips, in blocks of their own. The options' time limit is for each year.
func Roadmap(
	ctx context.Context, goal model.Alternative, years []Year, prices model.Prices, o planner.Options,
) (roadmap []model.RoadmapYear, err error) {
	r := newRollout(goal, prices)
	mixer, err := newMixer(ctx, goal, o)
	if err != nil {
		return nil, err
	}
	for k, year := range years {
		before, done := r.usage(r.stock), r.electricRoutes()
		y := model.RoadmapYear{Budget: year.Budget, Target: year.Target}
		most := math.Inf(1)
		if year.ByBudget {
			most = before.Price(prices).Investment + year.Budget
		}
		for year.ByBudget || r.share() < year.Target-1e-9 {
			block, ok := r.convertBest(most)
			if !ok {
				break
			}
			y.Blocks = append(y.Blocks, goal.Plan.Blocks[block].ID)
		}
		after := r.usage(r.stock)
		was, is := before.Price(prices), after.Price(prices)
		y.Spent, y.Share = is.Investment-was.Investment, r.share()
		y.Buses, y.Chargers = newBuses(after)+is.Spares-newBuses(before)-was.Spares, added(before, after)
		y.Routes = slices.DeleteFunc(r.electricRoutes(), func(id string) bool { return slices.Contains(done, id) })
		slices.Sort(y.Blocks)
		if y.Equipped, err = mixer.plan(ctx, r.blocks(), r.chargers(r.stock)); err != nil {
			return nil, fmt.Errorf("in year %d of the roadmap: %w", k+1, err)
		}
		roadmap = append(roadmap, y)
	}
	return roadmap, nil
}

func newBuses(u economics.Usage) (n int) {
	for _, b := range u.Fleet {
		if b.Status != model.Existing {
			n += b.InUse
		}
	}
	return n
}

// added gives each charger that has grown, with the plugs and the grid connection that it has gained.
func added(before, after economics.Usage) (chargers []model.Charger) {
	for _, c := range after.Chargers {
		c.Grid = c.Connection
		if k := slices.IndexFunc(before.Chargers, func(old economics.Charger) bool { return old.ID == c.ID }); k >= 0 {
			c.Plugs, c.Grid = c.Plugs-before.Chargers[k].Plugs, c.Grid-before.Chargers[k].Connection
		}
		if c.Plugs > 0 {
			chargers = append(chargers, c.Charger)
		}
	}
	return chargers
}
