package model

// SumLoads is what several chargers draw together.
func SumLoads(loads []Load) Load {
	var draws []LoadSpan
	for _, l := range loads {
		draws = append(draws, l.Spans...)
	}
	return Load{Spans: addOnClock(draws)}
}
