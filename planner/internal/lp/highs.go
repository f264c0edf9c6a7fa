package lp

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/tetratelabs/wazero/api"
)

// The minified exports of the pinned build. assignWasmExports in the package's
// build/highs.js pairs them with the names of the C API.
const (
	fnConstructors      = "v"
	fnSetCallback       = "A" // Highs_js_setCallback
	fnCreate            = "F"
	fnRun               = "N"
	fnNumCol            = "_"
	fnClearModel        = "fa"
	fnSetBoolOption     = "ia"
	fnSetIntOption      = "ja"
	fnSetDoubleOption   = "ka"
	fnSetStringOption   = "la"
	fnResetOptions      = "xa"
	fnIntInfo           = "Aa"
	fnDoubleInfo        = "Ba"
	fnInt64Info         = "Ca"
	fnGetSolution       = "Ea"
	fnModelStatus       = "Ga"
	fnObjectiveValue    = "Ka"
	fnNumRow            = "Ta"
	fnSetSolution       = "Va"
	fnStartCallback     = "Ya"
	fnZeroAllClocks     = "$a"
	fnAddCols           = "bb"
	fnAddRows           = "fb"
	fnIntegralityBySet  = "mb"
	fnChangeColCost     = "pb"
	fnChangeColBounds   = "tb"
	fnChangeRowBounds   = "xb"
	fnDeleteColsBySet   = "Qb"
	fnCallbackDataField = "nc"
	fnFree              = "tc"
	fnMalloc            = "uc"
)

// highs is the C API of one instance, inside the worker.
type highs struct {
	module    api.Module
	functions map[string]api.Function
	handle    uint64
	scratch   []uint64 // allocations to free after the current edit or solve
	integer   bool     // the model has had an integer column
	watch     watch
}

// loadHiGHS starts an instance that tells report of each better solution or bound.
func loadHiGHS(report func(Result)) *highs {
	h := &highs{functions: map[string]api.Function{}, watch: watch{report: report}}
	var slot uint64
	h.module, slot = instantiate(h.callback)
	h.handle = h.call(fnCreate)
	h.do(fnSetBoolOption, h.text("output_flag"), 0)
	h.do(fnSetCallback, slot, 0)
	h.do(fnStartCallback, callbackImprovingSolution)
	h.do(fnStartCallback, callbackMIPInterrupt)
	return h
}

func (h *highs) call(name string, args ...uint64) uint64 {
	f := h.functions[name]
	if f == nil {
		f = h.module.ExportedFunction(name)
		h.functions[name] = f
	}
	if results := must(f.Call(context.Background(), args...)); len(results) > 0 {
		return results[0]
	}
	return 0
}

// do calls a function that takes the instance and returns a HighsStatus.
func (h *highs) do(name string, args ...uint64) {
	if int32(h.call(name, append([]uint64{h.handle}, args...)...)) < 0 {
		panic(fmt.Sprintf("it refused an index, number or option (export %q)", name))
	}
}

// allocate reserves scratch memory. The slice is valid until the next call into HiGHS.
func (h *highs) allocate(size int) (address uint64, memory []byte) {
	if size < math.MaxInt32 {
		address = uint64(uint32(h.call(fnMalloc, uint64(max(size, 8)))))
	}
	if address == 0 {
		panic(outOfMemory)
	}
	h.scratch = append(h.scratch, address)
	memory, _ = h.module.Memory().Read(uint32(address), uint32(size))
	return address, memory
}

func (h *highs) release() {
	for _, address := range h.scratch {
		h.call(fnFree, address)
	}
	h.scratch = h.scratch[:0]
}

func (h *highs) text(s string) uint64 {
	address, memory := h.allocate(len(s) + 1)
	copy(memory, s+"\x00")
	return address
}

func (h *highs) ints(values []int32) uint64 {
	address, memory := h.allocate(4 * len(values))
	must(binary.Encode(memory, binary.LittleEndian, values))
	return address
}

func (h *highs) floats(values []float64) uint64 {
	address, memory := h.allocate(8 * len(values))
	must(binary.Encode(memory, binary.LittleEndian, values))
	return address
}

func (h *highs) readFloats(address uint64, n int) []float64 {
	memory, _ := h.module.Memory().Read(uint32(address), uint32(8*n))
	values := make([]float64, n)
	must(binary.Decode(memory, binary.LittleEndian, values))
	return values
}

func (h *highs) readFloat(address uint64) float64 {
	value, _ := h.module.Memory().ReadFloat64Le(uint32(address))
	return value
}

func (h *highs) count(name string) int { return int(int32(h.call(name, h.handle))) }

func (h *highs) apply(e edit) {
	defer h.release()
	v, f := e.Data, api.EncodeF64
	switch e.Kind {
	case clearModel:
		h.do(fnClearModel)
		h.integer = false
	case addColumns:
		first := int32(h.count(fnNumCol))
		h.do(fnAddCols, uint64(len(v.Start)), h.floats(v.Cost), h.floats(v.Lower), h.floats(v.Upper),
			uint64(len(v.Index)), h.ints(v.Start), h.ints(v.Index), h.floats(v.Value))
		for i := range v.Integer {
			v.Integer[i] += first
		}
		h.makeInteger(v.Integer)
	case addRows:
		h.do(fnAddRows, uint64(len(v.Start)), h.floats(v.Lower), h.floats(v.Upper),
			uint64(len(v.Index)), h.ints(v.Start), h.ints(v.Index), h.floats(v.Value))
	case deleteColumns:
		h.do(fnDeleteColsBySet, uint64(len(v.Index)), h.ints(v.Index))
	case makeInteger:
		slices.Sort(v.Index)
		h.makeInteger(slices.Compact(v.Index))
	case columnBounds:
		for i, column := range v.Index {
			h.do(fnChangeColBounds, api.EncodeI32(column), f(v.Lower[i]), f(v.Upper[i]))
		}
	case rowBounds:
		for i, row := range v.Index {
			h.do(fnChangeRowBounds, api.EncodeI32(row), f(v.Lower[i]), f(v.Upper[i]))
		}
	case columnCosts:
		for i, column := range v.Index {
			h.do(fnChangeColCost, api.EncodeI32(column), f(v.Cost[i]))
		}
	}
}

func (h *highs) makeInteger(columns []int32) {
	if len(columns) > 0 {
		h.integer = true
		h.do(fnIntegralityBySet, uint64(len(columns)), h.ints(columns), h.ints(slices.Repeat([]int32{1}, len(columns))))
	}
}

func (h *highs) readInt64(address uint64) int64 {
	n, _ := h.module.Memory().ReadUint64Le(uint32(address))
	return int64(n)
}
