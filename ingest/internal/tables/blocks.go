package tables

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/ingest/internal/sheet"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/suggest"
	"github.com/turnus-planner/turnus/model"
)

func blockColumns() []sheet.Column {
	columns := []sheet.Column{
		{Name: "block_id", Synonyms: "block turnus umlauf", Required: true},
		{Name: "trip_id", Synonyms: "trip", Required: true},
		{Name: "plug", Quantity: count()},
	}
	for name := range strings.FieldsSeq("kind from_id start end date depot_id vehicle_id charger_id night") {
		columns = append(columns, sheet.Column{Name: name})
	}
	return columns
}

// ReadBlocks reads a blocks.csv. If it holds several days, only the rows of day are read.
func ReadBlocks(path string, day model.Day, origin sheet.Origin) ([]model.GivenBlock, []model.Notice, error) {
	var r reader
	var blocks []model.GivenBlock
	if s := sheet.Open(path, "blocks", blockColumns(), origin, &r.notices); s != nil {
		blocks = readBlocks(s, append([]model.Date{day.Date}, day.Dates...))
		restoreTripIDs(blocks, day)
		r.needRows(s, len(blocks), "the table puts no trip in a block", "give rows with a block_id and a trip_id")
	}
	// The table has many columns that are only there to be looked at.
	notices := slices.DeleteFunc(slices.Clone(r.notices.List()), func(n model.Notice) bool {
		return n.Code == codes.UnknownColumn
	})
	if err := r.notices.Err(); err != nil {
		return nil, notices, err
	}
	return blocks, notices, nil
}

// splitSuffix is what write-back adds to the id of a trip that it splits.
var splitSuffix = regexp.MustCompile(`_\d{8}x*$`)

// restoreTripIDs undoes what a spreadsheet or write-back has done to the ids of a day's
// trips. Ids that still match nothing are left for the audit to report.
func restoreTripIDs(blocks []model.GivenBlock, day model.Day) {
	trips := newNames("trip", codes.UnknownTrip)
	for _, trip := range day.Trips {
		trips.add(trip.ID, "")
	}
	for _, block := range blocks {
		for i, id := range block.Trips {
			if found := append(trips.find(id), trips.find(splitSuffix.ReplaceAllString(id, ""))...); found != nil {
				block.Trips[i] = found[0]
			}
		}
	}
}

// readBlocks reads the blocks of whichever of the wanted dates the table has.
func readBlocks(s *sheet.Sheet, wanted []model.Date) []model.GivenBlock {
	var dates []string
	byDate := map[string][]*model.GivenBlock{}
	byID := map[[2]string]*model.GivenBlock{}
	day := ""
	for range s.Rows() {
		if s.Text("block_id") == "" { // a trip that was taken out of its block
			continue
		}
		if text := s.Text("date"); text != "" { // a row that was typed in belongs with those above
			day = text
		}
		key := [2]string{day, s.Text("block_id")}
		if byID[key] == nil {
			if byDate[day] == nil {
				dates = append(dates, day)
			}
			byID[key] = &model.GivenBlock{ID: key[1]}
			byDate[day] = append(byDate[day], byID[key])
		}
		readStep(s, byID[key])
	}
	if len(dates) > 1 {
		i := slices.IndexFunc(dates, func(text string) bool {
			return slices.ContainsFunc(wanted, func(date model.Date) bool { return isSpellingOf(text, date) })
		})
		if i < 0 {
			s.Fail(codes.EmptyTable, "",
				fmt.Sprintf("the table has blocks for %.100s, but none for %s", strings.Join(dates, ", "), wanted[0]),
				"give one of those dates with --date, or add rows for this one")
			return nil
		}
		day = dates[i]
	}
	var blocks []model.GivenBlock
	for _, block := range byDate[day] {
		if block.Trips != nil {
			blocks = append(blocks, *block)
		}
	}
	return blocks
}

// isSpellingOf tells whether text is one of the ways in which a spreadsheet saves the date.
func isSpellingOf(text string, date model.Date) bool {
	layouts := []string{"2006-01-02", "20060102", "2006/01/02", "2.1.2006", "02.01.2006", "2. 1. 2006", "02.01.06",
		"1/2/2006", "01/02/2006", "1/2/06", "2/1/2006", "02/01/2006", "02-01-2006"}
	return text == strconv.Itoa(int(date)+firstOf1970) || slices.ContainsFunc(layouts, func(layout string) bool {
		return text == date.Time().Format(layout)
	})
}

// readStep adds a row to its block.
func readStep(s *sheet.Sheet, block *model.GivenBlock) {
	// A row that was moved from another block still shows that block's depot and vehicle,
	// so the pull-out has the last word.
	kind := suggest.Fold(s.Text("kind"))
	if depot := s.Text("depot_id"); depot != "" && (block.Depot == "" || kind == "pullout") {
		block.Depot = depot
	} else if kind == "pullout" && block.Depot == "" {
		block.Depot = s.Text("from_id")
	}
	if vehicle := s.Text("vehicle_id"); vehicle != "" && (block.Vehicle == "" || kind == "pullout") {
		block.Vehicle = vehicle
	}
	switch kind {
	case "trip", "":
		if kind == "trip" && s.Need("trip_id") || s.Text("trip_id") != "" {
			block.Trips = append(block.Trips, s.Text("trip_id"))
		}
	case "charge":
		// Sessions are only a hint, so one that a spreadsheet has garbled is no loss.
		start, okStart := sheet.ParseClock(s.Text("start"))
		end, okEnd := sheet.ParseClock(s.Text("end"))
		plug, _ := s.Number("plug")
		if okStart && okEnd && start <= end && s.Text("charger_id") != "" {
			block.Sessions = append(block.Sessions, model.Step{
				Kind: model.StepCharge, Charger: s.Text("charger_id"), Plug: int(plug), Start: start, End: end,
				Night: s.Text("night") == "1",
			})
		}
	case "pullout", "pullin", "deadhead":
	default:
		s.Reject("kind", "is not a kind of row", "write pull-out, trip, deadhead, charge or pull-in")
	}
}
