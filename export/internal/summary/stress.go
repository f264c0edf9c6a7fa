package summary

import (
	"cmp"
	"slices"

	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Stress is stress.json.
type Stress struct {
	Days       int      `json:"days"`
	Seed       uint64   `json:"seed"`
	Conditions []string `json:"conditions"`

	Starts           int     `json:"starts"`
	LateStarts       int     `json:"late_starts"`
	LatePercent      float64 `json:"late_starts_percent"`
	MeanDelaySeconds float64 `json:"mean_delay_seconds"`
	FlatDaysPercent  float64 `json:"days_with_flat_bus_percent"`
	FlatPerDay       float64 `json:"flat_buses_per_day"`

	Blocks      []BlockRisk      `json:"blocks"`
	Connections []ConnectionRisk `json:"weakest_connections"`
	Chargers    []ChargerRisk    `json:"chargers"`
	Version     string           `json:"version"`
}

// BlockRisk is how one block fared. They are listed by their chance of running flat, the highest first.
type BlockRisk struct {
	Block          string     `json:"block_id"`
	Date           model.Date `json:"date"`
	FlatPercent    float64    `json:"flat_percent"`
	EmptyPercent   float64    `json:"empty_percent"`
	NotFullPercent float64    `json:"not_full_percent"`
	ShortfallKWh   float64    `json:"worst_shortfall_kwh"`
	LatePerDay     float64    `json:"late_starts_per_day"`
}

// ConnectionRisk is how a bus got from one trip to the next.
type ConnectionRisk struct {
	Block          string        `json:"block_id"`
	Date           model.Date    `json:"date"`
	Trip           string        `json:"trip_id"`
	Next           string        `json:"next_trip_id"`
	Departure      string        `json:"departure"` // of the next trip, in words
	SlackSeconds   model.Seconds `json:"slack_seconds"`
	LatePercent    float64       `json:"late_percent"`
	CausedPerDay   float64       `json:"late_starts_caused_per_day"`
	LongestSeconds model.Seconds `json:"longest_delay_seconds"`
}

// ChargerRisk is how the sessions at a charger fared. They are listed by the energy that they lacked, the most first.
type ChargerRisk struct {
	ID              string  `json:"charger_id"`
	Name            string  `json:"name"`
	SessionsPerDay  float64 `json:"sessions_per_day"`
	QueuedPercent   float64 `json:"queued_percent"`
	ShortPercent    float64 `json:"short_percent"`
	WaitedMinPerDay float64 `json:"waiting_minutes_per_day"`
	LackedKWhPerDay float64 `json:"lacking_kwh_per_day"`
}

// mostConnections is how many of the weakest are listed.
const mostConnections = 100

// OfStress sums up a stress test of a run's plans.
func OfStress(r *view.Run, s *model.Stress) Stress {
	per := func(count, of int) float64 { return table.Round(float64(count) / float64(max(of, 1))) }
	percent := func(count, of int) float64 { return per(100*count, of) }
	out := Stress{Days: s.Days, Seed: s.Seed, Conditions: s.Conditions, Starts: s.Starts, LateStarts: s.LateStarts,
		LatePercent: table.Round(s.LatePercent()), MeanDelaySeconds: per(int(s.Delay), s.Starts),
		FlatDaysPercent: percent(s.FlatDays, s.Days), Version: r.Version,
		Blocks: []BlockRisk{}, Connections: []ConnectionRisk{}, Chargers: []ChargerRisk{}}
	flat := 0
	for _, b := range s.Blocks {
		flat += b.Flat
		out.Blocks = append(out.Blocks, BlockRisk{b.Block, b.Date, percent(b.Flat, b.Days), percent(b.Empty, b.Days),
			percent(b.NotFull, b.Days), b.Shortfall.KWh(), per(b.LateStarts, b.Days)})
	}
	out.FlatPerDay = per(flat, s.Days)
	slices.SortStableFunc(out.Blocks, func(a, b BlockRisk) int {
		return cmp.Or(cmp.Compare(b.FlatPercent, a.FlatPercent), cmp.Compare(b.NotFullPercent, a.NotFullPercent))
	})
	for _, c := range s.Connections[:min(len(s.Connections), mostConnections)] {
		d := r.Days[slices.IndexFunc(r.Days, func(d *view.Day) bool { return d.Date == c.Date })]
		next := d.Trip(c.Next)
		out.Connections = append(out.Connections, ConnectionRisk{c.Block, c.Date, d.FeedID(c.Trip), d.FeedID(c.Next),
			words.Departure(r.RouteName(next.Route), next.Start, cmp.Or(d.Place(next.From).Name, next.From)),
			c.Slack, percent(c.Late, c.Days), per(c.Caused, c.Days), c.Longest})
	}
	for _, c := range s.Chargers {
		out.Chargers = append(out.Chargers, ChargerRisk{c.Charger, r.Days[0].Charger(c.Charger).Name,
			per(c.Sessions, s.Days), percent(c.Queued, c.Sessions), percent(c.Short, c.Sessions),
			per(int(c.Waited), 60*s.Days), per(int(c.Lacking), 1000*s.Days)})
	}
	slices.SortStableFunc(out.Chargers, func(a, b ChargerRisk) int {
		return cmp.Compare(b.LackedKWhPerDay, a.LackedKWhPerDay)
	})
	return out
}

// AtRisk is the blocks that ran flat, or were not filled, on any day.
func (s Stress) AtRisk() []BlockRisk {
	return slices.DeleteFunc(slices.Clone(s.Blocks), func(b BlockRisk) bool {
		return b.FlatPercent+b.NotFullPercent == 0
	})
}

// SeveralKinds tells whether blocks of more than one kind of day were replayed.
func (s Stress) SeveralKinds() bool {
	return slices.ContainsFunc(s.Blocks, func(b BlockRisk) bool { return b.Date != s.Blocks[0].Date })
}
