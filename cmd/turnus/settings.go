package main

import (
	"fmt"
	"time"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/ingest"
	"github.com/turnus-planner/turnus/model"
	"github.com/turnus-planner/turnus/network"
	"github.com/turnus-planner/turnus/planner"
)

// group is the settings under one heading of the help.
type group struct {
	title    string
	settings []setting
}

// groups holds every setting. Flags, their help, the keys of the scenario file and the
// file that init writes are all made from it.
var groups = []*group{&feedGroup, &tablesGroup, &roadsGroup, &busGroup, &rulesGroup, &solverGroup, &methodsGroup, &suggestGroup, &outputGroup}

func orDefault(help string, figure float64) string {
	return fmt.Sprintf("%s (default %v)", help, figure)
}

func noDates(c *config) {
	c.Service.Date, c.Service.From, c.Service.To, c.Service.AllDays = 0, 0, 0, false
}
func noDate(c *config) { c.Service.Date = 0 }

var feedGroup = group{"Feed", []setting{
	{"feed", "PATH", `"gtfs.zip"`, "GTFS feed: a zip or a folder",
		path(func(c *config) *string { return &c.Feed })},
	{"date", "DATE", `"2027-03-10"`, "service day, as YYYY-MM-DD (default: the busiest ordinary weekday)",
		into(ingest.ParseDate, func(c *config) *model.Date { return &c.Service.Date }).displacing(noDates)},
	{"all-days", "", "true", "plan every kind of day in the feed's calendar",
		into(yesOrNo, func(c *config) *bool { return &c.Service.AllDays }).displacing(noDates)},
	{"from", "DATE", `"2027-03-01"`, "plan every kind of day from this date on",
		into(ingest.ParseDate, func(c *config) *model.Date { return &c.Service.From }).displacing(noDate)},
	{"to", "DATE", `"2027-03-31"`, "plan every kind of day up to and including this date",
		into(ingest.ParseDate, func(c *config) *model.Date { return &c.Service.To }).displacing(noDate)},
	{"routes", "LIST", `["1", "4"]`, "plan only these routes, by id or short name",
		list(func(c *config, route string) error {
			c.Service.Routes = append(c.Service.Routes, route)
			return nil
		}, func(c *config) { c.Service.Routes = nil })},
	{"distance-unit", "UNIT", `"km"`, "unit of shape_dist_traveled: m, km, mi or ft (default: inferred)",
		choice(func(c *config) *string { return &c.Service.DistanceUnit }, "m", "km", "mi", "ft")},
}}

var tablesGroup = group{"Tables", []setting{
	{"depots", "FILE", `"depots.csv"`, "depots (default: one at the most central terminal)",
		path(func(c *config) *string { return &c.Tables.Depots })},
	{"chargers", "FILE", `"chargers.csv"`, "chargers (default: none)",
		path(func(c *config) *string { return &c.Tables.Chargers })},
	{"deadheads", "FILE", `"deadheads.csv"`, "known deadheads, which win over any routing",
		path(func(c *config) *string { return &c.Tables.Deadheads })},
	{"trip-energy", "FILE", `"trip-energy.csv"`, "known energy of trips or routes",
		path(func(c *config) *string { return &c.Tables.TripEnergy })},
	{"vehicles", "FILE", `"vehicles.csv"`, "vehicle types, in place of the one bus",
		path(func(c *config) *string { return &c.Tables.Vehicles })},
	{"tariff", "FILE", `"tariff.csv"`, "electricity prices, to move charging to the cheapest times",
		path(func(c *config) *string { return &c.Tables.Tariff })},
}}

var roadsGroup = group{"Deadheads", []setting{
	{"roads", "SOURCE", `"city.osm.pbf"`, "an OpenStreetMap file, shapes or straight (default: shapes, if any)",
		path(func(c *config) *string { return &c.Network.Roads }, network.Shapes, network.Straight)},
	{"detour", "FACTOR", "1.3", orDefault("straight estimate: road length over direct distance", network.DefaultDetour),
		into(number(1, 10, ""), func(c *config) *float64 { return &c.Network.Detour })},
	{"deadhead-speed", "KMH", "25", orDefault("speed along shapes and of the straight estimate", network.DefaultSpeed),
		into(number(1, 150, "km/h"), func(c *config) *float64 { return &c.Network.Speed })},
	{"bus-height", "METRES", "3.4", orDefault("held against the map's height limits", network.DefaultBusHeight),
		into(number(1, 6, "m"), func(c *config) *float64 { return &c.Network.BusHeight })},
	{"bus-weight", "TONNES", "19", orDefault("held against the map's weight limits", network.DefaultBusWeight),
		into(number(1, 60, "t"), func(c *config) *float64 { return &c.Network.BusWeight })},
}}

