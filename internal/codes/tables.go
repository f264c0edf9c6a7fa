package codes

import "github.com/turnus-planner/turnus/model"

// Tables.
const (
	// warning, error: A mark may stand for decimals or for thousands.
	AmbiguousNumber model.Code = "ambiguous_number"
	// error: A name fits several places.
	AmbiguousStop model.Code = "ambiguous_stop"
	// info, warning: An empty cell was filled in.
	AssumedValue model.Code = "assumed_value"
	// warning, error: A row of the locks table is incomplete, contradicts another, or is for an unplanned date.
	BadLock model.Code = "bad_lock"
	// error: The tariff has a gap, an overlap, or two demand charges.
	BadTariff model.Code = "bad_tariff"
	// error: A column is there twice.
	DuplicateColumn model.Code = "duplicate_column"
	// info, error: The table has no row that can be used.
	EmptyTable model.Code = "empty_table"
	// warning: A charger is over 3 km from every stop and depot or 1 km from its `at`, or a depot is over
	// 30 km from every stop.
	FarFromStops model.Code = "far_from_stops"
	// warning, error: A depot or charger has the id of another place.
	IDCollision model.Code = "id_collision"
	// info: A name was matched to a place.
	MatchedByName model.Code = "matched_by_name"
	// error: A cell that is needed is empty.
	MissingValue model.Code = "missing_value"
	// info: A charger without plugs, or a vehicle type with a count of 0, is left out.
	NotThere model.Code = "not_there"
	// warning: A deadhead is faster than 130 km/h.
	OddSpeed model.Code = "odd_speed"
	// warning: Two sheets of a workbook fit equally well.
	OtherSheet model.Code = "other_sheet"
	// info, warning: A total or a remark was skipped.
	SkippedRow model.Code = "skipped_row"
	// warning: Latitude and longitude fit only when swapped, and are read so.
	SwappedCoordinates model.Code = "swapped_coordinates"
	// error: A cell names no charger. The notice suggests what was meant.
	UnknownCharger model.Code = "unknown_charger"
	// info, warning: A column is ignored.
	UnknownColumn model.Code = "unknown_column"
	// warning, error: A cell names no vehicle type. The notice suggests what was meant.
	UnknownVehicle model.Code = "unknown_vehicle"
	// error: The file is missing, empty, damaged, or in another format.
	UnreadableTable model.Code = "unreadable_table"
	// warning: A row or column of the terminals table has no effect.
	UnusedLimit model.Code = "unused_limit"
	// warning: A figure can only be in watts or watt-hours, and is read so.
	WrongUnit model.Code = "wrong_unit"
)
