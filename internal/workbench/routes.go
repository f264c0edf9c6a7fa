package workbench

import (
	"net/http"
	"reflect"
)

// routes is the whole API. The server and its OpenAPI description are both made from it.
func (s *Server) routes() []route {
	const one = "/api/scenarios/{scenario}"
	guarded := func(r route) route {
		r.guarded = true
		return r
	}
	byDate := func(r route) route {
		r.query = map[string]string{"date": "the kind of day; by default the first"}
		return r
	}
	upload := transfer(s, "POST /api/files", "Upload a feed, a map or a table. No file is ever replaced.", s.upload)
	upload.out, upload.query = reflect.TypeFor[uploaded](), map[string]string{"name": "the file's name"}
	travel := func(by int) func(*http.Request, nothing) (*planState, error) {
		return func(r *http.Request, _ nothing) (*planState, error) { return s.travel(r, by) }
	}
	return []route{
		endpoint(s, "GET /api/project", "List the scenarios, the files and the limits.", s.getProject),
		endpoint(s, "GET /api/settings", "Describe every setting and price.", getForms),
		upload,
		transfer(s, "GET /api/files/{path...}", "Download a file of the project.", s.download),

		endpoint(s, "POST /api/scenarios", "Start a scenario from a feed, from the demo, or as a copy.",
			s.createScenario),
		endpoint(s, "GET "+one, "Read a scenario's settings and prices.", s.getScenario),
		guarded(endpoint(s, "PATCH "+one, "Change some settings or prices.", s.patchScenario)),
		guarded(endpoint(s, "DELETE "+one, "Put a scenario's file aside, as NAME.toml.removed.", s.removeScenario)),
		endpoint(s, "GET "+one+"/feed", "Read the feed's routes, terminals, calendar and notices.", s.getFeed),
		endpoint(s, "GET "+one+"/streets", "Read the roads of the scenario's map.", s.getStreets),
		endpoint(s, "GET "+one+"/tables", "Read the depots, the chargers and the tariff.", s.getTables),
		guarded(endpoint(s, "PUT "+one+"/tables/{table}", "Replace depots, chargers or tariff.", s.putTable)),

		endpoint(s, "GET /api/jobs", "List the latest jobs, with their progress.", s.getJobs),
		endpoint(s, "POST /api/jobs", "Queue a command.", s.postJob),
		endpoint(s, "GET /api/jobs/{id}", "Read one job.", s.getJob),
		endpoint(s, "DELETE /api/jobs/{id}", "Cancel a job. One that is running keeps its best plan.", s.cancelJob),

		byDate(endpoint(s, "GET "+one+"/plan", "Read the blocks as they stand, with their faults.", s.getPlan)),
		byDate(guarded(endpoint(s, "POST "+one+"/plan/moves", "Give trips to another bus.", s.postMove))),
		byDate(guarded(endpoint(s, "POST "+one+"/plan/undo", "Take back a move or a new plan.", travel(-1)))),
		byDate(guarded(endpoint(s, "POST "+one+"/plan/redo", "Make it again.", travel(1)))),
		byDate(guarded(endpoint(s, "POST "+one+"/plan/locks", "Lock or unlock blocks.", s.postLocks))),
		endpoint(s, "GET "+one+"/outputs", "List the outputs, and say whether they are up to date.", s.getOutputs),
		transfer(s, "GET "+one+"/outputs.zip", "Download all the outputs.", s.downloadOutputs),
	}
}
