package studies

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/internal/calibrate"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/pipeline"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// Measurements is turnus.Measurements.
type Measurements struct {
	Observed, Predict string
	Confidence        float64
}

// DefaultConfidence is in percent.
const DefaultConfidence = 95

// fewestTrips is the least that a vehicle type is fitted to, and enoughTrips what draws no warning.
const fewestTrips, enoughTrips = 5, 50

// Calibrate fits the energy model to measured trips, and writes the vehicles table, the predictions and a page.
func Calibrate(ctx context.Context, s pipeline.Scenario, m Measurements) (*model.Calibration, *pipeline.Result, error) {
	m.Confidence = cmp.Or(m.Confidence, DefaultConfidence)
	switch {
	case m.Observed == "":
		return nil, nil, pipeline.RefuseScenario("no measured trips are given", "name their table with --observed")
	case !ranges.Confidence.Contains(m.Confidence):
		return nil, nil, pipeline.RefuseScenario("the confidence is out of range", "give "+ranges.Confidence.String())
	}
	var found *model.Calibration
	result, err := withTripSource(ctx, s, func(source *tripSource) (err error) {
		measured, err := source.read(m.Observed, true)
		if err != nil {
			return err
		}
		began := time.Now()
		trips, err := usable(measured.Trips, m.Observed, source.report)
		if err != nil {
			return err
		}
		if found, err = calibrate.Run(ctx, trips, m.Confidence); err != nil {
			return err
		}
		source.report.Notice(thinData(found, m.Observed)...)
		in := export.CalibrationInput{Calibration: found, Version: pipeline.Version,
			Protect: append(s.Inputs(), m.Observed, m.Predict)}
		if m.Predict != "" {
			if in.Predictions, err = predict(source, m.Predict, found); err != nil {
				return err
			}
		}
		source.report.Step("fit", false, began,
			words.Count(len(trips), "trip")+" of "+words.Count(len(found.Types), "type"))
		in.Notices = source.report.Notices()
		written, err := export.WriteCalibration(ctx, source.out, in)
		source.files = written.Files
		return err
	})
	return found, result, err
}

// leftOut is a warning that counts some rows of a table, and names the first few by their trip or line.
func leftOut(code model.Code, file string, trips []model.MeasuredTrip, why, remedy string) []model.Notice {
	if len(trips) == 0 {
		return nil
	}
	const mostNamed = 10
	var names []string
	for _, t := range trips {
		if names = append(names, fmt.Sprint("line ", t.Line)); t.Trip != "" {
			names[len(names)-1] += fmt.Sprintf(" (trip %q)", t.Trip)
		}
	}
	return []model.Notice{{Code: code, Severity: model.Warning, File: file, Line: trips[0].Line,
		Value:   fmt.Sprint(len(trips)),
		Message: fmt.Sprintf("%s %s: %s", words.Count(len(trips), "row"), why, words.Some(names, mostNamed)),
		Remedy:  remedy}}
}

func isMeasured(t model.MeasuredTrip) bool { return !math.IsNaN(t.Km + t.Minutes) }

// usable gives the trips that have all that a fit needs, and names the others.
func usable(all []model.MeasuredTrip, file string, report *pipeline.Reporter) (trips []model.MeasuredTrip, err error) {
	hills := slices.ContainsFunc(all, func(t model.MeasuredTrip) bool { return t.Climb+t.Descent > 0 })
	weather := slices.ContainsFunc(all, func(t model.MeasuredTrip) bool { return !math.IsNaN(t.Celsius) })
	var unknown, incomplete, rare []model.MeasuredTrip
	counts := map[string]int{}
	for _, t := range all {
		switch t.Vehicle = cmp.Or(t.Vehicle, unnamedType); {
		case !isMeasured(t):
			unknown = append(unknown, t)
		case math.IsNaN(t.KWh) || t.Km == 0 || hills && math.IsNaN(t.Climb+t.Descent) || weather &&
			math.IsNaN(t.Celsius):
			incomplete = append(incomplete, t)
		default:
			trips, counts[t.Vehicle] = append(trips, t), counts[t.Vehicle]+1
		}
	}
	trips = slices.DeleteFunc(trips, func(t model.MeasuredTrip) bool {
		if counts[t.Vehicle] < fewestTrips {
			rare = append(rare, t)
		}
		return counts[t.Vehicle] < fewestTrips
	})
	report.Notice(slices.Concat(
		leftOut(codes.UnknownTrip, file, unknown, "not used, with neither km and minutes nor a trip of the feed",
			"fill those in, or check that the ids are those of --feed"),
		leftOut(codes.MissingValue, file, incomplete, "not used, for want of energy, length, hills or temperature",
			"fill in every cell of the columns that other rows use"),
		leftOut(codes.ThinData, file, rare,
			fmt.Sprintf("not used, being of a vehicle type with under %d trips", fewestTrips),
			"vehicle_id is the type of bus, and not its fleet number"))...)
	if len(trips) == 0 {
		return nil, model.Refuse(model.Notice{Code: codes.ThinData, File: file,
			Message: fmt.Sprintf("no vehicle type has %d trips that can be used", fewestTrips), Remedy: "measure more"})
	}
	return trips, nil
}

