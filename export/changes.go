package export

import (
	"github.com/turnus-planner/turnus/export/internal/table"
	"github.com/turnus-planner/turnus/internal/view"
	"github.com/turnus-planner/turnus/model"
)

// changesTable has a row for each trip after which the plan goes on otherwise than the given blocks.
func changesTable(r *view.Run) table.Table {
	type row struct {
		model.Change
		day   *view.Day
		block string
	}
	var c []row
	for _, d := range r.Days {
		blockOf := map[string]string{}
		for _, b := range d.Buses {
			for _, s := range b.Steps {
				blockOf[s.Trip] = b.ID
			}
		}
		for _, change := range d.Plan.Changes {
			c = append(c, row{change, d, blockOf[change.Trip]})
		}
	}
	trip := func(i int) model.Trip { return c[i].day.Trip(c[i].Trip) }
	return table.Table{Name: "Changes", Rows: len(c), Columns: []table.Column{
		table.ID("given_block_id", func(i int) string { return c[i].Block }),
		table.ID("block_id", func(i int) string { return c[i].block }),
		table.ID("trip_id", func(i int) string { return c[i].day.FeedID(c[i].Trip) }),
		table.Text("route_name", func(i int) string { return r.RouteName(trip(i).Route) }),
		table.Time("end", func(i int) model.Seconds { return trip(i).End }),
		table.Text("to_name", func(i int) string { return c[i].day.Place(trip(i).To).Name }),
		table.ID("given_next_trip_id", func(i int) string { return c[i].day.FeedID(c[i].Was) }),
		table.ID("next_trip_id", func(i int) string { return c[i].day.FeedID(c[i].Now) }),
		table.Text("reason", func(i int) string { return string(c[i].Reason) }),
		table.Text("message", func(i int) string { return c[i].Message }),
		table.Text("date", func(i int) string { return c[i].day.Date.String() }),
	}}
}
