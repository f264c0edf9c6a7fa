package store

import (
	"slices"
	"testing"

	"github.com/turnus-planner/turnus/model"
)

// Whatever is accepted as deadheads must be the same after another round through the store.
func FuzzCells(f *testing.F) {
	for _, seed := range []string{"[]", "[[1,2,3],[4,5,1,-6]]", "[[1]]", "[[1,2,3,4,5]]", "[[,]"} {
		f.Add(seed)
	}
	scan := func(text string) (cells []model.Deadhead, err error) {
		err = cellsColumn{add: func(d model.Deadhead) { cells = append(cells, d) }}.Scan(text)
		return cells, err
	}
	f.Fuzz(func(t *testing.T, text string) {
		cells, err := scan(text)
		if err != nil {
			return
		}
		written := must(cellsColumn{count: len(cells), get: func(i int) model.Deadhead { return cells[i] }}.Value())
		if again, err := scan(written.(string)); err != nil || !slices.Equal(again, cells) {
			t.Errorf("%q gave %v, then %v, %v", text, cells, again, err)
		}
	})
}
