package settings

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus"
)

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
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// configOf reads a scenario file's content, and flags of the forms --name, --name=value and --name value.
func configOf(content, flags string) (Config, error) {
	var given Source
	for _, flag := range strings.Split(" "+flags, " --")[1:] {
		name, value := flag, "true"
		if cut := strings.IndexAny(flag, " ="); cut >= 0 {
			name, value = flag[:cut], flag[cut+1:]
		}
		if last := len(given) - 1; last >= 0 && given[last].Name == name {
			given[last].Values = append(given[last].Values, value)
		} else {
			given = append(given, Assignment{Setting: LookUp(name), Values: []string{value}})
		}
	}
	file, err := Parse(filepath.Join("town", "s.toml"), []byte(content))
	if err != nil {
		return Config{}, err
	}
	return Given{File: file, Flags: given}.Config(turnus.Scenario{})
}
