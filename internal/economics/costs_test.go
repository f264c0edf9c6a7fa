package economics

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.51 {
		t.Errorf("%s: got %.2f, want %.2f", name, got, want)
	}
}

// smallPlan has two buses of 200 kWh in winter. Each drives 5 km out, 100 km in service and 5 km home, at 1.35 kWh/km.
func smallPlan() (*model.Problem, *model.Plan) {
	m := model.NewMatrix([]model.Place{{ID: "depot"}, {ID: "a"}})
	m.Set(0, 1, model.Deadhead{Length: 5000})
	m.Set(1, 0, model.Deadhead{Length: 5000})
	p := &model.Problem{Deadheads: m, Depots: []model.Depot{{ID: "depot"}}, CapacityFactor: 0.75,
		ConsumptionFactor: 1.35,
		Vehicles:          []model.Vehicle{{ID: "e", Battery: 150_000, MaxSoC: 1, KWhPerKm: 1.35, ChargeLoss: 0.2}},
		Chargers: []model.Charger{{ID: "more", At: "depot", Plugs: 2, Power: 50_000, Grid: 80_000},
			{ID: "old", At: "depot", Plugs: 1, Power: 20_000, Status: model.Existing},
			{ID: "fast", At: "a", Plugs: 1, Power: 300_000}}}
	plan := new(model.Plan)
	for _, id := range []string{"1", "2"} {
		p.Trips = append(p.Trips, model.Trip{ID: id, Length: 100_000})
		plan.Blocks = append(plan.Blocks, model.Block{Depot: "depot", Vehicle: "e", Steps: []model.Step{
			{Kind: model.StepPullOut, From: "depot", To: "a", Length: 5000, LevelStart: 150_000, LevelEnd: 143_250},
			{Kind: model.StepTrip, Trip: id, From: "a", To: "a", Length: 100_000, LevelStart: 143_250, LevelEnd: 8250},
			{Kind: model.StepPullIn, From: "a", To: "depot", Length: 5000, LevelStart: 8250, LevelEnd: 1500}}})
	}
	return p, plan
}

func TestTheCostOfASmallFleetIsTheSumWorkedOutByHand(t *testing.T) {
	p, plan := smallPlan()
	u := OfPlan(p, plan, 300)
	c := u.Price(Examples())
	// At 4%, 1 costs 0.094668973 a year over 14 years, 0.166609612 over 7 and 0.07358175 over 20.
	const buses, batteries = 3 * 580_000, 3 * 200 * 190 // with a spare
	const chargers = 100*1000 + 80*158.3 + 300*877.5 + 300*158.3 + 269_774
	const km = 300 * 220
	const kWh = km * (0.75 + 0.25*1.35) / 0.8
	near(t, "investment", c.Investment, buses+batteries+chargers)
	near(t, "yearly cost", c.Annual,
		buses*0.094668973+batteries*0.166609612+chargers*0.07358175+(80+20+300)*41+kWh*0.18+km*0.35)
	near(t, "kg of CO2", 1000*c.CO2Tonnes, kWh*0.487)
	near(t, "on diesel", u.OnDiesel(2).Price(Examples()).Annual, 3*275_000*0.094668973+km*(0.5+0.449*1.5))
}

func TestKindsOfDayAreWeighedByTheirDates(t *testing.T) {
	week := []model.Day{{Dates: []model.Date{1, 2, 3, 4, 5}}, {Dates: []model.Date{7}}}
	weights, _ := Weights(week, Examples())
	near(t, "weekdays", 7*weights[0], 5*365)
	near(t, "Sundays", 7*weights[1], 365)
	weights, _ = Weights([]model.Day{{Date: 3}}, model.Prices{Days: 310})
	near(t, "one day", weights[0], 310)
}

func TestEachLineNamesThePriceThatItUses(t *testing.T) {
	p, plan := smallPlan()
	u, r := OfPlan(p, plan, 300), rand.New(rand.NewPCG(1, 1))
	for range 20 {
		prices, byKey := Examples(), map[string]float64{"": 0}
		for _, k := range Keys() {
			*k.Of(&prices) = 1 + 50*r.Float64()
			byKey[k.Key] = *k.Of(&prices)
		}
		for _, l := range append(u.Price(prices).Lines, u.OnDiesel(2).Price(prices).Lines...) {
			if l.Price != byKey[l.PriceKey] || l.Years != byKey[l.YearsKey] {
				t.Fatalf("got %+v with %+v", l, prices)
			}
		}
	}
}
