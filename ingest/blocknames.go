package ingest

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/model"
)

// NameBlocks gives the blocks of the plans their final ids, which the feed does not use.
// plans[i] is the plan of tt.Days[i], or nil. Calling it again changes nothing.
//
// A trip has one block_id on all its dates. So a block takes the id of the block of an
// earlier day with which it shares most trips, and write-back need not split those.
// Blocks that share no trip never share an id.
func NameBlocks(tt *model.Timetable, plans []*model.Plan) {
	numbers := make([][]int, len(plans))
	held := map[string][]int{} // the numbers that each trip has so far
	count := 0
	for day, plan := range plans {
		if plan == nil {
			continue
		}
		numbers[day] = inheritNumbers(plan.Blocks, held)
		for i, block := range plan.Blocks {
			if numbers[day][i] == 0 {
				count++
				numbers[day][i] = count
			}
			for _, step := range block.Steps {
				if step.Kind == model.StepTrip && !slices.Contains(held[step.Trip], numbers[day][i]) {
					held[step.Trip] = append(held[step.Trip], numbers[day][i])
				}
			}
		}
	}
	width := len(strconv.Itoa(count)) // so that ids sort as text
	for day, plan := range plans {
		if plan == nil {
			continue
		}
		renamed := map[string]string{}
		for i := range plan.Blocks {
			id := fmt.Sprintf("%s%0*d", tt.BlockPrefix, width, numbers[day][i])
			renamed[plan.Blocks[i].ID], plan.Blocks[i].ID = id, id
		}
		if plan.Night != nil {
			for i, short := range plan.Night.Short {
				plan.Night.Short[i].Block = renamed[short.Block]
			}
		}
	}
}

// inheritNumbers pairs blocks with numbers that their trips already hold, the largest
// overlap first. A block that gets none has 0.
func inheritNumbers(blocks []model.Block, held map[string][]int) []int {
	type claim struct{ block, number, trips int }
	var claims []claim
	for i, block := range blocks {
		shared := map[int]int{}
		for _, step := range block.Steps {
			if step.Kind == model.StepTrip {
				for _, number := range held[step.Trip] {
					shared[number]++
				}
			}
		}
		for number, trips := range shared {
			claims = append(claims, claim{i, number, trips})
		}
	}
	slices.SortFunc(claims, func(a, b claim) int {
		return cmp.Or(b.trips-a.trips, a.block-b.block, a.number-b.number)
	})
	numbers, taken := make([]int, len(blocks)), map[int]bool{}
	for _, c := range claims {
		if numbers[c.block] == 0 && !taken[c.number] {
			numbers[c.block], taken[c.number] = c.number, true
		}
	}
	return numbers
}

// blockPrefixes collects what precedes the final number of a feed's block ids.
type blockPrefixes map[string]bool

func (used blockPrefixes) add(blockID string) {
	used[strings.TrimRight(blockID, "0123456789")] = true
}

// free is the first of T, T2-, T3-, ... that no block id of the feed starts with.
func (used blockPrefixes) free() string {
	prefix := "T"
	for n := 2; used[prefix]; n++ {
		prefix = fmt.Sprintf("T%d-", n)
	}
	return prefix
}
