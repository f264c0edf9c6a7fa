// Package lptest helps tests that need HiGHS.
package lptest

import (
	"os"
	"testing"

	"github.com/turnus-planner/turnus/planner/internal/lp"
)

// Need skips the test in a build without HiGHS. Under make, it fails the test instead.
func Need(t testing.TB) {
	t.Helper()
	if lp.Available() {
		return
	}
	if os.Getenv("TURNUS_REQUIRE_HIGHS") != "" {
		t.Fatal(lp.ErrUnavailable)
	}
	t.Skip("needs HiGHS; run `make test`")
}
