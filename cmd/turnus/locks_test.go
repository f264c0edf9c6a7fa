package main

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func number(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

// plannedBlocks gives the trips of each block, in order.
func plannedBlocks() map[string]string {
	blocks := map[string]string{}
	for _, row := range rowsOf("out/blocks.csv") {
		blocks[row["block_id"]] = strings.TrimSpace(blocks[row["block_id"]] + " " + row["trip_id"])
	}
	return blocks
}

// inMorning has four short trips, which one bus can run.
func inMorning(t *testing.T) string {
	return strings.Replace(inWeekend(t, "fri r1 06:00 06:30 9", "fri r1 07:00 07:30 9", "fri r1 08:00 08:30 9",
		"fri r1 09:00 09:30 9"), "--all-days", "--date 2027-03-26", 1)
}

func TestLocks(t *testing.T) {
	line := inMorning(t) + " --locks locks.csv"
	const connections = "trip_id,next_trip_id,connect\n"
	for table, want := range map[string][]string{
		"block_id,trip_id\nmine,t2\nmine,t0\n":                       {"t0 t2", "t1 t3"},
		connections + "t0,t3,must\nt1,t2,must\n":                     {"t0 t3", "t1 t2"},
		connections + "t0,t1,never\nt0,t2,never\nt0,t3,never\n":      {"t0", "t1 t2 t3"},
		"block_id,trip_id,date\nmine,t1,2027-03-27\n":                {"t0 t1 t2 t3"},
		"block_id,kind,trip_id\nmine,pull-out,\nmine,trip,t3\n":      {"t0 t1 t2", "t3"},
		"block_id,trip_id,depot_id\nmine,t0,A\nmine,t0,A\nmine,t9,A": {"t0", "t1 t2 t3"},
	} {
		write(t, "locks.csv", table)
		expect(t, 0, line)
		blocks := plannedBlocks()
		same(t, slices.Sorted(maps.Values(blocks)), want)
		same(t, blocks["mine"] != "", strings.HasPrefix(table, "block_id") && len(want) > 1)
		expect(t, 0, "export") // the stored plan is verified against the stored locks
		same(t, plannedBlocks(), blocks)
	}
	for table, want := range map[string]string{
		"block_id,trip_id\na,t0\nb,t0\n":                     `:3: bad_lock: trip "t0" is in the locked block "a"`,
		connections + "t0,t1,must\nt0,t2,must\n":             `line 2 has trip "t0" go on otherwise`,
		connections + "t0,t1,must\nt0,t1,never\n":            `line 2 has trip "t1" follow trip "t0"`,
		connections + "t1,t0,must\n":                         "runs until 07:30:00",
		connections + "t0,t1,maybe\n":                        "write must or never",
		"block_id,trip_id,depot_id\na,t0,nowhere\n":          `no depot "nowhere"`,
		"block_id,trip_id,next_trip_id,connect\n,t0,,must\n": "either a block_id or a next_trip_id",
	} {
		write(t, "locks.csv", table)
		contains(t, expect(t, 2, line), want)
	}
}

func TestRoomAtATerminal(t *testing.T) {
	line := inMorning(t)
	write(t, "depots.csv", "depot_id\nC\n")
	write(t, "deadheads.csv", "from_id,to_id,minutes,km\nA,C,5,2\nC,A,5,2\n")
	line += " --deadheads deadheads.csv --terminals terminals.csv"
	// With no room at A, the bus spends each of its three gaps at the depot.
	for room, km := range map[string]float64{"1": 4, "": 4, "0": 16} {
		write(t, "terminals.csv", "stop_id,buses\nA,"+room+"\n")
		expect(t, 0, line)
		same(t, *planned(t).Proposed, operation{1, km, planned(t).Cost})
	}
	write(t, "terminals.csv", "stop_id,buses\nA,1\nA,2\n")
	contains(t, expect(t, 2, line), "terminals.csv:3")

	write(t, "terminals.csv", "stop_id,peripheral\nA,perhaps\n")
	contains(t, expect(t, 2, line), "terminals.csv:2", "neither yes nor no")
	write(t, "terminals.csv", "stop_id,peripheral\nA,Yes\n")
	contains(t, expect(t, 0, line), "add --reduce auto")
	for word, want := range map[string]bool{"Yes": true, "NO": false} {
		write(t, "terminals.csv", "stop_id,peripheral\nA,"+word+"\n")
		expect(t, 0, line+" --reduce 15m-bcc1 --out merged")
		var summary struct{ Reduction struct{ Terminals []string } }
		text, _ := os.ReadFile("merged/summary.json")
		err := json.Unmarshal(text, &summary)
		if err != nil || slices.Contains(summary.Reduction.Terminals, "A") != want {
			t.Errorf("%s: got %v, %v", word, summary, err)
		}
	}
}

func TestChargersShareASitesConnection(t *testing.T) {
	line := strings.Replace(inWeekend(t, "fri r1 06:00 22:00 80", "fri r1 06:00 22:00 80"), "--all-days",
		"--date 2027-03-26", 1) + " --chargers chargers.csv --overnight"
	// Eight hours at 15 kW give 120 of the 160 kWh.
	const header = "charger_id,at,power_kw,plugs,site_id,site_grid_kw\n"
	write(t, "chargers.csv", header+"one,A,50,1,yard,15\ntwo,A,50,1,yard,\n")
	contains(t, strings.Join(strings.Fields(expect(t, 0, line)), " "), "a site_grid_kw of 20 in place of 15")
	same(t, planned(t).Night.Missing, 40)
	write(t, "chargers.csv", header+"one,A,50,1,yard,20\ntwo,A,50,1,yard,30\n")
	contains(t, expect(t, 2, line), "chargers.csv:3", "give each site one limit")
}

func TestKeptBlocksKeepTheirIDsAndExplainEachChange(t *testing.T) {
	line := strings.Replace(inWeekend(t, "fri r1 06:00 07:00 60", "fri r1 08:00 09:00 10", "fri r1 10:00 11:00 50",
		"fri r1 06:00 09:30 10", "fri r1 06:00 12:00 10"), "--all-days", "--date 2027-03-26", 1)
	write(t, "given.csv", "block_id,trip_id\nlong,t0\nlong,t1\nlong,t2\nshort,t3\nfine,t4\n")
	expect(t, 0, line+" --keep-blocks --blocks given.csv")
	same(t, plannedBlocks(), map[string]string{"long": "t0 t1", "short": "t3 t2", "fine": "t4"})
	var changes []string
	for _, row := range rowsOf("out/changes.csv") {
		changes = append(changes, strings.Join([]string{row["given_block_id"], row["trip_id"],
			row["given_next_trip_id"], row["next_trip_id"], row["reason"], row["message"]}, "|"))
	}
	same(t, changes, []string{"long|t1|t2||range|the block lacks 20.0 kWh even with every plug to itself",
		"short|t3||t2|helps|it trades trips with block long, which cannot run as given"})
	before := read("out/changes.csv")
	expect(t, 0, "export")
	same(t, read("out/changes.csv"), before)
}

func TestElectricBusesRunTheBlocksThatTheyCan(t *testing.T) {
	line := strings.Replace(inWeekend(t, "fri r1 06:00 07:00 150", "fri r1 06:00 07:00 10", "fri r1 06:00 07:00 10",
		"fri r1 06:00 07:00 60", "fri r1 06:59 08:00 60"), "--all-days", "--date 2027-03-26", 1)
	line += " --vehicles vehicles.csv --blocks given.csv"
	write(t, "vehicles.csv", "vehicle_id,kind,count\ne,electric,2\nd,diesel,\n")
	write(t, "given.csv", "block_id,trip_id\na,t0\nb,t1\nc,t2\n")
	audit := strings.Replace(line, "plan", "audit", 1)
	contains(t, expect(t, 0, audit), "3 of 3 blocks work as planned: 2 on batteries, and 1 only with a diesel bus")
	contains(t, read("out/audit/report.html"), "2 of 3 blocks work on batteries")

	// The one bus goes to a block that it can run, and an overlap does not hide a flat battery.
	write(t, "vehicles.csv", "vehicle_id,kind,count\ne,electric,1\n")
	write(t, "given.csv", "block_id,trip_id\na,t0\nb,t1\nc,t3\nc,t4\n")
	contains(t, strings.Join(strings.Fields(expect(t, 0, audit)), " "), "1 of 3 blocks works", "2 run flat",
		"1 has trips that run at the same time")

	write(t, "vehicles.csv", "vehicle_id,kind,count\ne,electric,9\nd,diesel,\n")
	write(t, "given.csv", "block_id,trip_id\na,t0\nb,t1\nc,t2\nd,t3\ne,t4\n")
	contains(t, expect(t, 0, line+" --keep-blocks"), "4 of e and 1 of d", "5 electric buses stay idle")
}
