package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/demo"
)

// asProgram makes the test binary behave as turnus, for tests that need a process to signal.
const asProgram = "TURNUS_TEST_AS_PROGRAM"

// toCrash, as the value of asProgram, makes a goroutine panic once standard input is closed.
const toCrash = "crash"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) == toCrash {
		go func() { panic(must(io.ReadAll(os.Stdin))) }()
	}
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.4000s", part, text)
		}
	}
}

// quick ends a search by count, after little work.
const quick = " --method search --iterations 20000 --threads 1"

// expect runs a command line, split at spaces, and gives what it printed on both streams.
func expect(t *testing.T, status int, line string) string {
	t.Helper()
	var printed bytes.Buffer
	if got := run(t.Context(), strings.Fields(line), &printed, &printed); got != status {
		t.Fatalf("turnus %s: exit status %d, want %d\n%s", line, got, status, printed.String())
	}
	return printed.String()
}

func process(t *testing.T, line string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), must(os.Executable()), strings.Fields(line)...)
	command.Env = append(os.Environ(), asProgram+"=1")
	return command
}

// inTown moves the test into a folder with the demo's input files.
func inTown(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	same(t, demo.Unpack("."), nil)
}

func write(t *testing.T, name, content string) {
	t.Helper()
	same(t, os.MkdirAll(filepath.Dir(name), 0o777), nil)
	same(t, os.WriteFile(name, []byte(content), 0o666), nil)
}

func read(name string) string { return string(must(os.ReadFile(name))) }

// rowsOf reads a CSV file by its header.
func rowsOf(name string) (rows []map[string]string) {
	records := must(csv.NewReader(strings.NewReader(strings.TrimPrefix(read(name), "\ufeff"))).ReadAll())
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// figures are the parts of summary.json and audit.json that tests look at.
type figures struct {
	Trips, Buses         int
	LowerBound           int `json:"lower_bound"`
	Feasible, Infeasible int
	Stopped              string
}

func figuresOf(t *testing.T, name string) (f figures) {
	t.Helper()
	same(t, json.Unmarshal([]byte(read(name)), &f), nil)
	return f
}

// outputsIn gives the content of every file in a folder but the store.
func outputsIn(dir string) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && entry.Name() != "plan.sqlite" {
			files[name] = read(name)
		}
		return err
	})
	return must(files, err)
}
