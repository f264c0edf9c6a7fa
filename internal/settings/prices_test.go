package settings

import (
	"os"
	"strings"
	"testing"

	"github.com/turnus-planner/turnus/internal/economics"
	"github.com/turnus-planner/turnus/model"
)

func pricesOf(t *testing.T, content string) (*model.Prices, error) {
	t.Chdir(t.TempDir())
	same(t, os.WriteFile("p.toml", []byte(content), 0o666), nil)
	return ReadPrices("p.toml")
}

func TestThePricesThatInitWritesAreTheExamples(t *testing.T) {
	want := economics.Examples()
	want.File = "p.toml"
	same(t, *must(pricesOf(t, string(economics.Template()))), want)
	want.Bus, want.Currency = 9e6, "CZK"
	saved := "\ufeff" + strings.ReplaceAll("Bus = 9000000\ncurrency = “CZK”\n", "\n", "\r\n")
	same(t, *must(pricesOf(t, saved)), want)
}

func TestFaultsInPricesNameTheLineAndARemedy(t *testing.T) {
	for content, want := range map[string]string{
		"\nbatery-kwh = 1":    `p.toml:2: bad_prices: there is no price "batery-kwh"; did you mean`,
		"bus-years = 0":       "p.toml:1: bad_prices: bus-years \"0\" is out of range; give 1 to 100 years",
		"\n\nbus = \"5,000\"": "p.toml:3: bad_prices",
		"bus = 5 000":         "p.toml:1: bad_prices",
	} {
		if _, err := pricesOf(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}
