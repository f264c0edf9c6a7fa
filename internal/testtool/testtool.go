// Package testtool finds other people's programs, with which tests check what turnus reads and writes.
package testtool

import (
	"os"
	"os/exec"
	"testing"
)

// Path is that of the first of these programs that is installed. Without any the test is skipped, or in CI fails.
func Path(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatalf("needs %s", names[0])
	}
	t.Skipf("needs %s", names[0])
	return ""
}
