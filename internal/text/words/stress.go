package words

import (
	"fmt"

	"github.com/turnus-planner/turnus/model"
)

// Percent gives a share to a tenth of a percent, and never as nothing if it is something.
func Percent(part, whole int) string {
	share := 100 * float64(part) / float64(max(whole, 1))
	if part > 0 && share < 0.05 {
		return "under 0.1%"
	}
	return fmt.Sprintf("%.1f%%", share)
}

// Stress sums up a stress test in a sentence.
func Stress(s *model.Stress) string {
	late, flat := "no trip starts late", "no bus falls below its reserve"
	if s.LateStarts > 0 {
		late = Percent(s.LateStarts, s.Starts) + " of trips start over 3 minutes late"
	}
	if s.FlatDays > 0 {
		flat = "some bus falls below its reserve on " + Percent(s.FlatDays, s.Days) + " of them"
	}
	return fmt.Sprintf("Over %s, %s, and %s.", Count(s.Days, "day"), late, flat)
}

// Calibration sums up a fit in a sentence.
func Calibration(c *model.Calibration) string {
	a, unseen := c.Overall, "routes"
	if a.Tested == 0 {
		return fmt.Sprintf("The model is fitted to %s, and there is no other route to test it on.",
			Count(a.Trips, "trip"))
	}
	if !c.ByRoute {
		unseen = "lengths of trip"
	}
	return fmt.Sprintf("On %s that it was not fitted to, the model is %.1f%% off for a trip and %+.1f%% in all. "+
		"A flat rate is %.1f%% off.", unseen, a.MeanError, a.TotalError, a.FlatError)
}
