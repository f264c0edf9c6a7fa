package summary

import (
	"fmt"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Headline is the answer in one sentence.
func (d Day) Headline() string {
	diesel := 0
	for _, v := range d.Vehicles {
		if v.Diesel {
			diesel += v.Buses
		}
	}
	fleet := Count(d.Buses, "electric bus", "electric buses")
	switch {
	case diesel == d.Buses && diesel > 0:
		fleet = Count(diesel, "diesel bus", "diesel buses")
	case diesel > 0:
		fleet = fmt.Sprintf("%s, %s electric and %s diesel,", Count(d.Buses, "bus", "buses"), grouped(d.Buses-diesel), grouped(diesel))
	}
	if len(d.Unserved) > 0 {
		return fmt.Sprintf("%s can run %s of the day’s %s trips", fleet, grouped(d.Trips), grouped(d.Trips+len(d.Unserved)))
	}
	return fmt.Sprintf("%s can run the day’s %s", fleet, Count(d.Trips, "trip", "trips"))
}

// Proof says how far the fleet can be from the smallest, and what batteries add to it.
func (d Day) Proof() string {
	proof := "That is proven to be the smallest fleet that can."
	if !d.Optimal {
		proof = fmt.Sprintf("It is proven that no plan has fewer than %s, so a better plan could save at most %s.",
			grouped(d.LowerBound), Count(d.Buses-d.LowerBound, "bus", "buses"))
	}
	if d.Buses == d.DieselBound {
		return proof + " A diesel fleet could be no smaller."
	}
	return fmt.Sprintf("%s A diesel fleet would need %s, which is %s fewer.", proof, grouped(d.DieselBound), grouped(d.Buses-d.DieselBound))
}

// Overall says what the whole calendar needs. It is empty for a single kind of day.
func (p Plan) Overall() string {
	if len(p.Days) < 2 {
		return ""
	}
	dates := 0
	for _, d := range p.Days {
		dates += len(d.Dates)
	}
	text := fmt.Sprintf("The calendar has %d kinds of day on %s dates. The most demanding needs %s.",
		len(p.Days), grouped(dates), Count(p.Buses, "bus", "buses"))
	if p.BusesToOwn > p.Buses {
		text += fmt.Sprintf(" The days use different types of bus, so %s must be owned.", grouped(p.BusesToOwn))
	}
	return text
}

// Headline is the verdict in one sentence.
func (a Audit) Headline() string {
	switch {
	case a.Blocks == 0:
		return "There are no blocks to audit"
	case a.Blocks == 1 && a.Feasible == 1:
		return "The one block works on batteries"
	case a.Infeasible == 0:
		return fmt.Sprintf("All %s blocks work on batteries", grouped(a.Blocks))
	case a.Feasible == 0:
		return "No block works as it was given"
	case a.Feasible == 1:
		return fmt.Sprintf("1 of %s blocks works on batteries", grouped(a.Blocks))
	}
	return fmt.Sprintf("%s of %s work on batteries", grouped(a.Feasible), Count(a.Blocks, "block", "blocks"))
}

// Count writes a number of things, such as "1 bus" or "1,200 buses".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(n) + " " + many
}

// Number writes a figure with so many decimals, and commas between the thousands.
func Number(n float64, decimals int) string {
	return message.NewPrinter(language.English).Sprintf("%.*f", decimals, n)
}

func grouped(n int) string { return Number(float64(n), 0) }
