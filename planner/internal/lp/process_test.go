//go:build unix

package lp_test

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/turnus-planner/turnus/planner/internal/lp"
	"github.com/turnus-planner/turnus/planner/internal/lp/lptest"
)

func TestKilledWorkerIsAnErrorThatKeepsTheIncumbent(t *testing.T) {
	s := start(t, marketSplit())
	r, err := s.Solve(t.Context(), lp.Options{Incumbent: func(lp.Result) { _ = s.Worker().Kill() }})
	if err == nil || !strings.Contains(err.Error(), "out of memory") || r.Values == nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestWorkerIgnoresSignalsMeantForTheParent(t *testing.T) {
	s := start(t, triangle(false))
	wantOptimum(t, s, lp.Options{}, 1.5)
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		if err := s.Worker().Signal(signal); err != nil {
			t.Fatal(err)
		}
		wantOptimum(t, s, lp.Options{}, 1.5)
	}
}

// The parent kills itself in the middle of an endless solve. It and its worker inherit
// one end of a pipe, so the other end reads nothing more once both have gone.
func TestWorkerDoesNotOutliveItsParent(t *testing.T) {
	const role = "TURNUS_TEST_DOOMED_PARENT"
	lptest.Need(t)
	if os.Getenv(role) != "" {
		killSelf := func(lp.Result) { _ = syscall.Kill(os.Getpid(), syscall.SIGKILL) }
		_, err := lp.Solve(context.Background(), marketSplit(), lp.Options{Incumbent: killSelf})
		t.Fatal("still alive:", err)
	}
	read, write, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer read.Close()
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env, parent.ExtraFiles = append(os.Environ(), role+"=1"), []*os.File{write}
	out, err := parent.CombinedOutput()
	write.Close()
	if err == nil || !strings.Contains(err.Error(), "killed") {
		t.Fatalf("the parent ended with %v: %s", err, out)
	}
	if _, err := io.ReadAll(read); err != nil {
		t.Fatal(err)
	}
}

func TestCompileFillsAnEmptyCache(t *testing.T) {
	lptest.Need(t)
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	if err := lp.Compile(t.Context()); err != nil {
		t.Fatal(err)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	if files, _ := filepath.Glob(filepath.Join(dir, "turnus", "*", "*")); len(files) == 0 {
		t.Error("the cache is empty")
	}
}
