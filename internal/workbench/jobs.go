package workbench

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/settings"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/model"
)

// A command does what that of the program with the same name does.
type command struct {
	ownFolder bool // its outputs go below the plan's
	run       func(context.Context, settings.Given, settings.Config) (*turnus.Result, error)
}

// resultOf drops what a study has found, which is in its files too.
func resultOf[T any](_ T, result *turnus.Result, err error) (*turnus.Result, error) {
	return result, err
}

var commands = map[string]command{
	"plan": {false, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return turnus.Run(ctx, c.Scenario)
	}},
	"export": {false, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return turnus.Export(ctx, c.Scenario)
	}},
	"stress": {false, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return resultOf(turnus.Stress(ctx, c.Scenario, c.Disturbances()))
	}},
	"audit": {true, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return resultOf(turnus.Audit(ctx, c.Scenario))
	}},
	"suggest": {true, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return resultOf(turnus.Suggest(ctx, c.Scenario, c.Plugs, model.FromKW(c.PlugKW)))
	}},
	"calibrate": {true, func(ctx context.Context, _ settings.Given, c settings.Config) (*turnus.Result, error) {
		return resultOf(turnus.Calibrate(ctx, c.Scenario, c.Measurements))
	}},
	"design": {true, func(ctx context.Context, given settings.Given, c settings.Config) (*turnus.Result, error) {
		result, err := resultOf(turnus.Design(ctx, c.Scenario, c.DesignChoices()))
		if err != nil {
			return nil, err
		}
		return result, given.WriteDesigned(c)
	}},
	"compare": {true, func(ctx context.Context, given settings.Given, c settings.Config) (*turnus.Result, error) {
		configs, names, err := given.Variants()
		if err != nil {
			return nil, err
		}
		configs[0].Out, configs[0].Watch = c.Out, c.Watch
		return resultOf(turnus.Compare(ctx, settings.AsVariants(configs, names)))
	}},
}

// prepare gives a job's settings as the scenario's file has them now.
func (s *Server) prepare(j jobRequest) (given settings.Given, c settings.Config, err error) {
	command, known := commands[j.Command]
	if !known {
		return given, c, settings.Refuse(fmt.Sprintf("there is no command %.100q", j.Command),
			"give one of "+words.List(slices.Sorted(maps.Keys(commands))))
	}
	sc, err := s.project.scenario(j.Scenario)
	if err != nil {
		return given, c, err
	}
	if given, err = sc.given(j.Flags); err != nil {
		return given, c, err
	}
	if j.Command != "compare" {
		c, err = given.Config(turnus.Scenario{})
	} else if configs, _, fault := given.Variants(); fault == nil {
		c = configs[0]
	} else {
		err = fault
	}
	if c.Out == "" {
		c.Out = sc.absolute(turnus.DefaultOut)
	}
	if command.ownFolder {
		c.Out = given.StudyFolder(c, j.Command)
	}
	return given, c, err
}

var plainWord = regexp.MustCompile(`^[\w./,=:+%-]+$`)

func commandLine(j jobRequest) string {
	parts := []string{"turnus", j.Command, j.Scenario + scenarioSuffix}
	for _, name := range slices.Sorted(maps.Keys(j.Flags)) {
		for _, value := range j.Flags[name] {
			if settings.LookUp(name).Arg != "" {
				parts = append(parts, "--"+name, value)
			} else {
				parts = append(parts, strings.TrimSuffix("--"+name+"="+value, "=true"))
			}
		}
	}
	for k, part := range parts {
		if !plainWord.MatchString(part) {
			parts[k] = "'" + strings.ReplaceAll(part, "'", `'\''`) + "'"
		}
	}
	return strings.Join(parts, " ")
}

func (s *Server) runJob(ctx context.Context, j job, update func(func(*job))) error {
	given, c, err := s.prepare(j.jobRequest)
	if err != nil {
		return err
	}
	if sc, err := s.project.scenario(j.Scenario); err == nil && sc.absolute(sc.out()) == c.Out {
		if p, err := s.openPlan(ctx, sc); err == nil { // so that the history has it, and it can be shown meanwhile
			p.Unlock()
		}
	}
	defer s.store(c.Out).write()()
	c.Resume = c.Resume || j.Resumed && j.Command == "plan" && !c.AsGiven
	update(func(j *job) { j.Folder = s.project.relative(c.Out) })
	c.Watch = turnus.Watch{
		Step: func(step turnus.Step) {
			update(func(j *job) { j.Steps = append(j.Steps, step.Name+": "+s.project.shorten(step.Outcome)) })
		},
		Notice: func(n model.Notice) {
			update(func(j *job) { j.Notices = append(j.Notices, s.project.shortened([]model.Notice{n})...) })
		},
		Progress: func(p turnus.Progress) { update(func(j *job) { j.record(p) }) },
	}
	result, err := commands[j.Command].run(ctx, given, c)
	if result != nil {
		update(func(j *job) { j.Files = result.Files })
	}
	return err
}

// mostProgress is how many points a job keeps.
const mostProgress = 300

// record keeps the first and the latest point of each stretch with the same fleet and bound.
func (j *job) record(p turnus.Progress) {
	next := progress{time.Since(j.began).Seconds(), p.Day, p.Buses, p.LowerBound, p.Deadhead.Km(), p.AnnualCost}
	alike := func(old progress) bool {
		return old.Day == next.Day && old.Buses == next.Buses && old.Bound == next.Bound
	}
	if n := len(j.Progress); n >= mostProgress || n >= 2 && alike(j.Progress[n-1]) && alike(j.Progress[n-2]) {
		j.Progress = j.Progress[:n-1]
	}
	j.Progress, j.Limit = append(j.Progress, next), p.Limit.Seconds()
}

func (s *Server) getJobs(*http.Request, nothing) ([]job, error) { return s.jobs.list(), nil }

func (s *Server) postJob(_ *http.Request, in jobRequest) (job, error) {
	_, c, err := s.prepare(in)
	if err != nil {
		return job{}, err
	}
	return s.jobs.add(job{jobRequest: in, CommandLine: commandLine(in), Folder: s.project.relative(c.Out)})
}

func (s *Server) getJob(r *http.Request, _ nothing) (job, error) {
	return s.jobs.with(r.PathValue("id"), func(*job) error { return nil })
}

func (s *Server) cancelJob(r *http.Request, _ nothing) (job, error) {
	return s.jobs.with(r.PathValue("id"), s.jobs.cancel)
}
