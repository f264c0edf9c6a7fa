package store

import (
	"database/sql/driver"
	"errors"
	"strconv"
	"strings"

	"github.com/turnus-planner/turnus/model"
)

// figuresOf points to those of some hills, in the order in which they are stored.
func figuresOf(h *model.Hills) [8]*int32 {
	a, b := &h.Waypoints[0], &h.Waypoints[1]
	return [...]*int32{(*int32)(&h.Climb), (*int32)(&h.Descent), &a.Permille, (*int32)(&a.Climb), (*int32)(&a.Descent),
		&b.Permille, (*int32)(&b.Climb), (*int32)(&b.Descent)}
}

// appendHills writes a JSON array: empty for a level road, and without the waypoints if there are none.
func appendHills(text []byte, h model.Hills) []byte {
	figures := figuresOf(&h)
	count := len(figures)
	if h == (model.Hills{}) {
		count = 0
	} else if h.Waypoints == [2]model.Waypoint{} {
		count = 2
	}
	text = append(text, '[')
	for k, figure := range figures[:count] {
		if k > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendInt(text, int64(*figure), 10)
	}
	return append(text, ']')
}

var errHills = errors.New("not a list of hills")

// parseHills reads what stands between the brackets.
func parseHills(text string) (h model.Hills, err error) {
	for _, figure := range figuresOf(&h) {
		if text == "" {
			break
		}
		var digits string
		digits, text, _ = strings.Cut(text, ",")
		n, err := strconv.ParseInt(digits, 10, 32)
		if err != nil {
			return h, errHills
		}
		*figure = int32(n)
	}
	if text != "" || !h.Valid() {
		return h, errHills
	}
	return h, nil
}

// hillsColumn keeps the hills of a pattern.
type hillsColumn struct{ hills *model.Hills }

func (c hillsColumn) Value() (driver.Value, error) { return string(appendHills(nil, *c.hills)), nil }

func (c hillsColumn) Scan(src any) (err error) {
	text, _ := src.(string)
	*c.hills, err = parseHills(strings.Trim(text, "[]"))
	return err
}

// rowHillsColumn keeps those of the deadheads from one place. It must be read after that place and its cells.
type rowHillsColumn struct {
	matrix *model.Matrix
	from   *int
}

func (c rowHillsColumn) Value() (driver.Value, error) {
	text := []byte{'['}
	for to := 0; c.matrix.HasHills() && to < len(c.matrix.Places()); to++ {
		if to > 0 {
			text = append(text, ',')
		}
		text = appendHills(text, c.matrix.At(*c.from, to).Hills)
	}
	return string(append(text, ']')), nil
}

func (c rowHillsColumn) Scan(src any) error {
	text, _ := src.(string)
	if text == "[]" {
		return nil
	}
	cells, size := strings.Split(strings.TrimSuffix(strings.TrimPrefix(text, "[["), "]]"), "],["),
		len(c.matrix.Places())
	if len(cells) != size || *c.from < 0 || *c.from >= size {
		return errHills
	}
	for to, cell := range cells {
		var err error
		d := c.matrix.At(*c.from, to)
		if d.Hills, err = parseHills(cell); err != nil {
			return err
		}
		c.matrix.Set(*c.from, to, d)
	}
	return nil
}
