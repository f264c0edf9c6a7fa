package pipeline

import (
	"fmt"
	"time"

	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/ingest/gtfs"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/store"
)

// ReadInputs brings the feed and the tables up to date.
func (j *Job) ReadInputs() error { return InOrder(j.check, j.readFeed, j.ReadTables) }

func (j *Job) readFeed() error {
	began := time.Now()
	var feed *gtfs.Feed
	var source []byte
	open := func() (err error) {
		if feed != nil {
			return nil
		}
		feed, err = gtfs.Open(j.Feed)
		if err == nil {
			source, err = feed.Zip()
		}
		return err
	}
	sum, err := j.digest(j.Feed, func() (string, error) {
		err := open()
		return digestOf(source), err
	})
	if err != nil {
		return err
	}
	fp := fingerprint(sum, jsonText(j.Service))
	return loadOrRun(j, began, &j.feed, cachedStage[store.Feed]{
		stage: store.StageFeed, fingerprint: fp, load: j.db.Feed,
		run: func() (store.Feed, error) {
			if err := open(); err != nil {
				return store.Feed{}, err
			}
			tt, notices, err := ingest.ReadFeed(j.Ctx, feed, j.Service)
			j.Report.Notice(notices...)
			return store.Feed{Timetable: tt, Source: source, Notices: notices}, err
		},
		put:    func(f store.Feed) (store.Result, error) { return j.db.PutFeed(j.Ctx, fp, f) },
		report: func(f store.Feed) (string, []model.Notice) { return describeDays(f.Timetable.Days), f.Notices },
	})
}

// ReadTables brings the tables up to date.
func (j *Job) ReadTables() error {
	began, paths, tt := time.Now(), j.Tables, j.Timetable()
	parts := []string{j.feed.fingerprint}
	for _, table := range paths.Files() {
		sum, err := j.fileDigest(*table.Path)
		if err != nil {
			return err
		}
		parts = append(parts, sum)
	}
	if paths.Vehicles != "" {
		parts = append(parts, jsonText(j.Bus.vehicle()))
	}
	fp := fingerprint(parts...)
	return loadOrRun(j, began, &j.tables, cachedStage[store.Tables]{
		stage: store.StageTables, fingerprint: fp, load: j.db.Tables,
		run: func() (store.Tables, error) {
			tables, notices, err := j.TablesFor(tt)
			j.Report.Notice(notices...)
			return store.Tables{Tables: tables, Notices: notices}, err
		},
		put: func(t store.Tables) (store.Result, error) { return j.db.PutTables(j.Ctx, fp, t) },
		report: func(t store.Tables) (string, []model.Notice) {
			return words.Count(len(t.Tables.Depots), "depot") + ", " + describeChargers(t.Tables.Chargers), t.Notices
		},
	})
}

// TablesFor reads the scenario's tables against a timetable.
func (s Scenario) TablesFor(tt *model.Timetable) (*model.Tables, []model.Notice, error) {
	defaults := ingest.TableDefaults{Vehicle: s.Bus.vehicle(), Encoding: s.Service.Encoding}
	var assumed []model.Notice
	if s.Tables.Depots == "" {
		depot, notice := assumeDepot(tt)
		defaults.Depots, assumed = []model.Depot{depot}, []model.Notice{notice}
	}
	tables, notices, err := ingest.ReadTables(s.Tables, tt, defaults)
	return tables, append(assumed, notices...), err
}

// builtNetwork is the result of the network stage.
type builtNetwork struct {
	*network.Network
	notices []model.Notice
}

// BuildNetwork brings the deadheads up to date.
func (j *Job) BuildNetwork() error {
	began, tt, tables, options := time.Now(), j.Timetable(), j.tables.value.Tables, j.Network
	if j.hasMap() {
		var err error
		options.Roads, err = j.fileDigest(options.Roads)
		if err != nil {
			return err
		}
	}
	options.Elevation = ""
	for _, file := range j.Network.ElevationFiles() {
		sum, err := j.fileDigest(file)
		if err != nil {
			return err
		}
		options.Elevation += sum
	}
	fp := fingerprint(j.feed.fingerprint, placesDigest(tables), jsonText(options))
	return loadOrRun(j, began, &j.network, cachedStage[builtNetwork]{
		stage: store.StageNetwork, fingerprint: fp, load: j.loadNetwork,
		run: func() (builtNetwork, error) {
			n, notices, err := network.Build(j.Ctx, tt, tables, j.Network)
			j.Report.Notice(notices...)
			return builtNetwork{n, notices}, err
		},
		put: func(n builtNetwork) (store.Result, error) {
			paths, err := n.Paths.MarshalBinary()
			if err != nil {
				return 0, fmt.Errorf("packing the deadheads' lines: %w", err)
			}
			return j.db.PutNetwork(j.Ctx, fp, tt, store.Network{
				Deadheads: n.Deadheads, Patterns: n.Patterns, Paths: paths, Notices: n.notices,
			})
		},
		report: func(n builtNetwork) (string, []model.Notice) {
			places := words.Count(len(n.Deadheads.Places()), "place")
			return places + ", deadheads " + describeSources(n.Deadheads), n.notices
		},
	})
}

func (j *Job) loadNetwork(id store.Result) (builtNetwork, error) {
	stored, err := j.db.Network(id, j.Timetable())
	if err != nil {
		return builtNetwork{}, err
	}
	n := &network.Network{Deadheads: stored.Deadheads, Patterns: stored.Patterns, Paths: new(network.Paths)}
	if err := n.Paths.UnmarshalBinary(stored.Paths); err != nil {
		return builtNetwork{}, j.db.Damaged(err)
	}
	return builtNetwork{n, stored.Notices}, nil
}
