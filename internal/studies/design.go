package studies

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/design"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/planner"
)

// Choices is turnus.Choices.
type Choices struct {
	Sites                           string
	BatteryKWh, DepotKW, TerminalKW []float64
	ChargersOut                     []string
	Budgets, Targets                []float64
	Years                           int
}

// Without a time limit, a design gets timePerTrip, within these limits.
const timePerTrip, leastDesignTime, mostDesignTime = 40 * time.Millisecond, time.Minute, 7 * time.Minute

// The parts of that time that go on the other kinds of day, and on a roadmap.
const otherDaysShare, roadmapShare = 0.3, 0.05

// Design finds what to buy, and writes the tables and the plan of that.
func Design(ctx context.Context, s pipeline.Scenario, c Choices) (*model.Design, *pipeline.Result, error) {
	if err := checkDesign(s, c); err != nil {
		return nil, nil, err
	}
	var found *model.Design
	result, err := pipeline.WithJob(ctx, s, func(j *pipeline.Job) (err error) {
		if err := export.CheckDesign(j.Out, append(j.Inputs(), c.Sites)); err != nil {
			return err
		}
		d := &designing{Job: j, Choices: c}
		j.Rules.RequireNight, j.Rules.Overnight = true, true
		if j.Season == "" && j.Temperature == nil && j.Tables.Temperature == "" {
			j.Season = network.Winter
			d.assume("assuming winter, since the design must hold all year",
				"give another --season, or a --temperature")
		}
		err = pipeline.InOrder(j.ReadInputs, d.layOut, d.search, d.adopt, d.planYears, d.write)
		found = d.found
		return err
	})
	return found, result, err
}

// designing is one design study.
type designing struct {
	*pipeline.Job
	Choices
	space   *design.Space
	day     int             // the kind that the design is made for
	offered []model.Vehicle // the types that the depots name
	inputs  []string        // as they were given
	limit   time.Duration
	found   *model.Design
}

func (d *designing) assume(message, remedy string) {
	d.note(model.Notice{Code: codes.AssumedDesign, Severity: model.Info, Message: message, Remedy: remedy})
}

func (d *designing) note(notices ...model.Notice) {
	d.StudyNotices = append(d.StudyNotices, notices...)
	d.Report.Notice(notices...)
}

func (d *designing) share(part float64) time.Duration { return time.Duration(part * float64(d.limit)) }

func (d *designing) search() (err error) {
	began, o := time.Now(), d.Solver.Options()
	if d.limit = d.Solver.TimeLimit; d.limit == 0 && o.Iterations == 0 {
		d.limit = min(max(timePerTrip*time.Duration(len(d.space.Problem.Trips)), leastDesignTime), mostDesignTime)
	}
	d.Solver.TimeLimit, o.TimeLimit = d.limit, d.limit
	if len(d.Days) > 1 {
		o.TimeLimit -= d.share(otherDaysShare)
	}
	if d.years() != nil {
		o.TimeLimit -= d.share(roadmapShare)
	}
	d.found, err = design.Find(d.Ctx, d.space, o, func(buses, least int, cost float64) {
		d.Report.Progress(pipeline.Progress{Day: 1, Days: 1, Limit: d.limit, AnnualCost: cost,
			Progress: planner.Progress{Elapsed: time.Since(began), Buses: buses, LowerBound: least}})
	})
	if err == nil {
		d.Report.Step("design", false, began, words.Count(d.found.Tried, "design")+" tried")
	}
	d.Ctx = context.WithoutCancel(d.Ctx)
	return err
}

// adopt makes the cheapest design the job's own. Reading its tables back, and verifying its plan against those,
// proves that a plan made from the files can do as well.
func (d *designing) adopt() (err error) {
	best := &d.found.Alternatives[0]
	draft, err := os.MkdirTemp(d.Out, ".design-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	if err := export.WriteEquipment(d.Ctx, draft, export.Equipment{Equipped: best.Equipped,
		Offered: d.offered}); err != nil {
		return err
	}
	d.inputs, d.Tables = append(d.Inputs(), d.Sites), withDesign(d.Tables, draft)
	if err := d.Quietly(d.ReadTables, d.BuildNetwork); err != nil {
		return err
	}
	if err := d.BuildProblems(); err != nil {
		return err
	}
	d.noteSharedPlugs(best)
	d.noteBusyPlugs(best)
	d.Tables = withDesign(d.Tables, d.Out)
	if err := d.SolveAround("design", d.day, best.Plan, d.share(otherDaysShare)); err != nil {
		return err
	}
	best.Problem, best.Plan = d.Days[d.day].Problem, d.Days[d.day].Plan
	return d.SaveScenario()
}

// busesPerPlug is the most that can share a depot plug before the night's moves are worth a word.
const busesPerPlug = 3

func (d *designing) noteSharedPlugs(best *model.Alternative) {
	u := economics.OfPlan(best.Problem, best.Plan, 1)
	if moves := u.PlugChanges(); d.space.Prices.PlugChange == 0 && moves*busesPerPlug > u.Buses()*(busesPerPlug-1) {
		d.note(model.Notice{Code: codes.SharedPlugs, Severity: model.Warning,
			Message: fmt.Sprintf("%s share %s at the depots, so someone has to move them through the night",
				words.Count(u.Buses(), "bus"), words.Count(u.Buses()-moves, "plug")),
			Remedy: "give plug-change or depot-plug a price in the prices file, if that work is not free"})
	}
}