var busGroup = group{"Bus", []setting{
	{"battery-kwh", "KWH", "400", orDefault("capacity of the battery", turnus.TypicalBatteryKWh),
		into(pointer(number(0.001, 1e6, "kWh")), func(c *config) **float64 { return &c.Bus.BatteryKWh })},
	{"kwh-per-km", "KWH", "1.3", orDefault("consumption", turnus.TypicalKWhPerKm),
		into(pointer(number(0, 50, "kWh/km")), func(c *config) **float64 { return &c.Bus.KWhPerKm })},
	{"min-soc", "PERCENT", "10", orDefault("lowest charge allowed", turnus.TypicalMinSoC),
		into(pointer(percent), func(c *config) **float64 { return &c.Bus.MinSoC })},
	{"max-soc", "PERCENT", "100", orDefault("highest charge, at which a bus starts", turnus.TypicalMaxSoC),
		into(pointer(percent), func(c *config) **float64 { return &c.Bus.MaxSoC })},
	{"season", "NAME", `"winter"`, "spring; summer, with 35% more consumption; or winter, also with 25% less capacity",
		choice(func(c *config) *network.Season { return &c.Season }, "spring", "summer", "winter")},
}}

var rulesGroup = group{"Operating rules", []setting{
	{"layover", "TIME", `"3m"`, "least rest after a trip, such as 3m",
		into(seconds, func(c *config) *model.Seconds { return &c.Rules.Layover })},
	{"layover-share", "PERCENT", "10", "the rest is also at least this part of the trip's duration",
		into(share, func(c *config) *float64 { return &c.Rules.LayoverShare })},
	{"route-layover", "ROUTE=TIME", `["4=5m"]`, "least rest on one route, in place of layover; may be repeated",
		list(func(c *config, text string) error { return addRouteLayover(&c.Rules, text) },
			func(c *config) { c.Rules.RouteLayover = nil })},
	{"min-charge", "TIME", `"5m"`, "shortest charging stop",
		into(seconds, func(c *config) *model.Seconds { return &c.Rules.MinCharge })},
	{"connect-time", "TIME", `"1m"`, "time on a plug before energy flows",
		into(seconds, func(c *config) *model.Seconds { return &c.Rules.ConnectTime })},
	{"plug-buffer", "TIME", `"1m"`, "time that a plug stays free between two buses",
		into(seconds, func(c *config) *model.Seconds { return &c.Rules.PlugBuffer })},
	{"max-wait", "TIME", `"1h"`, "longest wait away from a depot",
		into(seconds, func(c *config) *model.Seconds { return &c.Rules.MaxWait })},
	{"max-deadhead", "LIMIT", `["20m", "8km"]`, "longest deadhead between trips: a time, a distance in km or mi, or both",
		list(func(c *config, text string) error { return setMaxDeadhead(&c.Rules, text) },
			func(c *config) { c.Rules.MaxDeadheadTime, c.Rules.MaxDeadheadLength = 0, 0 })},
	{"no-interlining", "", "true", "keep each bus on one route",
		into(yesOrNo, func(c *config) *bool { return &c.Rules.NoInterlining })},
	{"route-group", "LIST", `[["1", "2"], ["3", "4"]]`, "routes that may share buses, while no others do; may be repeated",
		binding{many: true, reset: func(c *config) { c.Rules.RouteGroups = nil }, set: func(c *config, text string) error {
			if routes := commaList(text); routes != nil {
				c.Rules.RouteGroups = append(c.Rules.RouteGroups, routes)
			}
			return nil
		}}},
	{"overnight", "", "true", "also plan the night's charging at the depots",
		into(yesOrNo, func(c *config) *bool { return &c.Rules.Overnight })},
}}

