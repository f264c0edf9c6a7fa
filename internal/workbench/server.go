// Package workbench is the web application of turnus serve. A project folder goes in, and an http.Handler comes out
// with the page and its JSON API. It plans nothing itself: it edits the folder's files and calls package turnus.
package workbench

import (
	"cmp"
	"database/sql"
	"embed"
	"errors"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"sync"

	"github.com/turnus-planner/turnus/internal/charts"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/sqliteuri"
	"github.com/turnus-planner/turnus/internal/wholefile"
	"github.com/turnus-planner/turnus/model"
)

// DefaultMaxUploadMB is enough for the largest city's feed, or the map of its region.
const DefaultMaxUploadMB = 500

// ownFolder, within a project, holds the jobs and the history of edits.
const ownFolder = ".turnus"

//go:embed assets
var assets embed.FS

// Options say what is served, and to whom.
type Options struct {
	Folder string
	// Token, if any, must come with every request. The server may then be addressed by any IP address.
	Token string
	Hosts []string // names by which it may be addressed, beside those of loopback
	// Tiles is the address of a background map, with {z}, {x} and {y}.
	Tiles, TilesCredit string
	MaxUploadMB        int
}

// Server serves one project.
type Server struct {
	options Options
	project *project
	lock    *sql.DB
	policy  string
	mux     *http.ServeMux
	jobs    *queue
	feeds   feedCache
	mapping streetCache

	changing sync.Mutex // while a scenario's files are compared with a revision and written
	uploads  sync.Map   // the names that are being written

	mu     sync.Mutex
	plans  map[string]*openPlan  // by scenario
	stores map[string]*storeLock // by output folder
}

// New opens a project, and goes on with the jobs that were left unfinished in it.
func New(o Options) (s *Server, err error) {
	o.MaxUploadMB = cmp.Or(o.MaxUploadMB, DefaultMaxUploadMB)
	s = &Server{options: o, mux: http.NewServeMux(), plans: map[string]*openPlan{}, stores: map[string]*storeLock{}}
	if s.policy, err = pagePolicy(o.Tiles); err != nil {
		return nil, err
	}
	if s.project, err = openProject(o.Folder); err != nil {
		return nil, cannotServe(o.Folder, err.Error(), "name a folder that you may write to")
	}
	if s.lock, err = lockProject(s.project); err != nil {
		return nil, errors.Join(err, s.project.root.Close())
	}
	wholefile.Tidy(s.project.root)
	for _, r := range s.routes() {
		s.mux.Handle(r.method+" "+r.path, r.handler)
	}
	page := func(pattern, kind, text string) {
		s.mux.HandleFunc("GET "+pattern, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", kind+"; charset=utf-8")
			_, _ = io.WriteString(w, text) // the client has gone
		})
	}
	page("/{$}", "text/html", charts.Join(assets, "assets/index.html"))
	page("/workbench.css", "text/css", charts.Style()+charts.Join(assets, "assets/*.css"))
	page("/workbench.js", "text/javascript", charts.Script()+charts.Join(assets, "assets/js/*.js")+"openWorkbench();\n")
	page("/icon.svg", "image/svg+xml", charts.Join(assets, "assets/icon.svg"))
	page("/api/openapi.json", "application/json", describeAPI(s.routes()))
	s.jobs = startQueue(s.project, s.runJob)
	return s, nil
}

// Close stops the running job, which keeps its best plan and goes on when the project is next served.
func (s *Server) Close() error {
	s.jobs.close()
	return errors.Join(s.lock.Close(), s.project.root.Close())
}

func cannotServe(folder, message, remedy string) error {
	return model.Refuse(model.Notice{Code: codes.CannotServe, File: folder, Message: message, Remedy: remedy})
}

// lockProject keeps a second server out. SQLite's lock works on every system, and ends with the process.
func lockProject(p *project) (*sql.DB, error) {
	name, err := sqliteuri.Of(filepath.Join(p.dir, ownFolder, "lock"), "_locking_mode=EXCLUSIVE&_busy_timeout=200")
	if err != nil {
		return nil, err
	}
	db, err := sql.Open("sqlite3", name)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	if _, err := db.Exec("PRAGMA user_version = 1"); err != nil {
		return nil, errors.Join(cannotServe(p.dir,
			"another workbench seems to be serving this folder ("+err.Error()+")",
			"use that one, or stop it first"), db.Close())
	}
	return db, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
