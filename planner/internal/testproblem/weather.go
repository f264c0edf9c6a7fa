package testproblem

import (
	"math/rand/v2"

	"github.com/turnus-planner/turnus/model"
)

// AddWeather puts a problem on steep hills, in the cold, or both. Many of its drives then gain energy.
func AddWeather(p *model.Problem, seed uint64) {
	r := rand.New(rand.NewPCG(seed, 4))
	kind := r.IntN(3)
	for k := range p.Vehicles {
		v := &p.Vehicles[k]
		v.ClimbWhPerM, v.RecoveryWhPerM = 40, float64(20+r.IntN(21))
		v.Climate = model.Climate{HeatBelow: 15, Heating: 0.3, CoolAbove: 22, Cooling: 0.2}
	}
	if kind > 0 {
		p.Temperatures = new(model.Temperatures)
		for hour := range p.Temperatures {
			p.Temperatures[hour] = float64(r.IntN(45) - 15)
		}
	}
	if kind < 2 {
		addHills(p, r)
	}
}

func addHills(p *model.Problem, r *rand.Rand) {
	m := p.Deadheads
	heights := make([]model.Height, len(m.Places()))
	for k := range heights {
		heights[k] = model.Height(r.IntN(250))
	}
	for range heights { // places that are no distance apart are at one height
		for a := range heights {
			for b := range heights {
				if m.At(a, b).Length == 0 {
					heights[a], heights[b] = min(heights[a], heights[b]), min(heights[a], heights[b])
				}
			}
		}
	}
	for a, from := range heights {
		for b, to := range heights {
			if d := m.At(a, b); d.Length > 0 {
				d.Hills = randomHills(r, from, to)
				m.Set(a, b, d)
			}
		}
	}
	for k, t := range p.Trips {
		a, _ := m.Index(t.From)
		b, _ := m.Index(t.To)
		p.Trips[k].Hills = randomHills(r, heights[a], heights[b])
	}
}

// randomHills leads from one height to another by way of two more.
func randomHills(r *rand.Rand, from, to model.Height) (h model.Hills) {
	goTo := func(height model.Height) {
		h.Climb, h.Descent, from = h.Climb+max(height-from, 0), h.Descent+max(from-height, 0), height
	}
	var along int32
	for k := range h.Waypoints {
		goTo(from + model.Height(r.IntN(300)-150))
		along += int32(r.IntN(500))
		h.Waypoints[k] = model.Waypoint{Permille: along, Climb: h.Climb, Descent: h.Descent}
	}
	goTo(to)
	return h
}

// AddOverruns lets most trips run late now and then, by up to a quarter of an hour.
func AddOverruns(p *model.Problem, seed uint64) {
	r := rand.New(rand.NewPCG(seed, 5))
	for k := range p.Trips {
		if r.IntN(5) == 0 {
			continue
		}
		o := &model.Overruns{Least: -r.IntN(4), Chances: make([]float64, 1+r.IntN(18))}
		for range 8 {
			o.Chances[r.IntN(len(o.Chances))] += 1.0 / 8
		}
		p.Trips[k].Overruns = o
	}
}
