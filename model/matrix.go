package model

import (
	"math"
	"slices"
	"sync/atomic"
)

// Place is somewhere a bus can stand between activities: a terminal, a depot, or a
// charger with its own position. Stops, depots and chargers share one set of ids.
type Place struct {
	ID, Name string
	Point    Point
	Kind     PlaceKind
	Parent   string // a stop's station, if any
}

// PlaceKind says where a place's id comes from.
type PlaceKind string

// The kinds of place.
const (
	PlaceStop    PlaceKind = "stop"
	PlaceDepot   PlaceKind = "depot"
	PlaceCharger PlaceKind = "charger"
)

// Deadhead is a drive without passengers from one place to another.
type Deadhead struct {
	Time   Seconds
	Length Metres
	// Energy replaces that for the length and the hills when HasEnergy is set.
	Energy    WattHours
	HasEnergy bool
	Source    DeadheadSource
	Hills     Hills
}

// DeadheadSource says where a deadhead's figures come from.
type DeadheadSource uint8

// The sources of a deadhead, in the order in which they are asked.
const (
	SourceTable DeadheadSource = iota + 1
	SourceSamePlace
	SourceRoads
	SourceShapes
	SourceStraight
)

// String gives the name used in the store and the exports.
func (s DeadheadSource) String() string {
	names := [...]string{"unset", "table", "same-place", "roads", "shapes", "straight"}
	if int(s) >= len(names) {
		return names[0]
	}
	return names[s]
}

// Matrix holds a deadhead for every ordered pair of places. It need be neither
// symmetric nor obey the triangle inequality.
type Matrix struct {
	places []Place
	index  map[string]int
	cells  []cell
	hills  atomic.Pointer[[]hillCell] // nil while every deadhead is level
}

// cell is a Deadhead in half the space, since there is one for every pair.
type cell struct {
	time, length, energy int32
	hasEnergy            bool
	source               DeadheadSource
}

// hillCell is a Hills in half the space.
type hillCell [8]uint16

func packHills(h Hills) (c hillCell) {
	a, b := h.Waypoints[0], h.Waypoints[1]
	for k, figure := range [...]Height{
		h.Climb, h.Descent, Height(a.Permille), a.Climb, a.Descent, Height(b.Permille), b.Climb, b.Descent,
	} {
		c[k] = uint16(min(max(figure, 0), math.MaxUint16))
	}
	return c
}

func (c *hillCell) unpack() Hills {
	return Hills{Height(c[0]), Height(c[1]),
		[2]Waypoint{{int32(c[2]), Height(c[3]), Height(c[4])}, {int32(c[5]), Height(c[6]), Height(c[7])}}}
}

// HasHills tells whether any deadhead has been given a climb or a descent.
func (m *Matrix) HasHills() bool { return m.hills.Load() != nil }

// NewMatrix makes a matrix of zero deadheads between places with distinct ids.
func NewMatrix(places []Place) *Matrix {
	m := &Matrix{places: places, index: make(map[string]int, len(places)), cells: make([]cell, len(places)*len(places))}
	for i, p := range places {
		m.index[p.ID] = i
	}
	return m
}

// Places lists the places in index order. The caller must not change it.
func (m *Matrix) Places() []Place { return m.places }

// Index finds a place by its id.
func (m *Matrix) Index(id string) (int, bool) {
	i, ok := m.index[id]
	return i, ok
}

// At is the deadhead between the places with these indices.
func (m *Matrix) At(from, to int) Deadhead {
	c := m.cells[from*len(m.places)+to]
	d := Deadhead{Time: Seconds(c.time), Length: Metres(c.length), Energy: WattHours(c.energy), HasEnergy: c.hasEnergy,
		Source: c.source}
	if hills := m.hills.Load(); hills != nil {
		d.Hills = (*hills)[from*len(m.places)+to].unpack()
	}
	return d
}

// Between is the deadhead between the places with these ids, if both exist.
func (m *Matrix) Between(from, to string) (Deadhead, bool) {
	i, ok := m.index[from]
	j, ok2 := m.index[to]
	if !ok || !ok2 {
		return Deadhead{}, false
	}
	return m.At(i, j), true
}

// Set stores a deadhead. Figures beyond 32 bits, which no bus could drive, are cut to that.
// Different pairs may be set at the same time.
func (m *Matrix) Set(from, to int, d Deadhead) {
	cut := func(v int64) int32 { return int32(max(min(v, math.MaxInt32), math.MinInt32)) }
	m.cells[from*len(m.places)+to] = cell{
		cut(int64(d.Time)), cut(int64(d.Length)), cut(int64(d.Energy)), d.HasEnergy, d.Source,
	}
	if d.Hills != (Hills{}) && !m.HasHills() {
		m.hills.CompareAndSwap(nil, new(make([]hillCell, len(m.cells))))
	}
	if hills := m.hills.Load(); hills != nil {
		(*hills)[from*len(m.places)+to] = packHills(d.Hills)
	}
}

// StatesEnergy tells whether any deadhead has an energy of its own.
func (m *Matrix) StatesEnergy() bool {
	return slices.ContainsFunc(m.cells, func(c cell) bool { return c.hasEnergy })
}
