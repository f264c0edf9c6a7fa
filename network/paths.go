package network

// Paths holds the lines of the routed deadheads. The zero value holds none.
type Paths struct{}

// MarshalBinary packs the paths for the store.
func (p *Paths) MarshalBinary() ([]byte, error) { return []byte{}, nil }

// UnmarshalBinary reads what MarshalBinary wrote.
func (p *Paths) UnmarshalBinary(data []byte) error { return nil }
