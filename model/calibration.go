package model

// MeasuredTrip is a trip whose energy was measured, or is to be predicted. A figure that is not known is NaN.
type MeasuredTrip struct {
	Line                 int // in its table
	Date                 Date
	Trip, Route, Vehicle string // any may be empty

	Km, Minutes    float64
	Climb, Descent float64 // metres
	Celsius        float64
	KWh            float64
}

// Calibration is the energy model, fitted to measured trips.
type Calibration struct {
	Trips []MeasuredTrip
	// HeldOut gives for each trip the kWh of a model that was fitted without its route, or NaN if there is none.
	HeldOut []float64
	// ByRoute is false if the trips name no routes, so that those of about one length stood in for a route.
	ByRoute    bool
	Confidence float64 // percent, of the margins
	Types      []FittedType
	Overall    Accuracy
}

// FittedType is the model of one vehicle type.
type FittedType struct {
	// Vehicle has an id and the figures for energy. Those for hills and the weather are fitted only if the trips
	// say anything of them.
	Vehicle        Vehicle
	Hills, Weather bool
	Outliers       int // trips that are too far from the model to count
	Accuracy
}

// Accuracy says how well a model predicts routes that it was not fitted to. Errors are in percent.
type Accuracy struct {
	Trips, Routes int
	Tested        int     // the trips that have a prediction; without any, the rest is 0
	MeanError     float64 // of a trip, whatever its sign
	TotalError    float64 // of all trips together; above 0 if the model says too much
	FlatError     float64 // MeanError of a fitted figure for each kilometre
	// Margin on the model covers, with the chosen confidence, a run of trips on one route between two charges.
	Margin float64
	Runs   int // from which that is taken
}
