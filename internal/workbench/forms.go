package workbench

import (
	"cmp"
	"io/fs"
	"net/http"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/internal/ranges"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

type projectState struct {
	Folder      string   `json:"folder"`
	Version     string   `json:"version"`
	Scenarios   []string `json:"scenarios"`
	Files       []string `json:"files" doc:"those at the top of the folder that may be inputs"`
	MaxUploadMB int      `json:"max_upload_mb"`
	Tiles       string   `json:"tiles"`
	TilesCredit string   `json:"tiles_credit"`
}

func (s *Server) getProject(*http.Request, nothing) (projectState, error) {
	state := projectState{s.project.dir, turnus.Version, []string{}, []string{}, s.options.MaxUploadMB, s.options.Tiles,
		s.options.TilesCredit}
	for _, sc := range s.project.scenarios() {
		state.Scenarios = append(state.Scenarios, sc.name)
	}
	entries, err := fs.ReadDir(s.project.root.FS(), ".")
	for _, entry := range entries {
		name := entry.Name()
		if isInput(name) && !slices.Contains(state.Scenarios, strings.TrimSuffix(name, scenarioSuffix)) {
			state.Files = append(state.Files, name)
		}
	}
	return state, err
}

type forms struct {
	Settings []fieldGroup `json:"settings"`
	Prices   []fieldGroup `json:"prices"`
}

type fieldGroup struct {
	Title  string  `json:"title"`
	Fields []field `json:"fields"`
}

type field struct {
	Name    string   `json:"name" doc:"the flag, and the key of the file"`
	Kind    string   `json:"kind" doc:"switch, file, choice or text"`
	Many    bool     `json:"many" doc:"it takes a list"`
	Help    string   `json:"help"`
	Example string   `json:"example"`
	Range   string   `json:"range,omitempty"`
	Choices []string `json:"choices,omitempty"`
}

// rangeText leaves out an upper end that is only there to catch slips in typing.
func rangeText(r ranges.Range) string {
	if r.Most >= 1e5 {
		return strings.TrimSpace(words.Figure(r.Least)+" "+r.Unit) + " up"
	}
	return strings.Replace(r.String(), " %", "%", 1)
}

func getForms(*http.Request, nothing) (f forms, _ error) {
	for _, g := range settings.Groups {
		group := fieldGroup{Title: g.Title}
		for _, s := range g.Settings {
			own := field{Name: s.Name, Kind: "text", Many: s.Many, Help: s.Help, Choices: s.Choices,
				Example: strings.NewReplacer("], [", "; ", `"`, "", "[", "", "]", "").Replace(s.Example)}
			if s.Range != nil {
				own.Range = rangeText(*s.Range)
			}
			switch {
			case s.Arg == "":
				own.Kind = "switch"
			case s.Path:
				own.Kind = "file"
			case len(s.Choices) > 1:
				own.Kind = "choice"
			}
			group.Fields = append(group.Fields, own)
		}
		f.Settings = append(f.Settings, group)
	}
	for _, k := range economics.Keys() {
		if k.Heading != "" {
			f.Prices = append(f.Prices, fieldGroup{Title: k.Heading})
		}
		group := &f.Prices[len(f.Prices)-1]
		group.Fields = append(group.Fields,
			field{Name: k.Key, Kind: "text", Help: k.Help, Example: words.Figure(k.Example), Range: rangeText(k.Range)})
	}
	f.Prices[0].Fields = append(f.Prices[0].Fields,
		field{Name: "currency", Kind: "text", Help: "in which these prices are", Example: economics.ExampleCurrency})
	return f, nil
}

type scenarioState struct {
	Name     string              `json:"name"`
	Revision string              `json:"revision"`
	Out      string              `json:"out" doc:"the folder of its outputs"`
	Settings map[string][]string `json:"settings" doc:"the values of the keys that its file has"`
	Prices   map[string]string   `json:"prices"`
	Examples string              `json:"example_prices" doc:"which prices are still examples, in words"`
	Faults   []model.Notice      `json:"faults"`
}

func (sc *scenario) state() *scenarioState {
	c, err := sc.config()
	prices := economics.OrExamples(c.Prices)
	state := &scenarioState{sc.name, sc.revision(), sc.out(), sc.values(),
		map[string]string{"currency": prices.Currency},
		economics.Provenance(prices), sc.faultsOf(err)}
	for _, k := range economics.Keys() {
		state.Prices[k.Key] = words.Figure(*k.Of(&prices))
	}
	return state
}

func (s *Server) getScenario(r *http.Request, _ nothing) (*scenarioState, error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return nil, err
	}
	return sc.state(), nil
}

// change lets one request at a time change a scenario, if that is as the request has last seen it.
func change[Out any](s *Server, r *http.Request, do func(*scenario) (Out, error)) (out Out, err error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	sc, err := s.scenarioOf(r)
	if err == nil {
		err = checkRevision(r, sc.revision())
	}
	if err != nil {
		return out, err
	}
	return do(sc)
}

type scenarioChanges struct {
	Settings map[string][]string `json:"settings" doc:"values as flags take them; an empty list takes a key back"`
	Prices   map[string]string   `json:"prices" doc:"an empty text brings back the example"`
}

func (s *Server) patchScenario(r *http.Request, in scenarioChanges) (*scenarioState, error) {
	return change(s, r, func(sc *scenario) (*scenarioState, error) {
		next, err := sc.with(in.Settings)
		if err == nil && len(in.Prices) > 0 {
			next, err = next.withPrices(in.Prices)
		}
		if err != nil {
			return nil, err
		}
		return next.state(), next.save()
	})
}

func (sc *scenario) withPrices(changes map[string]string) (*scenario, error) {
	text, err := economics.Template(), error(nil)
	name := cmp.Or(sc.value("prices"), "prices.toml")
	if sc.value("prices") != "" {
		text, err = sc.readSmall(name)
	}
	literals := map[string]string{}
	for key, value := range changes {
		if key != "currency" && !slices.ContainsFunc(economics.Keys(),
			func(k economics.Price) bool { return k.Key == key }) {
			return nil, notFound("price", key)
		}
		if literals[key] = ""; value != "" {
			literals[key] = settings.Literal(value)
		}
	}
	if err == nil {
		text, err = settings.Rewrite(name, text, literals)
	}
	if err == nil {
		_, err = settings.ParsePrices(name, text)
	}
	if err != nil {
		return nil, err
	}
	return sc.saveFile("prices", sc.ownFile("prices", scenarioSuffix, true), text)
}

func (s *Server) removeScenario(r *http.Request, _ nothing) (projectState, error) {
	return change(s, r, func(sc *scenario) (projectState, error) {
		s.mu.Lock()
		delete(s.plans, sc.name)
		s.mu.Unlock()
		aside := sc.freeName(sc.fileName()+".removed", nil)
		if err := sc.root.Rename(sc.fileName(), filepath.FromSlash(aside)); err != nil {
			return projectState{}, err
		}
		return s.getProject(r, nothing{})
	})
}
