package workbench

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus"
)

func (c *client) travel(where string) planState {
	c.t.Helper()
	return call[planState](c, "POST "+first+"/plan/"+where, "", c.plan().Revision)
}

const asGiven = `"as-given": ["true"], "blocks": ["out/edited-blocks.csv"]`

func TestRandomEditsCanBeUndoneAndAgreeWithTheCommands(t *testing.T) {
	t.Parallel()
	for seed, settings := range []string{``,
		`"practical": ["false"], "tariff": ["town/tariff.csv"], "overnight": ["true"]`,
		`"vehicles": ["town/vehicles-mixed.csv"], "depots": ["town/depots-two.csv"], ` +
			`"chargers": ["town/chargers-two-depots.csv"]`} {
		c, r := withDemo(t), rand.New(rand.NewPCG(uint64(seed), 17))
		c.set(settings)
		c.run("plan", "")
		states, faulty := []planState{c.plan()}, 0
		for len(states) < 13 {
			plan := states[len(states)-1]
			trips, from, to := tripsByBlock(plan), r.IntN(len(plan.Blocks)),
				append(plan.Blocks, "")[r.IntN(len(plan.Blocks))]
			extent := extents[r.IntN(3)]
			if len(states) < 4 || to == plan.Blocks[from] {
				to, extent = "", "rest"
			}
			own := trips[plan.Blocks[from]]
			trip := own[r.IntN(len(own))]
			preview := call[planState](c, "POST "+first+"/plan/moves",
				strings.Replace(moveOf(trip, to, extent), "}", `, "preview": true}`, 1), plan.Revision)
			moved := c.move(trip, to, extent, plan.Revision)
			same(t, preview.Verdict, moved.Verdict)
			now := c.plan()
			same(t, slices.Contains(tripsByBlock(now)[moved.Target], trip), true)
			same(t, len(slices.Concat(slices.Collect(maps.Values(tripsByBlock(now)))...)), 312)
			if states = append(states, now); len(states)%4 == 0 {
				// Into another folder, so that the history stays as it is.
				j := c.await(c.start("plan", asGiven+`, "out": ["check"]`), (*job).ended)
				same(t, j.State == done, now.Faulty == 0)
				faulty += min(now.Faulty, 1)
			}
		}
		same(t, faulty > 0, true)
		c = c.restart()
		for k := len(states) - 1; k >= 0; k-- {
			now := c.plan()
			same(t, tripsByBlock(now), tripsByBlock(states[k]))
			same(t, []bool{now.Edited, now.Faulty > 0}, []bool{k > 0, states[k].Faulty > 0})
			if k > 0 {
				c.travel("undo")
			}
		}
		c.expect(422, "POST "+first+"/plan/undo", "", "If-Match", c.plan().Revision)
		c.travel("redo")
		same(t, tripsByBlock(c.plan()), tripsByBlock(states[1]))
	}
}

func TestOnlyValidEditsBecomeThePlan(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.set(`"from": ["2027-03-12"], "to": ["2027-03-13"]`)
	c.run("plan", "")
	plan, written := c.plan(), c.read("out/blocks.csv")
	same(t, len(plan.Dates), 2)
	trips := tripsByBlock(plan)[plan.Blocks[0]]
	broken := c.move(trips[0], plan.Blocks[1], "rest", plan.Revision)
	contains(t, broken.Verdict, "does not work", "leaves while", "saves a bus")
	refused := c.await(c.start("plan", asGiven), (*job).ended)
	contains(t, refused.Error, "on 2027-03-12, the blocks cannot run as given", "block "+plan.Blocks[1])
	same(t, c.read("out/blocks.csv"), written)
	same(t, call[outputs](c, "GET "+first+"/outputs", "", "").Faulty, 1)

	split := c.move(trips[len(trips)/2], "", "rest", c.travel("undo").Revision)
	edited := tripsByBlock(c.plan())
	c.run("plan", asGiven)
	saved := c.plan()
	same(t, []bool{split.Works, saved.Edited, saved.Outdated}, []bool{true, false, false})
	same(t, tripsByBlock(saved), edited)
	same(t, must(turnus.Load(t.Context(), c.dir+"/out")).Days[0].Plan.Optimal(), false)
	c.set(`"battery-kwh": ["300"]`)
	same(t, c.plan().Outdated, true)
}

func TestLockedBlocksOutliveMovesAndANewPlan(t *testing.T) {
	t.Parallel()
	c := withDemo(t)
	c.run("plan", "")
	plan := c.plan()
	trips := tripsByBlock(plan)[plan.Blocks[0]]
	moved := c.move(trips[3], "", "trip", plan.Revision)
	lock := func(locked bool) planState {
		return call[planState](c, "POST "+first+"/plan/locks",
			fmt.Sprintf(`{"blocks": [%q], "locked": %v}`, moved.Target, locked),
			c.plan().Revision)
	}
	locked := lock(true)
	same(t, []bool{slices.Equal(locked.Locked, []string{moved.Target}), locked.Outdated}, []bool{true, false})
	contains(t, c.expect(422, "POST "+first+"/plan/undo", "", "If-Match", locked.Revision), "is locked")
	c.expect(422, "POST "+first+"/plan/moves", moveOf(trips[4], moved.Target, "trip"), "If-Match", locked.Revision)
	edited := tripsByBlock(c.plan())
	c.run("plan", "")
	same(t, tripsByBlock(c.plan())[moved.Target], trips[3:4])
	c.travel("undo") // a new plan loses no edit
	same(t, tripsByBlock(c.plan()), edited)
	same(t, lock(false).Locked, []string{})
	same(t, c.scenario().Settings["locks"], nil)
}
