package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// calibration fills calibration.html.
type calibration struct {
	*model.Calibration
	Lead    string
	Plots   []scatter
	Notices []model.Notice
	Version string
}

// scatter draws one vehicle type's predictions against its measurements, in a square of plotSide.
type scatter struct {
	Title  string
	Dots   string // an SVG path
	Ticks  []tick
	Beyond int // trips that lie outside the square, and are drawn on its edge
}

type tick struct{ At, KWh float64 }

const plotSide, mostDots = 400, 20_000

// Calibration writes the page of a calibration.
func Calibration(w io.Writer, c *model.Calibration, s summary.Calibration) error {
	page := calibration{Calibration: c, Lead: words.Calibration(c), Notices: s.Notices, Version: s.Version}
	for _, fitted := range c.Types {
		var measured, predicted []float64
		for k, t := range c.Trips {
			if t.Vehicle == fitted.Vehicle.ID && !math.IsNaN(c.HeldOut[k]) {
				measured, predicted = append(measured, t.KWh), append(predicted, c.HeldOut[k])
			}
		}
		if measured != nil {
			page.Plots = append(page.Plots, scatterOf(fitted.Vehicle.ID, measured, predicted))
		}
	}
	return render(w, "calibration.html", page)
}

// scatterOf scales both axes to the predictions, so that one wild measurement does not squeeze the rest.
func scatterOf(title string, measured, predicted []float64) scatter {
	most := max(min(slices.Max(measured), 1.5*slices.Max(predicted)), slices.Max(predicted), 1)
	step := math.Pow(10, math.Floor(math.Log10(most/4)))
	for _, factor := range []float64{2, 2.5, 2} {
		if most/step > 8 {
			step *= factor
		}
	}
	most = math.Ceil(most/step) * step
	s := scatter{Title: title}
	for kWh := 0.0; kWh < most+step/2; kWh += step {
		s.Ticks = append(s.Ticks, tick{plotSide * kWh / most, kWh})
	}
	var path strings.Builder
	place := func(kWh float64) float64 { return plotSide * min(max(kWh/most, 0), 1) }
	for k := 0; k < len(measured); k += 1 + len(measured)/mostDots {
		if measured[k] > most || min(measured[k], predicted[k]) < 0 {
			s.Beyond++
		}
		fmt.Fprintf(&path, "M%.1f %.1fh0", place(measured[k]), plotSide-place(predicted[k]))
	}
	s.Dots = path.String()
	return s
}

// Y is the tick's place on the upright axis.
func (t tick) Y() float64 { return plotSide - t.At }
