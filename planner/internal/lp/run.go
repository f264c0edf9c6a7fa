package lp

import (
	"context"
	"fmt"
	"math"

	"github.com/tetratelabs/wazero/api"
)

// Constants of the C API.
const (
	callbackImprovingSolution = 4
	callbackMIPInterrupt      = 6

	statusEmpty                 = 6 // the statuses below it are errors
	statusOptimal               = 7
	statusInfeasible            = 8
	statusUnboundedOrInfeasible = 9
	statusUnbounded             = 10

	solutionFeasible = 2
	simplexPrimal    = 4
)

// solve runs HiGHS on the model as it stands.
func (h *highs) solve(r request) Result {
	defer h.release()
	columns, rows := h.count(fnNumCol), h.count(fnNumRow)
	mip := h.integer && !r.Options.Relax
	h.configure(r, mip)
	if start := r.Options.Start; mip && start != nil {
		if len(start) != columns {
			panic(fmt.Sprintf("the start has %d values for %d columns", len(start), columns))
		}
		h.do(fnSetSolution, h.floats(start), 0, 0, 0)
	}
	h.watch.begin(h, columns)
	h.do(fnZeroAllClocks) // the time limit counts all earlier solves otherwise
	h.call(fnRun, h.handle)

	result := Result{Bound: -Inf}
	switch status := h.count(fnModelStatus); {
	case status < statusEmpty:
		panic(fmt.Sprintf("it could not solve the model (model status %d)", status))
	case status == statusEmpty:
		return Result{Status: Optimal, Values: []float64{}, Duals: make([]float64, rows)}
	case status == statusInfeasible:
		return Result{Status: Infeasible, Bound: Inf}
	case status == statusUnbounded || status == statusUnboundedOrInfeasible:
		return Result{Status: Unbounded, Bound: -Inf}
	case status == statusOptimal:
		result.Status = Optimal
	}

	info, _ := h.allocate(8)
	h.do(fnIntInfo, h.text("primal_solution_status"), info)
	found, _ := h.module.Memory().ReadUint32Le(uint32(info))
	if found == solutionFeasible || result.Status == Optimal {
		values, duals := h.floats(make([]float64, columns)), h.floats(make([]float64, rows))
		h.do(fnGetSolution, values, 0, 0, duals)
		result.Values = h.readFloats(values, columns)
		result.Objective = api.DecodeF64(h.call(fnObjectiveValue, h.handle))
		if !mip && result.Status == Optimal {
			result.Duals, result.Bound = h.readFloats(duals, rows), result.Objective
		}
	}
	if mip {
		h.do(fnDoubleInfo, h.text("mip_dual_bound"), info)
		result.Bound = max(-Inf, h.readFloat(info))
		h.do(fnInt64Info, h.text("mip_node_count"), info)
		result.Nodes = h.readInt64(info)
	}
	return result
}

func (h *highs) configure(r request, mip bool) {
	o := r.Options
	word := func(name, value string) { h.do(fnSetStringOption, h.text(name), h.text(value)) }
	whole := func(name string, value int64) {
		h.do(fnSetIntOption, h.text(name), uint64(min(value, math.MaxInt32)))
	}
	real := func(name string, value float64, set bool) {
		if set {
			h.do(fnSetDoubleOption, h.text(name), api.EncodeF64(value))
		}
	}
	h.do(fnResetOptions)
	h.do(fnSetBoolOption, h.text("output_flag"), 0)
	whole("random_seed", int64(o.Seed%math.MaxInt32))
	real("time_limit", o.TimeLimit.Seconds(), o.TimeLimit > 0)
	real("ipm_optimality_tolerance", o.Tolerance, o.Tolerance > 0)
	if o.NoPresolve {
		word("presolve", "off")
	}
	if mip {
		if o.Algorithm >= InteriorPoint {
			word("mip_lp_solver", "ipx")
		}
		if o.NodeLimit > 0 {
			whole("mip_max_nodes", o.NodeLimit)
		}
		real("mip_rel_gap", o.RelativeGap, true)
		real("mip_abs_gap", o.AbsoluteGap, o.AbsoluteGap > 0)
		real("mip_heuristic_effort", o.HeuristicEffort, o.HeuristicEffort > 0)
		real("objective_target", r.Target, r.HasTarget)
		real("objective_bound", r.Cutoff, r.HasCutoff)
		return
	}
	h.do(fnSetBoolOption, h.text("solve_relaxation"), 1)
	switch o.Algorithm {
	case DualSimplex:
		word("solver", "simplex")
	case PrimalSimplex:
		word("solver", "simplex")
		whole("simplex_strategy", simplexPrimal)
	case InteriorPoint:
		word("solver", "ipx")
		word("run_crossover", "off")
	case InteriorPointToVertex:
		word("solver", "ipx")
	}
}

// watch passes the progress of a mixed-integer solve on as it happens, so that the
// parent has it even if it then kills the worker.
type watch struct {
	report  func(Result)
	columns int
	bound   float64 // the last one reported
	nodes   int64   // likewise
	// The addresses of the names of the callback's fields.
	boundField, nodesField, objectiveField, solutionField uint64
}

func (w *watch) begin(h *highs, columns int) {
	w.columns, w.bound, w.nodes = columns, -Inf, 0
	w.nodesField = h.text("mip_node_count")
	w.boundField = h.text("mip_dual_bound")
	w.objectiveField = h.text("objective_function_value")
	w.solutionField = h.text("mip_solution")
}

// callback has the arguments of HighsCCallbackType: type, message, data out, data in, user data.
func (h *highs) callback(_ context.Context, _ api.Module, stack []uint64) {
	w, kind, data := &h.watch, uint32(stack[0]), uint64(uint32(stack[2]))
	field := func(name uint64) uint64 { return h.call(fnCallbackDataField, data, name) }
	if kind == callbackImprovingSolution {
		w.report(Result{
			Objective: h.readFloat(field(w.objectiveField)),
			Values:    h.readFloats(field(w.solutionField), w.columns),
			Bound:     w.bound,
		})
		return
	}
	bound, nodes := h.readFloat(field(w.boundField)), h.readInt64(field(w.nodesField))
	if bound > w.bound || nodes > w.nodes {
		w.bound, w.nodes = max(w.bound, bound), nodes
		w.report(Result{Bound: w.bound, Nodes: nodes})
	}
}
