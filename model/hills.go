package model

// Height is a difference in height, in metres.
type Height int32

// Hills are the ups and downs of a trip or a deadhead. The zero value is a level road.
type Hills struct {
	Climb, Descent Height
	// Waypoints are, in order, the top of the hill on which a battery is likely to be emptiest, and the
	// foot of the one on which it is likely to be fullest. Where there is none, the start stands in.
	Waypoints [2]Waypoint
}

// Waypoint is a point on the way, with the climb and the descent up to it.
type Waypoint struct {
	Permille       int32 // of the length
	Climb, Descent Height
}

// Valid tells whether no figure is negative, or falls on the way.
func (h Hills) Valid() bool {
	var last Waypoint
	for _, w := range [...]Waypoint{h.Waypoints[0], h.Waypoints[1], {1000, h.Climb, h.Descent}} {
		if w.Permille < last.Permille || w.Climb < last.Climb || w.Descent < last.Descent {
			return false
		}
		last = w
	}
	return true
}
