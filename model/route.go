package model

import "cmp"

// Name is what passengers call a route.
func (r Route) Name() string { return cmp.Or(r.ShortName, r.LongName, r.ID) }