// busyPlugHours is the most that a terminal's plugs can charge in a day, on average, before that is worth a word.
const busyPlugHours = 12

func (d *designing) noteBusyPlugs(best *model.Alternative) {
	p, held := best.Problem, map[string]model.Seconds{}
	for _, b := range best.Plan.Blocks {
		for _, s := range b.Steps {
			if s.Kind == model.StepCharge {
				held[s.Charger] += s.End - s.Start
			}
		}
	}
	busy, most := 0, 0.0
	for _, c := range p.Chargers {
		if hours := held[c.ID].Hours() / float64(c.Plugs); hours > busyPlugHours && !p.IsDepot(c.Place()) {
			busy, most = busy+1, max(most, hours)
		}
	}
	if busy > 0 {
		d.note(model.Notice{Code: codes.BusyPlugs, Severity: model.Warning,
			Message: fmt.Sprintf("the plugs of %s are in use for up to %.0f hours a day, so a late bus may find "+
				"none free", words.Count(busy, "terminal"), most),
			Remedy: "try the design with `turnus stress`; --plug-buffer and --charger-out leave it a margin"})
	}
}

func withDesign(tables ingest.TablePaths, dir string) ingest.TablePaths {
	tables.Chargers, tables.Vehicles = filepath.Join(dir, export.DesignedChargers),
		filepath.Join(dir, export.DesignedVehicles)
	return tables
}

// years are those of the roadmap. The last budget holds for the years after it.
func (c Choices) years() (years []design.Year) {
	for k := range cmp.Or(c.Years, len(c.Targets), len(c.Budgets)) {
		if c.Budgets != nil {
			years = append(years, design.Year{ByBudget: true, Budget: c.Budgets[min(k, len(c.Budgets)-1)]})
		} else if c.Targets != nil {
			years = append(years, design.Year{Target: c.Targets[min(k, len(c.Targets)-1)]})
		} else {
			years = append(years, design.Year{Target: 100 * float64(k+1) / float64(c.Years)})
		}
	}
	if len(c.Budgets) == 1 && c.Years == 0 {
		return slices.Repeat(years, DefaultYears)
	}
	return years
}

// DefaultYears is the length of a roadmap with one budget.
const DefaultYears = 5

func (d *designing) planYears() (err error) {
	began, years, o := time.Now(), d.years(), d.Solver.Options()
	if years == nil {
		return nil
	}
	o.TimeLimit, o.Iterations = d.share(roadmapShare)/time.Duration(len(years)+1), (o.Iterations+99)/100
	if d.found.Roadmap, err = design.Roadmap(d.Ctx, d.found.Alternatives[0], years, d.space.Prices, o); err != nil {
		return err
	}
	idle := func(y model.RoadmapYear) bool { return y.Budget > 0 && y.Blocks == nil && y.Share < 100 }
	if k := slices.IndexFunc(d.found.Roadmap, idle); k >= 0 {
		d.note(model.Notice{Code: codes.RoadmapShort, Severity: model.Warning,
			Message: fmt.Sprintf("the budget of year %d does not buy one more bus with its spare and its chargers",
				k+1),
			Remedy: "what is not spent is not carried over, so give one year more"})
	}
	d.Report.Step("roadmap", false, began, words.Count(len(years), "year"))
	return nil
}

// write puts the outputs of each other design and of each year into a folder, and then the design's own.
func (d *designing) write() error {
	in := d.ExportInput()
	in.Protect, in.Notices = d.inputs, slices.Concat(in.Notices, d.SettingNotices, d.StudyNotices)
	beside := func(e *model.Equipped, folder string) error {
		own, day := in, d.Days[d.day].Day
		day.Dates, e.Folder = []model.Date{day.Date}, folder
		own.Feed, own.Days = nil, []export.DayPlan{{Day: day, Problem: e.Problem, Plan: e.Plan}}
		own.Assumptions, own.Equipment = d.Describe(e.Problem), &export.Equipment{Equipped: *e, Offered: d.offered}
		own.Prices = new(d.space.Prices)
		own.Prices.Days = d.space.Days
		_, err := export.Write(d.Ctx, filepath.Join(d.Out, folder), own)
		return err
	}
	for k := 1; k < len(d.found.Alternatives); k++ {
		a := &d.found.Alternatives[k]
		ingest.NameBlocks(&model.Timetable{Days: []model.Day{d.Days[d.day].Day},
			BlockPrefix: d.Timetable().BlockPrefix},
			[]*model.Plan{a.Plan})
		if err := beside(&a.Equipped, string(a.Kinds[0])); err != nil {
			return err
		}
	}
	for k := range d.found.Roadmap {
		if err := beside(&d.found.Roadmap[k].Equipped, fmt.Sprint("year-", k+1)); err != nil {
			return err
		}
	}
	in.Design, in.Equipment = d.found, &export.Equipment{Equipped: d.found.Alternatives[0].Equipped, Offered: d.offered}
	return d.WriteTo(d.Out, in)
}
