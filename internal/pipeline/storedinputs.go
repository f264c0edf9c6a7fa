package pipeline

import (
	"encoding/json"
	"errors"
	"io/fs"
	"slices"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/filestamp"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/store"
)

// inputsForSolving brings the first two stages up to date. Another build of turnus would read the files
// again, so if one is gone it goes on with what the stored plan was made from.
func (j *Job) inputsForSolving() error {
	stored, gone := j.planOfLostInput()
	if err := j.check(); err != nil {
		return err
	}
	err := InOrder(j.ReadInputs, j.BuildNetwork)
	if _, refused := errors.AsType[*model.InputError](err); !refused || gone == "" || j.Force {
		return err
	}
	j.Report.Notice(model.Notice{Code: codes.StoredInputs, Severity: model.Warning, File: gone,
		Message: "this input is gone, so solving goes on with the inputs as another version of turnus read them",
		Remedy:  "put it back to have them read again"})
	for stage, id := range inputsOf(stored) {
		if err := j.db.SetCurrent(j.Ctx, stage, id); err != nil {
			return err
		}
	}
	return j.loadInputs(stored)
}

func inputsOf(s store.Solution) map[store.Stage]store.Result {
	return map[store.Stage]store.Result{
		store.StageFeed: s.Feed, store.StageTables: s.Tables, store.StageNetwork: s.Network}
}

// planOfLostInput names an input that is gone, provided that the stored plan was made from the present
// input settings, and that no other input has changed since.
func (j *Job) planOfLostInput() (stored store.Solution, gone string) {
	paths := []string{j.Feed}
	for _, table := range j.Tables.Files() {
		paths = append(paths, *table.Path)
	}
	if j.hasMap() {
		paths = append(paths, j.Network.Roads)
	}
	paths = append(paths, j.Network.ElevationFiles()...)
	for _, path := range slices.DeleteFunc(paths, func(p string) bool { return p == "" }) {
		known, _, _ := j.db.Digest(absolute(path))
		if stamp, err := filestamp.Of(path, j.Out); errors.Is(err, fs.ErrNotExist) {
			gone = path
		} else if stamp != known {
			return stored, ""
		}
	}
	id, err := j.db.Current(store.StagePlan)
	if gone == "" || id == 0 || err != nil {
		return stored, ""
	}
	var was Scenario
	stored, err = j.db.Solution(id)
	if err != nil || json.Unmarshal([]byte(stored.Scenario), &was) != nil || was.inputSettings() != j.inputSettings() {
		return stored, ""
	}
	for stage, used := range inputsOf(stored) {
		if current, err := j.db.Current(stage); err != nil || current != used {
			return stored, ""
		}
	}
	return stored, gone
}

// inputSettings are the settings that the first two stages depend on.
func (s Scenario) inputSettings() string {
	s = s.withAbsolutePaths()
	inputs := Scenario{Feed: s.Feed, Service: s.Service, Tables: s.Tables, Network: s.Network}
	if s.Tables.Vehicles != "" {
		inputs.Bus = s.Bus.orTypical()
	}
	return jsonText(inputs)
}

// loadInputs takes from the store what a solution was made from.
func (j *Job) loadInputs(s store.Solution) (err error) {
	j.feed, j.tables = stageResult[store.Feed]{id: s.Feed}, stageResult[store.Tables]{id: s.Tables}
	j.network = stageResult[builtNetwork]{id: s.Network}
	j.feed.value, err = j.db.Feed(s.Feed)
	if err != nil {
		return err
	}
	j.tables.value, err = j.db.Tables(s.Tables)
	if err != nil {
		return err
	}
	j.network.value, err = j.loadNetwork(s.Network)
	if err != nil {
		return err
	}
	j.Report.Notice(j.stageNotices()...)
	return nil
}
