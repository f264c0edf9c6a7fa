package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/keptids"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/today"
	"github.com/turnus-planner/turnus/model"
)

// GivenBlocks gives the user's blocks for each kind of day: those of the blocks file if
// there is one, and otherwise the feed's.
func (j *Job) GivenBlocks() ([][]model.GivenBlock, error) {
	given := make([][]model.GivenBlock, len(j.Days))
	if j.Blocks != "" {
		for i, day := range j.Days {
			blocks, notices, err := ingest.ReadBlocksWithNight(j.Service.Encoding, j.Blocks, day.Day)
			j.Report.Notice(notices...)
			if err != nil {
				return nil, err
			}
			given[i], j.SettingNotices = blocks, append(j.SettingNotices, notices...)
		}
		return given, nil
	}
	found := false
	for i, day := range j.Days {
		given[i] = j.feedBlocks(day.Day)
		found = found || given[i] != nil
	}
	if !found {
		return nil, model.Refuse(model.Notice{Code: codes.NoGivenBlocks, File: j.Feed,
			Message: "none of the trips to plan has a block_id", Remedy: "give blocks of your own with --blocks"})
	}
	for i, day := range j.Days {
		if n, ok := today.SharedIDs(day.Day, given[i]); ok {
			j.Report.Notice(n)
			j.SettingNotices = append(j.SettingNotices, n)
			break
		}
	}
	return given, nil
}

// startBlocks gives for each kind of day the blocks to set out from, or nil. They only save time, so a plan is made
// even if their file is gone.
func (j *Job) startBlocks() (start [][]model.GivenBlock, err error) {
	if j.StartBlocks == "" {
		return nil, nil
	}
	if _, err := os.Stat(j.StartBlocks); errors.Is(err, fs.ErrNotExist) {
		j.Report.Notice(model.Notice{Code: codes.StartIgnored, Severity: model.Warning, File: j.StartBlocks,
			Message: "there is no such file of blocks to start from, so solving starts afresh",
			Remedy:  "check the name, or leave out start-blocks"})
		return nil, nil
	}
	for _, day := range j.Days {
		blocks, notices, err := ingest.ReadBlocksWithNight(j.Service.Encoding, j.StartBlocks, day.Day)
		if j.Report.Notice(notices...); err != nil {
			return nil, err
		}
		start = append(start, blocks)
	}
	return start, nil
}

// NameBlocks gives the plans' blocks their final ids: those of the locked blocks and of each day's blocks to
// keep, and otherwise new ones.
func (j *Job) NameBlocks(plans []*model.Plan, keep [][]model.GivenBlock) error {
	tt := j.Timetable()
	ingest.NameBlocks(tt, plans)
	given := make([][]model.GivenBlock, len(plans))
	for i := range plans {
		given[i] = slices.Concat(j.Days[i].Problem.Locked, keep[i])
	}
	if len(slices.Concat(given...)) == 0 {
		return nil
	}
	feed, err := gtfs.FromZip(j.feed.value.Source)
	if err == nil {
		feed, err = feed.WithEncoding(cmp.Or(tt.Encoding, gtfs.Latin))
	}
	if err != nil {
		return err
	}
	return keptids.Rename(context.WithoutCancel(j.Ctx), feed, tt, plans, given)
}

// blocksKept counts the given blocks that have the same trips in their day's plan.
func blocksKept(given [][]model.GivenBlock, plans []*model.Plan) model.Notice {
	key := func(trips []string) string { return jsonText(slices.Sorted(slices.Values(trips))) }
	kept, all := 0, 0
	for day, plan := range plans {
		planned := map[string]bool{}
		for _, b := range plan.Blocks {
			var trips []string
			for _, s := range b.Steps {
				if s.Kind == model.StepTrip {
					trips = append(trips, s.Trip)
				}
			}
			planned[key(trips)] = true
		}
		for _, b := range given[day] {
			all++
			if planned[key(b.Trips)] {
				kept++
			}
		}
	}
	return model.Notice{Code: codes.BlocksKept, Severity: model.Info,
		Message: fmt.Sprintf("the plan leaves %d of %s unchanged", kept, words.Count(all, "given block")),
		Remedy:  "changes.csv gives the reason for each change"}
}

// idleElectric warns of electric buses that no plan uses, while diesel ones run.
func idleElectric(p *model.Problem, plans []*model.Plan) []model.Notice {
	idle, diesel := 0, 0
	for _, v := range p.Vehicles {
		most := 0
		for _, plan := range plans {
			other := func(b model.Block) bool { return b.Vehicle != v.ID }
			most = max(most, len(slices.DeleteFunc(slices.Clone(plan.Blocks), other)))
		}
		if v.Diesel {
			diesel += most
		} else {
			idle += max(v.Count-most, 0)
		}
	}
	if idle == 0 || diesel == 0 {
		return nil
	}
	return []model.Notice{{Code: codes.IdleElectric, Severity: model.Warning,
		Message: fmt.Sprintf("%s %s idle, since no more of the kept blocks were found to work on batteries",
			words.Count(idle, "electric bus"), words.Form(idle, "stays", "stay")),
		Remedy: "plan without --keep-blocks to cut blocks that suit them"}}
}

// feedBlocks gives the feed's own blocks on a day.
func (j *Job) feedBlocks(day model.Day) []model.GivenBlock {
	return today.Blocks(day, j.Timetable().Routes)
}
