package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// The exit statuses of `turnus plan` that are no fault of its own.
const (
	exitBadInput = 2
	exitNoPlan   = 3
)

// Bench is a set of runs.
type Bench struct {
	Program  string // the turnus binary
	Cases    []Case
	Variants []Variant
	Seeds    int      // runs of each case and variant, with seeds from 1
	Flags    []string // for every run; they win over a case's own
	// Failed is told why a run gave no plan.
	Failed func(c Case, v Variant, why string)
}

// result is what one run wrote into summary.json, and what it took.
type result struct {
	Trips          int     `json:"trips"`
	Buses          int     `json:"buses"`
	LowerBound     int     `json:"lower_bound"`
	DeadheadKm     float64 `json:"deadhead_km"`
	SecondsToFleet float64 `json:"seconds_to_fleet"`
	DieselBound    float64 `json:"diesel_bound"`
	MethodBound    float64 `json:"method_bound"`
	ReducedTrips   float64 `json:"reduced_trips"`
	Cost           float64
	FoundBy        string `json:"found_by"`
	MILP           struct {
		Rows, Columns, Nodes float64
		Gap                  float64 `json:"gap_percent"`
	}
	ColGen struct {
		Rounds, Columns, Fallbacks float64
		LPValue                    float64 `json:"lp_value"`
		Converged                  bool
		Master                     float64 `json:"master_seconds"`
		Pricing                    float64 `json:"pricing_seconds"`
	}
	GGA struct{ Generations float64 }

	seconds, megabytes float64
}

// Run writes the table a row at a time. A run without a plan is part of the result. A
// method that refuses a case is too, and Run then ends with an *model.InputError.
func (b Bench) Run(ctx context.Context, table io.Writer) error {
	figures := figuresFor(b.Variants)
	if _, err := io.WriteString(table, header(figures)); err != nil {
		return err
	}
	var refusal error
	for _, c := range b.Cases {
		for _, v := range b.Variants {
			runs, err := b.runSeeds(ctx, c, v)
			if _, refused := errors.AsType[*model.InputError](err); refused {
				refusal = err
			} else if err != nil {
				return err
			}
			if _, err := io.WriteString(table, row(c, v, runs, figures)); err != nil {
				return err
			}
		}
	}
	return refusal
}

// series is the runs of one case and variant.
type series struct {
	runs    int
	results []result // of those that found a plan
	without string   // why the last of the others found none
}

func (b Bench) runSeeds(ctx context.Context, c Case, v Variant) (series, error) {
	s := series{runs: b.Seeds}
	for seed := 1; seed <= b.Seeds; seed++ {
		r, err := b.plan(ctx, c, v, seed)
		exit, failed := errors.AsType[*exec.ExitError](err)
		switch {
		case ctx.Err() != nil:
			return s, ctx.Err()
		case err == nil:
			s.results = append(s.results, r)
			continue
		case !failed:
			return s, err
		}
		why := strings.TrimSpace(string(exit.Stderr))
		switch exit.ExitCode() {
		case exitNoPlan:
			b.Failed(c, v, why)
			s.without = fmt.Sprintf("no plan in %.0f s", r.seconds)
		case exitBadInput: // another seed would fare no better
			b.Failed(c, v, why)
			s.without = "refused"
			return s, model.Refuse(model.Notice{Code: codes.BadCases, Value: c.Name,
				Message: fmt.Sprintf("case %q was refused with method %s", c.Name, v),
				Remedy:  "see the reason above"})
		default:
			return s, fmt.Errorf("case %q, method %s, seed %d: %w: %s", c.Name, v, seed, err, why)
		}
	}
	return s, nil
}

// plan runs a case once, in an empty folder so that no stage is reused.
func (b Bench) plan(ctx context.Context, c Case, v Variant, seed int) (r result, err error) {
	out, err := os.MkdirTemp("", "turnus-bench-")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(out)
	// A benchmark states the energy that a bus may use, so no reserve is assumed.
	args := slices.Concat([]string{"plan", "--quiet", "--min-soc=0"}, c.Flags, b.Flags, v.Flags,
		[]string{"--method=" + v.Method, "--seed=" + strconv.Itoa(seed), "--out=" + out})
	command, began := exec.CommandContext(ctx, b.Program, args...), time.Now()
	_, err = command.Output()
	if r.seconds = time.Since(began).Seconds(); err != nil {
		return r, err
	}
	r.megabytes = peakMegabytes(command.ProcessState)
	summary, err := os.ReadFile(filepath.Join(out, "summary.json"))
	if err == nil {
		err = json.Unmarshal(summary, &r)
	}
	return r, err
}
