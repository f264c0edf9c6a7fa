package codes

import "github.com/turnus-planner/turnus/model"

// Solving.
const (
	// error: The problem makes no sense, such as a battery with nothing between its limits.
	BadProblem model.Code = "bad_problem"
	// warning: The proof of a bound crashed, or claimed more than a valid plan needs. It is left out, and
	// the plan is valid.
	BoundFailed model.Code = "bound_failed"
	// warning: Time ran out before the diesel bound was found, so `diesel_bound` only counts the trips
	// under way at the peak.
	DieselBoundNotExact model.Code = "diesel_bound_not_exact"
	// warning: HiGHS crashed or ran out of memory. The plan is valid.
	HiGHSFailed model.Code = "highs_failed"
	// warning: A link in `transfers.txt` makes a connection that the layover, an estimated deadhead or the
	// rules on sharing a bus would forbid.
	LinkOverridesRule model.Code = "link_overrides_rule"
	// warning: Two trips are linked in `transfers.txt`, but the deadhead between them takes too long, so
	// the link binds nothing.
	LinkTooLate model.Code = "link_too_late"
	// error: The method does not model a setting, or the problem is too large for it.
	MethodCannot model.Code = "method_cannot"
	// warning: Some blocks mix bus, trolleybus or coach routes.
	MixedKinds model.Code = "mixed_kinds"
	// warning: Some blocks mix the routes of two agencies.
	MixedOperators model.Code = "mixed_operators"
	// error: The method needs HiGHS, and this build has none.
	NeedsHiGHS model.Code = "needs_highs"
	// warning: The plan or the blocks to start from do not fit the present inputs.
	StartIgnored model.Code = "start_ignored"
	// warning: Under `--skip-unservable`, trips for which no block was found were left out.
	TripUnserved model.Code = "trip_unserved"
)
