// Package report writes a plan, an audit or a comparison as one HTML file that needs no
// network. Words and tables are made here; the charts are drawn by the page's own script
// from data embedded in it.
package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io"
	"math"
	"strings"

	"github.com/turnus-planner/turnus/export/internal/summary"
	"github.com/turnus-planner/turnus/internal/charts"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// FileName is the report of a plan or an audit, to which a comparison links.
const FileName = "report.html"

//go:embed assets
var assets embed.FS

// page fills report.html.
type page struct {
	summary.Context
	Title     string
	Fleet     *summary.Fleet // nil unless the plan spans dates
	Calendar  []summary.Day  // empty for a single kind of day
	Overviews []overview     // one for each kind of day
	Audit     *summary.Audit
	Stress    *stressTest
	Design    *summary.Design
	Costs     *costs // nil in an audit
	Credit    string
	Data      charts.Data
}

// stressTest fills the section of stress.html.
type stressTest struct {
	summary.Stress
	Sentence string
}

// Plan writes the report of a plan.
func Plan(w io.Writer, r *view.Run, p summary.Plan) error {
	return render(w, "report.html", planPage(r, p))
}

// StressedPlan writes the report of a plan with a stress test of it.
func StressedPlan(w io.Writer, r *view.Run, p summary.Plan, test *model.Stress, s summary.Stress) error {
	pg := planPage(r, p)
	pg.Stress = &stressTest{s, words.Stress(test)}
	return render(w, "report.html", pg)
}

func planPage(r *view.Run, p summary.Plan) page {
	pg := page{Context: p.Context, Title: "Electric bus plan", Credit: r.Shapes.Credit, Data: charts.Of(r),
		Costs: costsOf(p.Economics, r.Units)}
	for i, d := range p.Days {
		o := planOverview(d, len(p.LeftOut), r.Units)
		if p.SpansDates() {
			o, pg.Fleet = o.withinFleet(p), &p.Fleet
		}
		pg.Overviews = append(pg.Overviews, o)
		if d.Date == p.Date {
			pg.Data.First = i
		}
	}
	if pg.Design = summary.OfDesign(r); pg.Design != nil {
		pg.Title, pg.Data.Equipment = "What to buy", true
		for k := range pg.Overviews {
			pg.Overviews[k] = pg.Overviews[k].withinDesign(pg.Design, p.Notices)
		}
	}
	if len(p.Days) > 1 {
		pg.Calendar = p.Days
	}
	return pg
}

// Audit writes the report of an audit.
func Audit(w io.Writer, r *view.Run, a summary.Audit) error {
	return render(w, "report.html", page{Context: a.Context, Title: "Audit of blocks",
		Overviews: []overview{auditOverview(a)},
		Audit:     &a, Credit: r.Shapes.Credit, Data: charts.Of(r)})
}

func render[P page | comparison | calibration](w io.Writer, name string, p P) error {
	style, script := charts.Style(), charts.Script()+"start();\n"
	hash := sha256.Sum256([]byte(script))
	t, err := template.New(name).Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(style) },
		"script": func() template.JS { return template.JS(script) },
		// The browser is told to fetch nothing and to run no script but ours.
		"policy": func() string {
			return "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" +
				base64.StdEncoding.EncodeToString(hash[:]) + "'"
		},
		"whole":    summary.Whole,
		"number":   number,
		"figure":   words.Figure,
		"minutes":  func(s model.Seconds) string { return number(60*s.Hours(), 1) },
		"longDate": func(d model.Date) string { return d.Time().Format("Monday 2 January 2006") },
		"weekdays": weekdays,
		"some":     func(items []string) string { return words.Some(items, 2*maxListed) },
		"form":     func(items []string, one, many string) string { return words.Form(len(items), one, many) },
		"floor":    math.Floor,
		"kind":     func(k model.AlternativeKind) string { return words.Alternative([]model.AlternativeKind{k}) },
	}).ParseFS(assets, "assets/*.html")
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// weekdays names the days of the week among the dates, from Monday on.
func weekdays(dates []model.Date) string {
	var names [7]string
	for _, d := range dates {
		names[(d.Weekday()+6)%7] = d.Weekday().String()[:3]
	}
	return strings.Join(strings.Fields(strings.Join(names[:], " ")), ", ")
}
