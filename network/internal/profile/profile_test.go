package profile

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

// along samples some land over a length in metres, and gives the hills of a road from end to end.
func along(length float32, land func(at float64) float64) model.Hills {
	var samples []Sample
	for at := float32(0); at <= length; at += Spacing {
		samples = append(samples, Sample{at, float32(land(float64(at)))})
	}
	end := func(at float32) model.Height { return model.Height(math.Round(land(float64(at)))) }
	return new(Builder).Hills(samples, length, end(0), end(length))
}

// ridge is a hill with even slopes and its top at 2 km.
func ridge(height, slope float64) func(float64) float64 {
	return func(at float64) float64 { return max(height-slope*math.Abs(at-2000), 0) }
}

func TestKnownLand(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		land        func(float64) float64
		least, most model.Height // of the climb
	}{
		"an even slope":      {func(at float64) float64 { return at / 20 }, 200, 200},
		"a hill":             {ridge(100, 0.06), 93, 100},
		"houses and trees":   {func(at float64) float64 { return 6 * random.Float64() * min(at, 4000-at, 1) }, 0, 3},
		"an unmapped tunnel": {ridge(200, 0.5), 0, 10},
		"an unmapped bridge": {func(at float64) float64 { return -ridge(80, 0.5)(at) }, 0, 10},
		"a void over the hill": {func(at float64) float64 {
			if ridge(100, 0.06)(at) > 0 {
				return math.NaN()
			}
			return 0
		}, 0, 0},
	} {
		if h := along(4000, c.land); h.Climb < c.least || h.Climb > c.most {
			t.Errorf("%s: got %+v, want a climb of %d to %d m", name, h, c.least, c.most)
		}
	}
}

func TestAWaypointIsAtTheTopOfTheHill(t *testing.T) {
	top := along(4000, ridge(100, 0.06)).Waypoints[1]
	if top.Permille < 490 || top.Permille > 530 || top.Climb < 93 || top.Descent > 2 {
		t.Errorf("got %+v", top)
	}
}

func TestClimbLessDescentIsTheDifferenceOfTheEnds(t *testing.T) {
	var b Builder
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 2))
		var samples []Sample
		var at, height float32
		for range r.IntN(200) {
			at, height = at+60*r.Float32(), height+float32(r.NormFloat64()*8)
			if samples = append(samples, Sample{at, height}); r.IntN(10) == 0 {
				samples[len(samples)-1].Height = float32(math.NaN())
			}
		}
		from, to := model.Height(r.IntN(60)-30), model.Height(r.IntN(60)-30)
		if h := b.Hills(samples, at, from, to); !h.Valid() || h.Climb-h.Descent != to-from {
			t.Fatalf("seed %d: got %+v from %d to %d", seed, h, from, to)
		}
	}
}
