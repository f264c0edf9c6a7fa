// Package dates reads a date as people type it.
package dates

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

var (
	packedDate    = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`)
	yearFirstDate = regexp.MustCompile(`^(\d{4})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?(?:[T ]00:00(?::00)?Z?)?$`)
	yearLastDate  = regexp.MustCompile(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})$`)
)

// Order says what comes first in a date such as 03/10/2021.
type Order int

// The orders.
const (
	Unknown Order = iota
	DayFirst
	MonthFirst
)

// Parse reads 2021-03-10, 20210310, 10.3.2021 or 10 March 2021. In an unknown order it reads 25/03/2021 too, but
// refuses 03/10/2021, which is two different days to different people. Its error is a *model.InputError.
func Parse(text string, order Order) (model.Date, error) {
	refuse := func(message, remedy string) (model.Date, error) {
		return 0, model.Refuse(model.Notice{Code: codes.BadDate, Field: "date", Value: text,
			Message: fmt.Sprintf("%q %s", text, message), Remedy: remedy})
	}
	s := strings.Join(strings.Fields(text), " ")
	for _, layout := range []string{"2 January 2006", "2 Jan 2006", "2-Jan-2006", "January 2, 2006", "Jan 2, 2006"} {
		if t, err := time.Parse(layout, s); err == nil {
			s = t.Format(time.DateOnly)
		}
	}
	var year, month, day int
	if m := append(packedDate.FindStringSubmatch(s), yearFirstDate.FindStringSubmatch(s)...); m != nil {
		year, month, day = atoi(m[1]), atoi(m[2]), atoi(m[3])
	} else if m := yearLastDate.FindStringSubmatch(s); m != nil {
		year, month, day = atoi(m[4]), atoi(m[3]), atoi(m[1])
		switch {
		case m[2] == "." || order == DayFirst: // with dots, the day is first everywhere
		case day == month || day == 0 || month == 0:
		case month > 12 || order == MonthFirst:
			month, day = day, month
		case day <= 12:
			return refuse(
				fmt.Sprintf("is %s %d in the United States and %d %s elsewhere, and a guess could plan the wrong day",
					time.Month(day), month, day, time.Month(month)),
				fmt.Sprintf("write %04d-%02d-%02d or %04d-%02d-%02d", year, day, month, year, month, day))
		}
	} else {
		return refuse("is not a date", "write it as 2021-03-10, 20210310 or 10.3.2021")
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if t.Day() != day || int(t.Month()) != month {
		return refuse("is not a day of the calendar", "write it as year-month-day, such as 2021-03-10")
	}
	if year <= 1970 {
		return refuse("is too long ago for a timetable", "check the year")
	}
	return model.DateOf(t), nil
}

// atoi reads a few digits that a pattern has matched.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
