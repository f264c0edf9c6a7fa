package network

import (
	"sync"

	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network/internal/graph"
)

// Paths holds the roads that the routed deadheads use, from which any of their lines can be
// drawn without the map. It knows places by their index in the matrix. The zero value holds none.
type Paths struct {
	mu    sync.Mutex
	atlas *graph.Atlas
	drawn map[[2]int][]model.Point
}

func (p *Paths) line(from, to int) []model.Point {
	if p == nil || p.atlas == nil {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	line, ok := p.drawn[[2]int{from, to}]
	if !ok {
		if p.drawn == nil {
			p.drawn = map[[2]int][]model.Point{}
		}
		line = p.atlas.Line(from, to)
		p.drawn[[2]int{from, to}] = line
	}
	return line
}

// MarshalBinary packs the paths for the store.
func (p *Paths) MarshalBinary() ([]byte, error) {
	if p == nil || p.atlas == nil {
		return []byte{}, nil
	}
	return p.atlas.MarshalBinary()
}

// UnmarshalBinary reads what MarshalBinary wrote.
func (p *Paths) UnmarshalBinary(data []byte) error {
	p.atlas, p.drawn = nil, nil
	if len(data) == 0 {
		return nil
	}
	var atlas graph.Atlas
	if err := atlas.UnmarshalBinary(data); err != nil {
		return err
	}
	p.atlas = &atlas
	return nil
}
