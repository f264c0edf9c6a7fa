// Package shareddata finds the real feeds and maps that tests read. They are other
// people's data and lie beside the checkout, not in it.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path is the location of a file below ../shared/data, seen from the module's root.
// If it is missing the test is skipped, or fails when CI is "true".
func Path(t testing.TB, name string) string {
	t.Helper()
	root, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for !exists(filepath.Join(root, "go.mod")) && root != filepath.Dir(root) {
		root = filepath.Dir(root)
	}
	path := filepath.Join(root, "..", "shared", "data", filepath.FromSlash(name))
	if !exists(path) {
		if os.Getenv("CI") == "true" {
			t.Fatalf("the real test data is missing: %s", path)
		}
		t.Skipf("needs the real test data at %s", path)
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
