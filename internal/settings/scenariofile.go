package settings

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
	"golang.org/x/text/unicode/norm"
)

// largestScenario is in bytes. A scenario with every key and its comment has about 6,000.
const largestScenario = 256 << 10

// File is what a scenario file says.
type File struct {
	settings Source
	compare  Source // the lists under [compare]
}

// Keys are those at the top of the file.
func (f File) Keys() Source { return slices.Clone(f.settings) }

// Lists are those under [compare].
func (f File) Lists() Source { return slices.Clone(f.compare) }

func refuseFile(name string, line int, message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.BadScenarioFile, File: name, Line: line,
		Message: message, Remedy: remedy})
}

// Read reads a scenario file.
func Read(name string) (File, error) {
	if info, err := os.Stat(name); err == nil && info.IsDir() || strings.EqualFold(filepath.Ext(name), ".zip") {
		return File{}, refuseFile(name, 0, "this is not a scenario file",
			"if it is a feed, write --feed before it")
	}
	data, err := readSmallFile(name, "scenario")
	if err != nil {
		return File{}, err
	}
	return Parse(name, data)
}

// readSmallFile reads no more of a file than scenarioText accepts.
func readSmallFile(name, kind string) (data []byte, err error) {
	file, err := os.Open(name)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, largestScenario+1))
	}
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, refuseFile(name, 0, fault.Err.Error(), "check the name; `turnus init FEED` writes a "+kind+" file")
	}
	return data, nil
}

// decodeTOML gives a file's keys, and a reader that knows their lines.
func decodeTOML(name string, data []byte) (top map[string]tomlValue, r keyReader, err error) {
	text, err := scenarioText(name, data)
	if err != nil {
		return nil, r, err
	}
	if _, err := toml.Decode(text, &top); err != nil {
		line, message := 0, err.Error()
		if fault, ok := errors.AsType[toml.ParseError](err); ok {
			line, message = fault.Position.Line, fault.Message
		}
		return nil, r, refuseFile(name, line, message,
			`write each key once, as key = value, with text and durations in quotes ("3m") and decimals with a point`)
	}
	return top, keyReader{name: name, lines: strings.Split(text, "\n")}, nil
}

// keyName is a key as it is meant.
func keyName(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.Trim(key, "- ")), "_", "-")
}

// Parse reads the content of the file with this name. Paths in it are taken to be
// relative to the file.
func Parse(name string, data []byte) (File, error) {
	top, r, err := decodeTOML(name, data)
	if err != nil {
		return File{}, err
	}
	var file File
	if lists := top["compare"].table; lists != nil {
		delete(top, "compare")
		file.compare = r.assignments(lists, r.lineOf("compare", 0))
	}
	file.settings = r.assignments(top, 0)
	return file, r.faults.Err()
}

// keyReader matches a file's keys to settings.
type keyReader struct {
	name   string
	lines  []string
	faults model.Notices
}

// assignments reads the keys of a table that starts after the given line, in their order.
func (r *keyReader) assignments(table map[string]tomlValue, after int) (found Source) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		value, line := table[key], r.lineOf(key, after)
		fault := func(code model.Code, message, remedy string) {
			r.faults.Add(model.Notice{Code: code, Severity: model.Error, File: r.name, Line: line, Field: key,
				Message: message, Remedy: remedy})
		}
		name := keyName(key)
		s := LookUp(name)
		switch near := Nearest(name); {
		case value.table != nil && name != "route-layover":
			fault(codes.UnknownKey, fmt.Sprintf("there is no section [%s]", key),
				"put the keys at the top of the file; the only section is [compare]")
		case s == nil && near != "":
			fault(codes.UnknownKey, fmt.Sprintf("there is no key %q", key), "did you mean "+near+"?")
		case s == nil:
			fault(codes.UnknownKey, fmt.Sprintf("there is no key %q", key),
				"the keys are the flags of `turnus plan --help`")
		case found.Has(name):
			fault(codes.BadScenarioFile, name+" is given twice", "delete one")
		default:
			a := Assignment{s, value.texts, r.name, line}
			if name == "route-group" && value.flat {
				a.Values = oneGroup(a.Values)
			}
			for i, text := range a.Values {
				text = strings.TrimSpace(text)
				if s.IsPath(text) {
					a.Values[i] = resolve(filepath.Dir(r.name), text)
				}
			}
			found = append(found, a)
		}
	}
	slices.SortStableFunc(found, func(a, b Assignment) int { return a.line - b.line })
	return found
}

// oneGroup reads ["1", "2"] as one group of routes, and ["1,2", "3,4"] as two.
func oneGroup(values []string) []string {
	if slices.ContainsFunc(values, func(v string) bool { return strings.Contains(v, ",") }) {
		return values
	}
	return []string{strings.Join(values, ",")}
}

// lineOf finds a key's line, which the TOML library keeps to itself. It is 0 if not found.
func (r *keyReader) lineOf(key string, after int) int {
	for i := after; i < len(r.lines); i++ {
		rest, ok := strings.CutPrefix(strings.TrimLeft(r.lines[i], " \t[\"'"), key)
		rest = strings.TrimLeft(rest, " \t\"'")
		if ok && strings.IndexAny(rest, "=].") == 0 {
			return i + 1
		}
	}
	return 0
}

var driveLetter = regexp.MustCompile(`^[A-Za-z]:[\\/]`)

// resolve finds a path that stands in a file in dir. A file that was written on Windows
// works elsewhere too.
func resolve(dir, name string) string {
	if driveLetter.MatchString(name) {
		return name
	}
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if rest, ok := strings.CutPrefix(name, "~"+string(filepath.Separator)); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(name) {
		dir = ""
	}
	// macOS stores an accent apart from its letter, and other systems tell the two forms apart.
	for _, form := range []string{name, norm.NFC.String(name), norm.NFD.String(name)} {
		if _, err := os.Stat(filepath.Join(dir, form)); err == nil {
			return filepath.Join(dir, form)
		}
	}
	return filepath.Join(dir, name)
}

// tomlValue is a TOML value as the texts that the same flag would have been given.
type tomlValue struct {
	texts []string
	flat  bool                 // it holds no list within a list
	table map[string]tomlValue // set if it is a table
}

// UnmarshalTOML joins an inner list with commas, and spells a table's entries key=value.
func (v *tomlValue) UnmarshalTOML(data any) error {
	inner := func(data any) (item tomlValue) {
		_ = item.UnmarshalTOML(data) // it never fails
		return item
	}
	v.flat = true
	switch data := data.(type) {
	case []any:
		for _, item := range data {
			_, nested := item.([]any)
			v.texts, v.flat = append(v.texts, strings.Join(inner(item).texts, ",")), v.flat && !nested
		}
	case map[string]any:
		v.table = map[string]tomlValue{}
		for _, key := range slices.Sorted(maps.Keys(data)) {
			v.table[key] = inner(data[key])
			v.texts = append(v.texts, key+"="+strings.Join(v.table[key].texts, ","))
		}
	case time.Time:
		layout := time.DateOnly
		if data.Year() == 0 {
			layout = time.TimeOnly
		}
		v.texts = []string{data.Format(layout)}
	case float64:
		v.texts = []string{strconv.FormatFloat(data, 'f', -1, 64)}
	default:
		v.texts = []string{fmt.Sprint(data)}
	}
	return nil
}
