package core

import "github.com/turnus-planner/turnus/model"

// lateRisks gives for each whole minute of slack after a trip the chance that the next starts late, if this one
// starts on time. It ends where that is nil. A delay at the start only adds to it, so no block does better.
func lateRisks(o *model.Overruns) (risks []float64) {
	for slack, onTime := model.Seconds(0), model.OnTime(); o != nil; slack += model.Minute {
		delay := onTime.Next(o, slack)
		if delay.Late() == 0 {
			break
		}
		risks = append(risks, delay.Late())
	}
	return risks
}

// LateRisk is the chance that the next trip starts late through this one alone, given so much time to spare.
func (t *Trip) LateRisk(slack model.Seconds) float64 {
	if minutes := int(max(slack, 0) / model.Minute); minutes < len(t.lateRisks) {
		return t.lateRisks[minutes]
	}
	return 0
}

// SafeSlack is the least time to spare with which LateRisk is nil.
func (t *Trip) SafeSlack() model.Seconds { return model.Seconds(len(t.lateRisks)) * model.Minute }

// Slack is the time that a bus has to spare between two trips, if it drives for so long.
func (in *Instance) Slack(i, j int, driving model.Seconds) model.Seconds {
	return max(in.Trips[j].Start-in.Trips[i].End-driving, 0)
}

// lateStarts is how many trips of a block are expected to start late.
func (in *Instance) lateStarts(b *Block) (expected float64) {
	delay := model.OnTime()
	for k := 1; k < len(b.Trips); k++ {
		i, j := b.Gap(k)
		driving := in.Vehicles[0].DeadheadVia(in.GapPlaces(b, k)).Time
		delay = delay.Next(in.Trips[i].Overruns, in.Slack(i, j, driving))
		expected += delay.Late()
	}
	return expected
}
