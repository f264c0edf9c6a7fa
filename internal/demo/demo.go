// Package demo holds Larchford, a made-up town: its feed, map, tables and scenario file.
// The feed and the map are written by ./generate; the rest is edited in place.
package demo

import (
	"embed"
	"io/fs"
	"path/filepath"

	"github.com/turnus-planner/turnus/internal/wholefile"
)

//go:generate go run ./generate town

// Scenario is the name, within Files, of the scenario that plans the town.
const Scenario = "scenario.toml"

//go:embed town
var embedded embed.FS

// Files is the town's folder. The paths in its scenario are relative to its root.
func Files() fs.FS {
	town, err := fs.Sub(embedded, "town")
	if err != nil {
		panic(err) // only for a malformed name
	}
	return town
}

// Unpack puts the town into a folder. Files that are there already are kept.
func Unpack(dir string) error {
	return fs.WalkDir(Files(), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(Files(), name)
		if err == nil {
			_, err = wholefile.WriteNew(filepath.Join(dir, filepath.FromSlash(name)), data)
		}
		return err
	})
}
