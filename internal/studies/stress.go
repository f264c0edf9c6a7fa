package studies

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/stress"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// DefaultDays is how many days are drawn if no number is given, and there are no observed ones.
const DefaultDays = 1000

// Stress replays the stored plan, and writes what came of that beside it.
func Stress(ctx context.Context, s pipeline.Scenario, d model.Disturbances) (*model.Stress, *pipeline.Result, error) {
	var found *model.Stress
	result, err := pipeline.WithStoredPlan(ctx, s, func(j *pipeline.Job, other pipeline.OtherDays) (err error) {
		began, planned := time.Now(), j.Days[0].Problem
		if err := checkDisturbances(d, planned.Chargers); err != nil {
			return err
		}
		if d.Days == 0 && len(other.Observed) == 0 {
			d.Days = DefaultDays
		}
		if found, err = stress.Run(ctx, other.Days, planned.Vehicles, other.Observed, d); err != nil {
			return err
		}
		found.Conditions = slices.Concat(describeDisturbances(d, found.Days, len(other.Observed)), other.Weather)
		for k := range found.Conditions {
			found.Conditions[k] += "."
		}
		j.Report.Step("stress", false, began, words.Count(found.Days, "day"))
		in := j.ExportInput()
		in.Stress, in.Protect = found, append(in.Protect, s.Inputs()...)
		return j.WriteTo(j.Out, in)
	})
	return found, result, err
}

func checkDisturbances(d model.Disturbances, chargers []model.Charger) error {
	for _, f := range []struct {
		name    string
		value   float64
		allowed ranges.Range
	}{
		{"the number of days", float64(cmp.Or(d.Days, 1)), ranges.StressDays},
		{"the delay", float64(d.Delay), ranges.Duration},
		{"the spread of running times", d.DelaySpread, ranges.Percent},
		{"the extra energy", d.ExtraEnergy, ranges.ExtraEnergy},
		{"the spread of energy", d.EnergySpread, ranges.Percent},
	} {
		if !f.allowed.Contains(f.value) {
			return pipeline.RefuseScenario(f.name+" is out of range", "give "+f.allowed.String())
		}
	}
	var choices []suggest.Choice
	for _, c := range chargers {
		choices = append(choices, suggest.Choice{ID: c.ID, Name: c.Name})
	}
	for _, id := range d.ChargersOut {
		if id != model.AnyCharger && !slices.ContainsFunc(chargers, func(c model.Charger) bool { return c.ID == id }) {
			return model.Refuse(model.Notice{Code: codes.UnknownCharger, Value: id,
				Message: fmt.Sprintf("the plan has no charger %q to take out of service", id),
				Remedy:  suggest.Remedy(id, choices, "give a charger_id, or the word "+model.AnyCharger)})
		}
	}
	return nil
}

// describeDisturbances gives sentences without full stops.
func describeDisturbances(d model.Disturbances, days, observed int) (lines []string) {
	add := func(holds bool, format string, figure float64) {
		if holds {
			lines = append(lines, fmt.Sprintf(format, words.Figure(figure)))
		}
	}
	switch {
	case d.Days == 0:
		lines = append(lines, fmt.Sprintf("Running times are those observed on %s, and a trip that was not seen runs "+
			"to time (--observed-times)", words.Count(days, "date")))
	case observed > 0:
		lines = append(lines, fmt.Sprintf("Running times are drawn from estimates that rest on %s (--observed-times)",
			words.Count(observed, "observed trip")))
	case d.DelaySpread == 0:
		lines = append(lines, "Running times do not vary (--delay-spread)")
	default:
		add(true, "Running times are drawn with a spread of %s%% about the timetable's (--delay-spread)", d.DelaySpread)
	}
	add(d.Delay > 0, "Every trip loses another %s min (--delay)", 60*d.Delay.Hours())
	add(d.ExtraEnergy > 0, "Buses use %s%% more energy (--extra-energy)", d.ExtraEnergy)
	add(d.ExtraEnergy < 0, "Buses use %s%% less energy (--extra-energy)", -d.ExtraEnergy)
	add(true, "Each bus's consumption varies by %s%% from day to day (--energy-spread)", d.EnergySpread)
	for _, id := range d.ChargersOut {
		if id == model.AnyCharger {
			lines = append(lines, "One charger, drawn anew each day, is out of service (--charger-out)")
		} else {
			lines = append(lines, fmt.Sprintf("Charger %q is out of service (--charger-out)", id))
		}
	}
	return lines
}
