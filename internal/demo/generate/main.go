// Generate writes the feed and the map of Larchford, the made-up demo town, into the
// folder given as its argument. It writes the same bytes every time.
package main

import (
	"log"
	"os"
	"path/filepath"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generate FOLDER")
	}
	for name, data := range generate() {
		path := filepath.Join(os.Args[1], filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			log.Fatal(err)
		}
		if err := os.WriteFile(path, data, 0o644); err != nil {
			log.Fatal(err)
		}
	}
}

// generate gives the content of each file by its name.
func generate() map[string][]byte {
	t := newTown()
	files := writeFeed(t)
	files["roads.osm"] = writeMap(t)
	return files
}