var solverGroup = group{"Solving", []setting{
	{"time-limit", "TIME", `"1m"`, "longest time spent on solving (default 1m, or none with iterations)",
		into(timeLimit, func(c *config) *time.Duration { return &c.Solver.TimeLimit }).
			displacing(func(c *config) { c.Solver.Iterations = 0 })},
	{"iterations", "N", "1000000", "limit the work by count, so that a seed always gives the same plan",
		into(whole[int64](1, 1e15), func(c *config) *int64 { return &c.Solver.Iterations }).
			displacing(func(c *config) { c.Solver.TimeLimit = 0 })},
	{"seed", "N", "1", "seed of the random choices (default 0)",
		into(seed, func(c *config) *uint64 { return &c.Solver.Seed })},
	{"threads", "N", "4", "threads to solve on (default: one a core)",
		into(whole[int](0, 1024), func(c *config) *int { return &c.Solver.Threads })},
	{"skip-unservable", "", "true", "plan the rest when some trips are out of any bus's range",
		into(yesOrNo, func(c *config) *bool { return &c.Solver.SkipUnservable })},
	{"keep-blocks", "", "true", "start from the given blocks, and change few of them",
		into(yesOrNo, func(c *config) *bool { return &c.KeepBlocks })},
	{"blocks", "FILE", `"blocks.csv"`, "blocks to audit or keep (default: the feed's block_ids)",
		path(func(c *config) *string { return &c.Blocks })},
	{"resume", "", "true", "go on from the plan in the store, such as after a kill",
		into(yesOrNo, func(c *config) *bool { return &c.Resume })},
}}

var methodsGroup = group{"Methods", []setting{
	{"method", "NAME", `"auto"`, "auto, search, milp, colgen or gga (default auto)",
		choice(func(c *config) *planner.Method { return &c.Solver.Method }, "auto", "search", "milp", "colgen", "gga")},
	{"reduce", "RULE", `"auto"`, "first merge trips at outlying terminals: auto, or such as 15m-bcc1",
		into(anyText, func(c *config) *string { return &c.Solver.Reduce })},
	{"write-model", "FILE", `"model.mps"`, "write the MILP in MPS format",
		path(func(c *config) *string { return &c.WriteModel })},
	{"pricing", "NAME", `"labels"`, "colgen: labels (the default), mod, yen, yenm, tyenm, tyenmd1 or tyenmd2",
		choice(func(c *config) *string { return &c.Solver.Pricing }, "labels", "mod", "yen", "yenm", "tyenm", "tyenmd1", "tyenmd2")},
	{"k-max", "N", "300", "colgen: most shortest paths tried",
		into(whole[int](1, 1e6), func(c *config) *int { return &c.Solver.KMax })},
	{"d-max", "N", "5", "colgen: most trips dropped from a path",
		into(whole[int](1, 1000), func(c *config) *int { return &c.Solver.DMax })},
	{"gga-operators", "NAME", `"published"`, "gga: improved (the default) or published",
		choice(func(c *config) *string { return &c.Solver.Genetic.Operators }, "improved", "published")},
	{"pop-size", "N", "150", "gga: size of the population",
		into(whole[int](2, 1e5), func(c *config) *int { return &c.Solver.Genetic.PopSize })},
	{"mut-prob", "P", "0.5", "gga: probability of mutation, 0 to 1",
		into(pointer(number(0, 1, "")), func(c *config) **float64 { return &c.Solver.Genetic.MutProb })},
	{"mut-num", "N", "10", "gga: number of mutations",
		into(pointer(whole[int](0, 1e5)), func(c *config) **int { return &c.Solver.Genetic.MutNum })},
	{"inv-prob", "P", "0.8", "gga: probability of inversion, 0 to 1",
		into(pointer(number(0, 1, "")), func(c *config) **float64 { return &c.Solver.Genetic.InvProb })},
	{"inv-num", "N", "10", "gga: number of inversions",
		into(pointer(whole[int](0, 1e5)), func(c *config) **int { return &c.Solver.Genetic.InvNum })},
	{"stall", "N", "200", "gga: generations without gain after which a run ends",
		into(whole[int](1, 1e9), func(c *config) *int { return &c.Solver.Genetic.Stall })},
}}

var suggestGroup = group{"Suggestions", []setting{
	{"plugs", "N", "3", "how many more plugs to place (default 1)",
		into(whole[int](1, 1000), func(c *config) *int { return &c.plugs })},
	{"plug-kw", "KW", "300", "power of a new charger (default: the highest of today's)",
		into(number(1, 10_000, "kW"), func(c *config) *float64 { return &c.plugKW })},
}}

var outputGroup = group{"Output", []setting{
	{"out", "DIR", `"out"`, "folder for the store and the outputs (default out)",
		path(func(c *config) *string { return &c.Out })},
	{"no-seat-transfers", "", "true", "write no transfers of type 5, which tell passengers to leave the bus",
		into(yesOrNo, func(c *config) *bool { return &c.NoSeatTransfers })},
	{"force", "", "true", "redo stages whose inputs have not changed",
		into(yesOrNo, func(c *config) *bool { return &c.Force })},
	{"quiet", "", "true", "print only warnings, errors and the result",
		into(yesOrNo, func(c *config) *bool { return &c.quiet })},
}}