// unnamedType is the id of the one vehicle type of a table that names none.
const unnamedType = "electric"

// thinData says which figures the trips could not settle.
func thinData(c *model.Calibration, file string) (notices []model.Notice) {
	for _, fitted := range c.Types {
		v, coldest, warmest := fitted.Vehicle, math.Inf(1), math.Inf(-1)
		for _, t := range c.Trips {
			if t.Vehicle == v.ID {
				coldest, warmest = min(coldest, t.Celsius), max(warmest, t.Celsius)
			}
		}
		note := func(holds bool, severity model.Severity, message, remedy string) {
			if holds {
				notices = append(notices, model.Notice{Code: codes.ThinData, Severity: severity, File: file,
					Value:   v.ID,
					Message: fmt.Sprintf("type %q %s", v.ID, message), Remedy: remedy})
			}
		}
		const telling = 5 // degrees beyond an onset
		span := fmt.Sprintf("was measured from %s to %s °C, so its ", words.Figure(coldest), words.Figure(warmest))
		note(fitted.Trips < enoughTrips, model.Warning,
			fmt.Sprintf("has only %d trips, so its figures lean on the starting values", fitted.Trips), "measure more")
		note(fitted.Tested == 0, model.Warning, "has trips of one route only, so its fit cannot be tested on another",
			"add trips of other routes")
		note(!fitted.Hills, model.Info, "has no hills in its trips, so its kWh/km includes them",
			"add climb_m and descent_m, or --feed and --elevation")
		note(!fitted.Weather, model.Info, "has no temperatures, so its figures hold for the weather of its trips",
			"add temperature_c")
		note(fitted.Weather && coldest > v.Climate.HeatBelow-telling, model.Info,
			span+"heating is mostly the starting value",
			"add trips on cold days")
		note(fitted.Weather && warmest < v.Climate.CoolAbove+telling, model.Info,
			span+"cooling is mostly the starting value",
			"add trips on hot days")
	}
	return notices
}

// predict gives each row of a table its energy. A row of an unknown type gets that of a model of all trips.
func predict(source *tripSource, file string, c *model.Calibration) (*export.Predictions, error) {
	table, err := source.read(file, false)
	if err != nil {
		return nil, err
	}
	p := &export.Predictions{Header: table.Header, Rows: table.Rows, EnergyColumn: table.EnergyColumn}
	var unknown, otherType, incomplete []model.MeasuredTrip
	var pooled *model.FittedType
	for _, t := range table.Trips {
		k := slices.IndexFunc(c.Types, func(f model.FittedType) bool {
			return f.Vehicle.ID == t.Vehicle || t.Vehicle == "" && len(c.Types) == 1
		})
		if k < 0 && pooled == nil {
			pooled = new(calibrate.Pooled(c))
		}
		fitted := pooled
		if k >= 0 {
			fitted = &c.Types[k]
		} else {
			otherType = append(otherType, t)
		}
		if p.KWh = append(p.KWh, calibrate.Predict(fitted.Vehicle, t)); !isMeasured(t) {
			unknown = append(unknown, t)
		} else if fitted.Hills && math.IsNaN(t.Climb+t.Descent) || fitted.Weather && math.IsNaN(t.Celsius) {
			incomplete = append(incomplete, t)
		}
	}
	source.report.Notice(slices.Concat(
		leftOut(codes.UnknownTrip, file, unknown,
			"left without kwh, with neither km and minutes nor a trip of the feed",
			"fill those in, or check that the ids are those of --feed"),
		leftOut(codes.UnknownVehicle, file, otherType, "of no measured type, and predicted from all types together",
			"use the vehicle_id of the measured trips"),
		leftOut(codes.MissingValue, file, incomplete, "without hills or temperature, and predicted as level or mild",
			"fill them in, or give --elevation and --temperature"))...)
	return p, nil
}
