package main

import (
	"bytes"
	"io/fs"
	"testing"

	"github.com/turnus-planner/turnus/internal/demo"
)

func TestCommittedFilesAreGenerated(t *testing.T) {
	files := generate()
	for name, want := range files {
		got, err := fs.ReadFile(demo.Files(), name)
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is not what the generator writes (%v); run go generate ./internal/demo", name, err)
		}
	}
	committed, err := fs.Glob(demo.Files(), "gtfs/*")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range committed {
		if files[name] == nil {
			t.Errorf("%s is not generated", name)
		}
	}
}
