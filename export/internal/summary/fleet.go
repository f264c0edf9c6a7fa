package summary

import (
	"fmt"
	"slices"

	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// Fleet describes the buses to own over all the planned dates.
type Fleet struct {
	First      model.Date `json:"first_date"`
	Last       model.Date `json:"last_date"`
	LowerBound int        `json:"lower_bound"`
	Optimal    bool       `json:"optimal"`
	Fits       bool       `json:"fits"`
	Reason     string     `json:"reason,omitempty"`
	Groups     []Group    `json:"groups"`
}

// Group is the buses that can stand in for each other, with the first moment at which all are needed.
type Group struct {
	Depot    string       `json:"depot_id"`
	Vehicle  string       `json:"vehicle_id"`
	Operator string       `json:"agency_id,omitempty"`
	Kind     string       `json:"kind,omitempty"`
	Buses    int          `json:"buses"`
	Date     model.Date   `json:"date"`
	Time     string       `json:"time"`
	Earlier  []model.Date `json:"earlier_dates"`
}

func fleetOf(r *view.Run) Fleet {
	var dates []model.Date
	for _, d := range r.Days {
		dates = append(dates, d.Dates...)
	}
	f := Fleet{First: slices.Min(dates), Last: slices.Max(dates), LowerBound: r.Fleet.Bound,
		Optimal: r.Fleet.Optimal(), Fits: r.Fleet.Warnings == nil, Reason: r.Fleet.Reason(), Groups: []Group{}}
	for _, p := range r.Fleet.Peaks {
		f.Groups = append(f.Groups,
			Group{p.Depot, p.Vehicle, p.Operator, p.Kind, p.Buses, p.Date, p.Time.String(), orEmpty(p.Earlier)})
	}
	return f
}

// SpansDates tells whether more than one date is planned.
func (p Plan) SpansDates() bool { return p.Fleet.First != p.Fleet.Last }

// FleetHeadline is the answer for several dates in one sentence.
func (p Plan) FleetHeadline() string {
	dates, unserved := 0, map[string]bool{}
	for _, d := range p.Days {
		dates += len(d.Dates)
		for _, u := range d.Unserved {
			unserved[u.Trip] = true
		}
	}
	verb := "can run"
	if !p.Fleet.Fits || p.worstNight() != nil {
		verb = "is planned for"
	}
	text := fmt.Sprintf("A fleet of %s %s %s of day on %s dates", words.Count(p.BusesToOwn, "bus"), verb,
		words.Count(len(p.Days), "kind"), Whole(dates))
	if len(unserved) > 0 {
		text += ", but for " + words.Count(len(unserved), "trip")
	}
	if worst := p.worstNight(); worst != nil {
		return fmt.Sprintf("The night fails after days like %s. %s", worst.Date, text)
	}
	return text
}

// FleetProof says how far the fleet to own can be from the smallest.
func (p Plan) FleetProof() string {
	if !p.Fleet.Fits {
		return "But the days’ plans do not all fit together: see the warnings."
	}
	proof := proofOf(p.BusesToOwn, p.Fleet.LowerBound)
	if worst := p.worstNight(); worst != nil {
		return fmt.Sprintf("%s not full by morning. %s %s", words.Count(len(worst.Night.Short), "bus")+
			words.Form(len(worst.Night.Short), " is", " are"), worst.Night.Mending(), proof)
	}
	return proof
}

// worstNight is the kind of day that lacks most by morning, or nil if none lacks anything.
func (p Plan) worstNight() (worst *Day) {
	for k, d := range p.Days {
		if d.Night.Fails() && (worst == nil || d.Night.MissingKWh > worst.Night.MissingKWh) {
			worst = &p.Days[k]
		}
	}
	return worst
}
