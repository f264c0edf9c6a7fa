package ingest

import "github.com/turnus-planner/turnus/model"

// The notices about a feed. docs/feeds.md explains them.
const (
	codeBadOption        model.Code = "bad_option"
	codeBadDate          model.Code = "bad_date"
	codeOverLimit        model.Code = "over_limit"
	codeNoService        model.Code = "no_service"
	codeDateChosen       model.Code = "date_chosen"
	codeOtherModes       model.Code = "other_modes"
	codeDuplicateID      model.Code = "duplicate_id"
	codeBadValue         model.Code = "bad_value"
	codeUnknownRoute     model.Code = "unknown_route"
	codeUnknownService   model.Code = "unknown_service"
	codeUnknownTrip      model.Code = "unknown_trip"
	codeUnknownStop      model.Code = "unknown_stop"
	codeUnknownShape     model.Code = "unknown_shape"
	codeNoPosition       model.Code = "no_position"
	codeTooFewStops      model.Code = "too_few_stops"
	codeMissingTime      model.Code = "missing_time"
	codeBackwardsTime    model.Code = "backwards_time"
	codeZeroDuration     model.Code = "zero_duration"
	codeFlexTrip         model.Code = "flex_trip"
	codeBadFrequency     model.Code = "bad_frequency"
	codeFrequencyOverlap model.Code = "frequency_overlap"
	codeShapeMisfit      model.Code = "shape_misfit"
	codeDistanceUnit     model.Code = "distance_unit"
	codeDoubtfulLength   model.Code = "doubtful_length"
	codeLinkDropped      model.Code = "link_dropped"
	codeTripsLeftOut     model.Code = "trips_left_out"
)
