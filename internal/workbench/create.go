package workbench

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"path"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/export"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/demo"
	"github.com/turnus-planner/turnus/internal/settings"
)

// newScenario has one of Feed, Demo and Copy.
type newScenario struct {
	Name   string `json:"name" doc:"by default scenario, with a number if that is taken"`
	Feed   string `json:"feed" doc:"a file of the project, for which depots and chargers are guessed as by init"`
	Demo   bool   `json:"demo"`
	Copy   string `json:"copy" doc:"the name of a scenario"`
	Design bool   `json:"design" doc:"the copy gets the buses and chargers of that scenario's design"`
}

func (s *Server) createScenario(r *http.Request, in newScenario) (state *scenarioState, err error) {
	s.changing.Lock()
	defer s.changing.Unlock()
	p := s.project
	name := cmp.Or(strings.TrimSpace(in.Name), strings.TrimSuffix(p.freeName(settings.DefaultFile, nil),
		scenarioSuffix))
	if !plainName.MatchString(name) {
		return nil, settings.Refuse(fmt.Sprintf("%.100q cannot be the name of a file", name),
			"use up to 100 letters, digits, spaces and hyphens")
	} else if exists(p.absolute(name + scenarioSuffix)) {
		return nil, refusal(http.StatusConflict, codes.ChangedMeanwhile, name+scenarioSuffix+" exists already",
			"choose another name")
	}
	d := &draft{scenario: &scenario{project: p, name: name}, changes: map[string][]string{}}
	switch {
	case in.Feed != "":
		err = d.fromFeed(r, in.Feed)
	case in.Demo:
		err = d.fromDemo()
	case in.Copy != "":
		err = d.fromCopy(in.Copy, in.Design)
	default:
		err = settings.Refuse("a scenario has to start from something", "give feed, demo or copy")
	}
	if err != nil {
		return nil, err
	}
	taken := func(out string) bool {
		return slices.ContainsFunc(p.scenarios(), func(other *scenario) bool { return other.out() == out })
	}
	d.changes["out"] = []string{p.freeName(d.fileFor("out", ""), func(out string) bool { return !taken(out) })}
	sc, err := d.with(d.changes)
	if err != nil {
		return nil, err
	}
	return sc.state(), sc.save()
}

// draft is a new scenario whose file has not been written yet.
type draft struct {
	*scenario
	changes map[string][]string
}

// addFile writes a new file, and gives it to a setting.
func (d *draft) addFile(key, suffix string, data []byte) error {
	name := d.freeName(d.fileFor(key, suffix), nil)
	d.changes[key] = []string{name}
	return d.write(name, data)
}

func (d *draft) fromFeed(r *http.Request, name string) error {
	if err := d.confine(d.absolute(name)); err != nil {
		return err
	}
	feed, err := gtfs.Open(d.absolute(name))
	if err != nil {
		return err
	}
	tt, _, err := ingest.ReadFeed(r.Context(), feed, ingest.FeedOptions{}) // the feed's own page has the notices
	if err != nil {
		return err
	}
	for _, file := range settings.StarterFiles(tt, name, ingest.FeedOptions{}) {
		key, _, _ := strings.Cut(file.Name, ".")
		if file.Name == settings.DefaultFile {
			d.text = file.Data
		} else if slices.Contains(editedFiles, key) {
			err = cmp.Or(err, d.addFile(key, path.Ext(file.Name), file.Data))
		}
	}
	return err
}

func (d *draft) fromDemo() (err error) {
	town := d.freeName("town", nil)
	if err := demo.Unpack(d.absolute(town)); err != nil {
		return err
	}
	if d.text, err = fs.ReadFile(demo.Files(), demo.Scenario); err != nil {
		return err
	}
	return d.movePaths(town)
}

// movePaths is for a text that stands in another folder of the project.
func (d *draft) movePaths(folder string) error {
	file, err := settings.Parse(d.absolute(path.Join(folder, settings.DefaultFile)), d.text)
	for name, texts := range (&scenario{project: d.project, file: file}).values() {
		if slices.ContainsFunc(texts, settings.LookUp(name).IsPath) {
			d.changes[name] = texts
		}
	}
	return err
}

func (d *draft) fromCopy(name string, designed bool) error {
	source, err := d.project.scenario(name)
	if err != nil {
		return err
	}
	d.text = source.text
	copied, files := editedFiles, source.values()
	if designed {
		folder := path.Join(source.out(), "design")
		if d.text, err = d.readSmall(path.Join(folder, export.DesignedScenario)); err != nil {
			return settings.Refuse(name+" has no design", "run design first")
		}
		_, d.text, _ = bytes.Cut(d.text, []byte("\n")) // its heading is about the folder
		if err := d.movePaths(folder); err != nil {
			return err
		}
		copied, files = append(slices.Clone(editedFiles), "vehicles", "start-blocks"), maps.Clone(d.changes)
	}
	for _, key := range copied {
		name := strings.Join(files[key], ",")
		if data, err := d.readSmall(name); err == nil && d.holds(d.absolute(name)) {
			if err := d.addFile(key, path.Ext(name), data); err != nil {
				return err
			}
		}
	}
	return nil
}
