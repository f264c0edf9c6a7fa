package workbench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"path"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// The queue remembers keptJobs that have ended, and takes mostWaiting that have not. A job is given up when it was
// running at mostKills deaths of the server, since it may be their cause.
const keptJobs, mostWaiting, mostKills = 40, 100, 3

var jobsFile = path.Join(ownFolder, "jobs.json")

type jobState string

const (
	queued    jobState = "queued"
	running   jobState = "running"
	done      jobState = "done"
	failed    jobState = "failed"
	cancelled jobState = "cancelled"
)

type jobRequest struct {
	Scenario string              `json:"scenario"`
	Command  string              `json:"command" doc:"plan, export, or a study such as audit or design"`
	Flags    map[string][]string `json:"flags" doc:"settings that win over the scenario's, for this job"`
}

type job struct {
	ID int `json:"id"`
	jobRequest
	CommandLine string   `json:"command_line" doc:"which does the same in the project's folder"`
	State       jobState `json:"state" doc:"queued, running, done, failed or cancelled"`
	Stopping    bool     `json:"stopping" doc:"it was asked to stop; if it is done, it has kept its best so far"`
	Resumed     bool     `json:"resumed" doc:"the server was stopped while it ran"`
	Kills       int      `json:"kills"`
	Started     string   `json:"started,omitempty" doc:"in RFC 3339"`
	Seconds     float64  `json:"seconds" doc:"for which it has run"`
	Limit       float64  `json:"limit_seconds"`

	Steps    []string       `json:"steps" doc:"the stages that have ended, in words"`
	Progress []progress     `json:"progress"`
	Notices  []model.Notice `json:"notices"`
	Error    string         `json:"error,omitempty"`
	Folder   string         `json:"folder" doc:"of its outputs"`
	Files    []string       `json:"files"`

	began time.Time
}

type progress struct {
	Seconds    float64 `json:"seconds"`
	Day        int     `json:"day" doc:"the kind of day, from 1"`
	Buses      int     `json:"buses" doc:"0 until there is a plan"`
	Bound      int     `json:"lower_bound"`
	DeadheadKm float64 `json:"deadhead_km"`
	AnnualCost float64 `json:"annual_cost,omitempty"`
}

// queue runs one job at a time, since each uses every core. It is on disk after each change of a job's state.
type queue struct {
	project *project
	run     runner

	mu      sync.Mutex
	wake    *sync.Cond
	jobs    []*job
	stop    context.CancelFunc // of the running job
	closing bool
	worker  sync.WaitGroup
}

// runner does a job. It changes it only through update.
type runner func(ctx context.Context, j job, update func(func(*job))) error

func startQueue(p *project, run runner) *queue {
	q := &queue{project: p, run: run}
	q.wake = sync.NewCond(&q.mu)
	if data, err := p.root.ReadFile(jobsFile); err != nil || json.Unmarshal(data, &q.jobs) != nil ||
		slices.Contains(q.jobs, nil) {
		q.jobs = nil
	}
	for _, j := range q.jobs {
		if j.State != running {
			continue
		}
		j.State, j.Resumed, j.Kills = queued, true, j.Kills+1
		if j.Stopping {
			j.State = cancelled
		} else if j.Kills >= mostKills {
			j.State, j.Error = failed, "the workbench died each time that it ran this job, perhaps for want of memory"
		}
	}
	q.worker.Go(q.work)
	return q
}

func (q *queue) save() error {
	data, err := json.Marshal(q.jobs)
	if err != nil {
		return err
	}
	return q.project.write(jobsFile, data)
}

func (q *queue) work() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for !q.closing {
		k := slices.IndexFunc(q.jobs, func(j *job) bool { return j.State == queued })
		if k < 0 {
			q.wake.Wait()
			continue
		}
		j := q.jobs[k]
		ctx, stop := context.WithCancel(context.Background())
		j.State, j.began, j.Steps, j.Progress, j.Notices, q.stop = running, time.Now(), nil, nil, nil, stop
		j.Started = j.began.UTC().Format(time.RFC3339)
		_ = q.save() // the job's own writing will say what is wrong with the disk
		err := q.runUnlocked(ctx, j)
		_, noPlan := errors.AsType[*model.NoPlanError](err)
		j.Seconds = time.Since(j.began).Seconds()
		switch {
		case q.closing && !j.Stopping:
			j.State, j.Resumed = queued, true
		case err == nil:
			j.State = done
		case j.Stopping && (noPlan || errors.Is(err, context.Canceled)):
			j.State = cancelled
		default:
			j.State, j.Error = failed, q.project.shorten(err.Error())
		}
		stop()
		_ = q.save()
	}
}

func (q *queue) runUnlocked(ctx context.Context, j *job) (err error) {
	begun := *j
	q.mu.Unlock()
	defer q.mu.Lock()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in turnus, not in your input: %v\n%s", cause, debug.Stack())
		}
	}()
	return q.run(ctx, begun, func(change func(*job)) {
		q.mu.Lock()
		defer q.mu.Unlock()
		change(j)
	})
}

func (q *queue) close() {
	q.mu.Lock()
	if q.closing = true; q.stop != nil {
		q.stop()
	}
	q.wake.Broadcast()
	q.mu.Unlock()
	q.worker.Wait()
}

func (j *job) ended() bool { return j.State != queued && j.State != running }

// snapshot may be read without the lock.
func (j *job) snapshot() job {
	own := *j
	if own.Progress = slices.Clone(j.Progress); j.State == running {
		own.Seconds = time.Since(j.began).Seconds()
	}
	return own
}

func (q *queue) add(j job) (job, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	before, ended := q.jobs, 0
	for _, old := range q.jobs {
		if j.ID = old.ID; old.ended() {
			ended++
		}
	}
	if len(q.jobs)-ended >= mostWaiting {
		return j, refusal(http.StatusTooManyRequests, codes.WorkbenchBusy, "the queue is full",
			"wait, or cancel some jobs")
	}
	j.ID, j.State, q.jobs = j.ID+1, queued, slices.Clone(q.jobs)
	if ended > keptJobs {
		k := slices.IndexFunc(q.jobs, (*job).ended)
		q.jobs = slices.Delete(q.jobs, k, k+1)
	}
	q.jobs = append(q.jobs, new(j))
	err := q.save()
	if err != nil {
		q.jobs = before
	}
	q.wake.Broadcast()
	return j, err
}

func (q *queue) list() []job {
	q.mu.Lock()
	defer q.mu.Unlock()
	all := []job{}
	for _, j := range q.jobs {
		all = append(all, j.snapshot())
	}
	return all
}

func (q *queue) running() *job {
	for _, j := range q.list() {
		if j.State == running {
			return &j
		}
	}
	return nil
}

// with does something to the job that has an id.
func (q *queue) with(id string, do func(*job) error) (job, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	k := slices.IndexFunc(q.jobs, func(j *job) bool { return strconv.Itoa(j.ID) == id })
	if k < 0 {
		return job{}, notFound("job", id)
	}
	err := do(q.jobs[k])
	return q.jobs[k].snapshot(), err
}

func (q *queue) cancel(j *job) error {
	switch j.State {
	case queued:
		j.State = cancelled
	case running:
		j.Stopping = true
		q.stop()
	}
	return q.save()
}
