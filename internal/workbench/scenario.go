package workbench

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/records"
	"github.com/turnus-planner/turnus/internal/text/values"
	"github.com/turnus-planner/turnus/model"
)

const scenarioSuffix = ".toml"

// editedFiles are the settings whose files the workbench changes.
var editedFiles = []string{"depots", "chargers", "tariff", "locks", "prices"}

// largestEdited is in bytes. It holds the locks of every block of a large city.
const largestEdited = 32 << 20

var (
	// plainName is one that any system takes for a file's, and no command for a flag.
	plainName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN _.()+-]{0,99}$`)
	// namesFeed tells a scenario from prices and other TOML files.
	namesFeed = regexp.MustCompile(`(?im)(^|\r)\s*["']?feed["']?[\s\x{a0}]*=`)
)

// scenario is a file at the top of the project.
type scenario struct {
	*project
	name  string
	text  []byte
	file  settings.File
	fault error // of its syntax or its keys
}

func (sc *scenario) fileName() string { return sc.name + scenarioSuffix }

// readSmall reads a file that the workbench may have to change.
func (p *project) readSmall(name string) ([]byte, error) {
	if info, err := p.root.Stat(filepath.FromSlash(name)); err != nil || !info.Mode().IsRegular() ||
		info.Size() > largestEdited {
		return nil, cmp.Or(err, fs.ErrInvalid)
	}
	return p.root.ReadFile(filepath.FromSlash(name))
}

func (p *project) scenario(name string) (*scenario, error) {
	if !plainName.MatchString(name) {
		return nil, notFound("scenario", name)
	}
	text, err := p.readSmall(name + scenarioSuffix)
	if err != nil || !namesFeed.Match(records.UnwrapBytes(text)) {
		return nil, notFound("scenario", name)
	}
	return p.parse(name, text), nil
}

func (p *project) parse(name string, text []byte) *scenario {
	sc := &scenario{project: p, name: name, text: text}
	sc.file, sc.fault = settings.Parse(p.absolute(sc.fileName()), text)
	return sc
}

func (p *project) scenarios() (all []*scenario) {
	entries, _ := fs.ReadDir(p.root.FS(), ".")
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), scenarioSuffix); ok {
			if sc, err := p.scenario(name); err == nil {
				all = append(all, sc)
			}
		}
	}
	return all
}

func (s *Server) scenarioOf(r *http.Request) (*scenario, error) {
	return s.project.scenario(r.PathValue("scenario"))
}

// values are the texts of the keys that the file has, with paths as seen from the project.
func (sc *scenario) values() map[string][]string {
	all := map[string][]string{}
	for _, a := range sc.file.Keys() {
		all[a.Name] = []string{}
		for _, text := range a.Values {
			if a.IsPath(text) {
				text = sc.relative(text)
			}
			all[a.Name] = append(all[a.Name], text)
		}
	}
	return all
}

func (sc *scenario) value(key string) string { return strings.Join(sc.values()[key], ",") }

// out is the folder of the outputs, as a command that is run in the project has it.
func (sc *scenario) out() string { return cmp.Or(sc.value("out"), turnus.DefaultOut) }

