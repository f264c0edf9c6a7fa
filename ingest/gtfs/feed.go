// Package gtfs opens a GTFS feed and streams its files.
package gtfs

import "errors"

// Feed is a source feed.
type Feed struct{}

// Open opens a zip file or a folder.
func Open(path string) (*Feed, error) { return nil, errors.ErrUnsupported }

// FromZip opens a zip archive held in memory.
func FromZip(data []byte) (*Feed, error) { return nil, errors.ErrUnsupported }

// Zip gives the feed as one archive that FromZip accepts.
func (f *Feed) Zip() ([]byte, error) { return nil, errors.ErrUnsupported }
