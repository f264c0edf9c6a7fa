package pipeline

import (
	"cmp"
	"path/filepath"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/planner"
)

// Scenario is turnus.Scenario, which documents the fields. It is stored as JSON under these
// names. A test of the root package fails if the two differ.
type Scenario struct {
	Feed    string
	Service ingest.FeedOptions
	Tables  ingest.TablePaths
	Network network.Options

	Bus             Bus
	Season          network.Season
	Rules           model.Rules
	Solver          Solver
	NightIfChargers bool     `json:",omitempty"`
	Temperature     *float64 `json:",omitempty"`
	EnergyMargin    float64  `json:",omitempty"`

	Blocks          string
	KeepBlocks      bool
	AsGiven         bool   `json:",omitempty"`
	StartBlocks     string `json:",omitempty"`
	NoSeatTransfers bool
	Currency        string        `json:",omitempty"`
	Miles           bool          `json:",omitempty"`
	Prices          *model.Prices `json:",omitempty"`

	Out        string `json:"-"`
	Resume     bool   `json:"-"`
	Force      bool   `json:"-"`
	WriteModel string `json:"-"`
	File       string `json:"-"`
	Watch      Watch  `json:"-"`
}

// Bus is turnus.Bus.
type Bus struct {
	BatteryKWh, KWhPerKm *float64
	MinSoC, MaxSoC       *float64
	Size                 string `json:",omitempty"`
}

// Solver is turnus.Solver.
type Solver struct {
	Method         planner.Method
	TimeLimit      time.Duration
	Iterations     int64
	Seed           uint64
	Threads        int
	SkipUnservable bool
	Gap            float64 `json:",omitempty"`

	Reduce, Pricing string
	KMax, DMax      int
	Genetic         planner.Genetic
	AsPublished     bool `json:",omitempty"`
}

// Units are those in which the scenario's results are shown.
func (s Scenario) Units() words.Units {
	u := words.Units{Currency: s.Currency, Miles: s.Miles}
	if u.Currency == "" && s.Rules.Costs == nil && s.Tables.Tariff == "" {
		u.Currency = "EUR" // that of model.DefaultCosts
	}
	return u
}

func (s Scenario) folder() string { return cmp.Or(s.Out, DefaultOut) }

// paths points to the names of the input files that the scenario has.
func (s *Scenario) paths() (paths []*string) {
	all := []*string{&s.Feed}
	for _, table := range s.Tables.Files() {
		all = append(all, table.Path)
	}
	for _, p := range append(all, &s.Blocks, &s.StartBlocks, &s.File) {
		if *p != "" {
			paths = append(paths, p)
		}
	}
	if s.Prices != nil && s.Prices.File != "" {
		s.Prices = new(*s.Prices) // the caller may change the name
		paths = append(paths, &s.Prices.File)
	}
	if s.hasMap() {
		paths = append(paths, &s.Network.Roads)
	}
	return paths
}

func (s Scenario) hasMap() bool {
	roads := s.Network.Roads
	return roads != "" && roads != network.Shapes && roads != network.Straight
}

// Inputs lists the files that a run must never replace.
func (s Scenario) Inputs() (files []string) {
	for _, p := range s.paths() {
		files = append(files, *p)
	}
	return append(files, s.Network.ElevationFiles()...)
}

// withAbsolutePaths is the scenario with paths that hold in any working directory.
func (s Scenario) withAbsolutePaths() Scenario {
	for _, p := range s.paths() {
		*p = absolute(*p)
	}
	heights := s.Network.ElevationFiles()
	for k := range heights {
		heights[k] = absolute(heights[k])
	}
	s.Network.Elevation = strings.Join(heights, "\n")
	return s
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// RefuseScenario is the error for settings that make no sense together.
func RefuseScenario(message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.BadScenario, Message: message, Remedy: remedy})
}

// check refuses settings that contradict each other, before any file is read.
func (s Scenario) check() error {
	bus, days := s.Bus.orTypical(), s.Service
	switch {
	case s.Feed == "":
		return RefuseScenario("no feed is given", "name a GTFS zip or folder with --feed, or try `turnus demo`")
	case *bus.MinSoC >= *bus.MaxSoC:
		least, most := words.Figure(*bus.MinSoC), words.Figure(*bus.MaxSoC)
		return RefuseScenario("min-soc ("+least+"%) is not below max-soc ("+most+"%)",
			"give both as percentages, such as 15 and 90")
	case s.Bus.Size != "" && !ranges.BusSizes.Contains(s.Bus.Size):
		return RefuseScenario("there is no bus of size "+s.Bus.Size, "use "+ranges.BusSizes.String())
	case !ranges.EnergyMargin.Contains(s.EnergyMargin):
		return RefuseScenario("the energy margin is "+words.Figure(s.EnergyMargin),
			"give "+ranges.EnergyMargin.String())
	case days.Date != 0 && (days.AllDays || days.From != 0 || days.To != 0):
		return RefuseScenario("date asks for one day, and all-days, from or to for several", "give one or the other")
	case days.To != 0 && days.To < days.From:
		return RefuseScenario("to ("+days.To.String()+") is before from ("+days.From.String()+")", "swap them")
	}
	return nil
}

// Options are the settings as the planner takes them.
func (s Solver) Options() planner.Options {
	if s.TimeLimit == 0 && s.Iterations == 0 {
		s.TimeLimit = planner.DefaultTimeLimit
	}
	return planner.Options{
		Method: s.Method, TimeLimit: s.TimeLimit, Iterations: s.Iterations, Seed: s.Seed, Threads: s.Threads,
		SkipUnservable: s.SkipUnservable, Gap: s.Gap,
		Classic: planner.Classic{
			Reduce: s.Reduce, Pricing: s.Pricing, KMax: s.KMax, DMax: s.DMax, Genetic: s.Genetic,
			AsPublished: s.AsPublished,
		},
	}
}
