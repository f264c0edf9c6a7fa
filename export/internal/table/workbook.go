package table

import (
	"context"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/turnus-planner/turnus/model"
)

const (
	sheetRows   = excelize.TotalRows - 1 // below the header
	widthSample = 200                    // rows that decide a column's width; reading all would format each cell twice
	widestCell  = 44                     // characters; a long sentence must not push the figures off the screen
	cellPadding = 3                      // characters; bold text and capitals are wider than Excel's unit, a digit
)

// workbook is a file with the styles that its sheets use.
type workbook struct {
	*excelize.File
	header, clock, money int
}

// WriteWorkbook writes one sheet for each table, and more where one cannot hold its rows.
// Text goes into cells of type string, which are never evaluated.
func WriteWorkbook(ctx context.Context, w io.Writer, tables []Table) error {
	book := workbook{File: excelize.NewFile()}
	defer book.Close()
	if err := book.addStyles(); err != nil {
		return err
	}
	if err := book.SetSheetName(book.GetSheetName(0), tables[0].Name); err != nil {
		return err
	}
	for _, t := range tables {
		for first := 0; first == 0 || first < t.Rows; first += sheetRows {
			name := t.Name
			if first > 0 {
				name = fmt.Sprintf("%s %d", t.Name, first/sheetRows+1)
			}
			if err := book.addSheet(ctx, name, t, first, min(t.Rows, first+sheetRows)); err != nil {
				return fmt.Errorf("sheet %s: %w", name, err)
			}
		}
	}
	return book.Write(w)
}

func (b *workbook) addStyles() (err error) {
	b.header, err = b.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true, Color: "FFFFFF"},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"14324F"}},
	})
	if err != nil {
		return err
	}
	const thousandsApart = 3
	if b.money, err = b.NewStyle(&excelize.Style{NumFmt: thousandsApart}); err != nil {
		return err
	}
	pastMidnight := "[hh]:mm:ss"
	b.clock, err = b.NewStyle(&excelize.Style{CustomNumFmt: &pastMidnight,
		Alignment: &excelize.Alignment{Horizontal: "right"}})
	return err
}

func (b *workbook) addSheet(ctx context.Context, name string, t Table, first, end int) error {
	if _, err := b.NewSheet(name); err != nil {
		return err
	}
	sheet, err := b.NewStreamWriter(name)
	if err != nil {
		return err
	}
	cells := make([]any, len(t.Columns))
	for i, c := range t.Columns {
		cells[i] = excelize.Cell{StyleID: b.header, Value: c.Name}
		if err := sheet.SetColWidth(i+1, i+1, width(c, t.Rows)); err != nil {
			return err
		}
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := sheet.SetPanes(frozenHeader); err != nil {
		return err
	}
	if err := sheet.SetRow("A1", cells); err != nil {
		return err
	}
	for row := first; row < end; row++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.fill(cells, t, row)
		if err := sheet.SetRow(fmt.Sprintf("A%d", row-first+2), cells); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

func (b *workbook) fill(cells []any, t Table, row int) {
	for i, c := range t.Columns {
		switch {
		case c.Missing(row):
			cells[i] = nil
		case c.Kind.IsText():
			cells[i] = c.Text(row)
		case c.Formula != nil || c.Unrounded:
			cells[i] = b.calculated(c, row)
		case c.Kind != KindTime:
			cells[i] = Round(c.Number(row))
		case c.Number(row) < 0: // Excel shows a negative time as ####
			cells[i] = excelize.Cell{StyleID: b.clock, Value: c.Format(row)}
		default:
			cells[i] = excelize.Cell{StyleID: b.clock, Value: c.Number(row) / float64(model.FullDay)}
		}
	}
}

func (b *workbook) calculated(c Column, row int) excelize.Cell {
	cell := excelize.Cell{Value: c.Number(row)}
	if c.Formula != nil {
		cell.Formula = c.Formula(row)
	}
	if c.Money {
		cell.StyleID = b.money
	}
	return cell
}

func width(c Column, rows int) float64 {
	widest := utf8.RuneCountInString(c.Name)
	for row := range min(rows, widthSample) {
		widest = max(widest, utf8.RuneCountInString(c.Format(row)))
	}
	return float64(min(widest, widestCell) + cellPadding)
}
