package network

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/energy"
	"github.com/turnus-planner/turnus/internal/shareddata"
	"github.com/turnus-planner/turnus/model"
)

func (c city) withHills(t *testing.T, file string) (*model.Problem, []model.Notice) {
	tt, opts := c.read(t)
	opts.Elevation = shareddata.Path(t, "elevation/"+file)
	n, notices := build(t, tt, model.Tables{}, opts)
	p, err := Problem(tt, tt.Days[0], &model.Tables{}, n, Scenario{})
	if err != nil {
		t.Fatal(err)
	}
	return p, notices
}

func TestPortosHillsCostEnergyAndCancelOverAnyRound(t *testing.T) {
	p, notices := porto.withHills(t, "pt-porto-laea.tif")
	if !slices.ContainsFunc(notices, func(n model.Notice) bool { return n.Code == codes.NoHeight }) {
		t.Error("the file covers part of the network, and no notice says so")
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		round := []model.Trip{p.Trips[r.IntN(len(p.Trips))], p.Trips[r.IntN(len(p.Trips))],
			p.Trips[r.IntN(len(p.Trips))]}
		var rise model.Height
		for k, trip := range round {
			d, _ := p.Deadheads.Between(trip.To, round[(k+1)%len(round)].From)
			rise += trip.Hills.Climb - trip.Hills.Descent + d.Hills.Climb - d.Hills.Descent
		}
		if rise != 0 {
			t.Fatalf("a round of %s, %s and %s ends %d m higher", round[0].ID, round[1].ID, round[2].ID, rise)
		}
	}
	meter := energy.NewMeter(energy.Typical(energy.Standard), nil)
	perKm := func(trip model.Trip) float64 {
		_, end := meter.Trip(trip).From(200_000, 400_000)
		return (200_000 - end).KWh() / trip.Length.Km()
	}
	pairs := 0
	for _, up := range p.Trips {
		back := slices.IndexFunc(p.Trips, func(o model.Trip) bool { return o.Route == up.Route && o.From == up.To })
		if up.Hills.Climb-up.Hills.Descent < 80 || back < 0 {
			continue
		}
		if pairs++; perKm(up) <= perKm(p.Trips[back]) {
			t.Fatalf("%s uses %.2f kWh/km uphill, and %.2f back", up.ID, perKm(up), perKm(p.Trips[back]))
		}
	}
	if pairs == 0 {
		t.Error("no route goes uphill")
	}
}

func TestMonacosTunnelsClimbNoMountain(t *testing.T) {
	p, _ := monaco.withHills(t, "N43E007.hgt.zip")
	for _, trip := range p.Trips {
		if grade := float64(trip.Hills.Climb+trip.Hills.Descent) / float64(trip.Length); trip.Length > 1000 &&
			grade > 0.06 {
			t.Fatalf("trip %s has a mean grade of %.1f%%: %+v", trip.ID, 100*grade, trip.Hills)
		}
	}
}
