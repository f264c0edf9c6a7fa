package search

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

func env(name string, v float64) float64 {
	if f, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return f
	}
	return v
}

var tune = struct {
	generous, rotate, tails, stop, adjust, focus, reclass, exchange, replan, refill, rise, sink float64
}{env("generous", .7), env("rotate", .3), env("tails", .4), env("stop", .6), env("adjust", .8), env("focus", .5),
	env("reclass", .02), env("exchange", .8), env("replan", .05), env("refill", .1), env("rise", .2), env("sink", .99)}

var t0 = time.Now()

func trace(w *worker, what string, moves int64, warmth float64) {
	if os.Getenv("TRACE") != "" {
		fmt.Fprintf(os.Stderr, "%6.2f %p %s N=%d moves %.2fM warmth %.2f short %.1f (%d) cost %.1f best %d\n", time.Since(t0).Seconds(), w, what, len(w.buses), float64(moves)/1e6, warmth, w.short.KWh(), len(w.starved), w.cost/1000, w.board.Buses())
	}
}