// revision changes with the scenario's file, and with those of its files that the workbench changes.
func (sc *scenario) revision() string {
	hash := sha256.New()
	hash.Write(sc.text)
	for _, key := range editedFiles {
		data, _ := sc.readSmall(sc.value(key))
		_, _ = io.WriteString(hash, fmt.Sprint(key, len(data)))
		hash.Write(data)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}

// given is the file with some flags, none of whose paths leaves the project.
func (sc *scenario) given(flags map[string][]string) (settings.Given, error) {
	given := settings.Given{FileName: sc.absolute(sc.fileName()), File: sc.file}
	for _, name := range slices.Sorted(maps.Keys(flags)) {
		setting, err := settings.Named(name)
		if err != nil {
			return given, err
		}
		a := settings.Assignment{Setting: setting, Values: slices.Clone(flags[name])}
		for k, text := range a.Values {
			if text = strings.TrimSpace(text); a.IsPath(text) && !filepath.IsAbs(text) {
				a.Values[k] = sc.absolute(text)
			}
		}
		given.Flags = append(given.Flags, a)
	}
	faults := []error{sc.fault, sc.confine(sc.absolute(sc.out()))}
	for _, a := range slices.Concat(sc.file.Keys(), sc.file.Lists(), given.Flags) {
		faults = append(faults, sc.confineValues(a))
	}
	return given, cmp.Or(faults...)
}

func (p *project) confineValues(a settings.Assignment) (err error) {
	for _, text := range a.Values {
		paths := []string{strings.TrimSpace(text)}
		if a.Many { // one value may be a list
			paths = append(paths, values.List(strings.ReplaceAll(text, "\n", ","))...)
		}
		for _, path := range paths {
			if a.IsPath(path) {
				err = cmp.Or(err, p.confine(path))
			}
		}
	}
	return err
}

// config is what a command would be given.
func (sc *scenario) config() (settings.Config, error) {
	given, err := sc.given(nil)
	if err != nil {
		return settings.Config{}, err
	}
	c, err := given.Config(turnus.Scenario{})
	c.Out = sc.absolute(sc.out())
	return c, err
}

// with is the scenario with other values for some keys, or without those that have none. It is refused only for faults
// of these keys, so that others can be mended one by one.
func (sc *scenario) with(changes map[string][]string) (*scenario, error) {
	literals := map[string]string{}
	for name, texts := range changes {
		setting, err := settings.Named(name)
		if err != nil {
			return nil, err
		}
		if literals[name] = setting.TOML(texts); len(texts) > 0 {
			for _, rival := range settings.Rivals(name) {
				if changes[rival] == nil {
					literals[rival] = ""
				}
			}
		}
	}
	text, err := settings.Rewrite(sc.fileName(), sc.text, literals)
	if err != nil {
		return nil, err
	}
	next := sc.parse(sc.name, text)
	if next.value("feed") == "" {
		return nil, settings.Refuse("a scenario needs a feed", "choose another in its place")
	}
	changed := slices.DeleteFunc(next.file.Keys(), func(a settings.Assignment) bool { return changes[a.Name] == nil })
	for _, a := range changed {
		if err := sc.confineValues(a); err != nil {
			return nil, err
		}
	}
	return next, changed.ApplyTo(new(settings.Config))
}

func (sc *scenario) save() error { return sc.write(sc.fileName(), sc.text) }

// ownFile is where the scenario may write the table or the prices of a setting: in the present file if that may be
// rewritten and is no other scenario's or an output, and otherwise in a new one.
func (sc *scenario) ownFile(key, suffix string, rewritable bool) string {
	name := sc.value(key)
	uses := func(other *scenario) bool {
		out := other.out()
		return other.name != sc.name && other.value(key) == name || out != "." && strings.HasPrefix(name, out+"/")
	}
	if name != "" && rewritable && sc.holds(sc.absolute(name)) && !slices.ContainsFunc(sc.scenarios(), uses) {
		return name
	}
	return sc.freeName(sc.fileFor(key, suffix), nil)
}

// fileFor names a new file of the scenario. Those of the first have the names that init gives.
func (sc *scenario) fileFor(stem, suffix string) string {
	if sc.fileName() == settings.DefaultFile {
		return stem + suffix
	}
	return stem + "-" + strings.NewReplacer(".", "-", " ", "-").Replace(sc.name) + suffix
}

// saveFile writes the file of a setting, and then points the scenario to it. Without data it has none.
func (sc *scenario) saveFile(key, name string, data []byte) (next *scenario, err error) {
	names := []string{}
	if data != nil {
		if err := sc.write(name, data); err != nil || name == sc.value(key) {
			return sc, err
		}
		names = []string{name}
	}
	if next, err = sc.with(map[string][]string{key: names}); err != nil {
		return nil, err
	}
	return next, next.save()
}

// faultsOf gives any error as notices.
func (p *project) faultsOf(err error) []model.Notice {
	if _, ok := errors.AsType[*model.InputError](err); err != nil && !ok {
		return []model.Notice{{Severity: model.Error, Message: p.shorten(err.Error())}}
	}
	return p.shortened(noticesOf(err))
}
