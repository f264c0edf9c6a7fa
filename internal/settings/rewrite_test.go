package settings

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func keysOf(data []byte) map[string][]string {
	keys := map[string][]string{}
	for _, a := range must(Parse("s.toml", data)).Keys() {
		keys[a.Name] = a.Values
	}
	return keys
}

func TestRewritingChangesOnlyItsKeysHoweverTheFileWasSaved(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 17))
	texts := savedScenarios()
	texts["template"] = string(scenarioTemplate("gtfs.zip", 20000, Config{}.Service))
	texts["long list"] = "routes = [ # mine\n  \"1\",\n  \"]\",\n]\nlayover = \"1m\""
	values := []string{"1", "007", "-2.5", "true", `a "b" \c # d`, "[x]", "Žilina", "</b>"}
	for name, text := range texts {
		data, want := []byte(text), keysOf([]byte(text))
		for range 30 {
			s := LookUp([]string{"routes", "layover", "currency", "battery-kwh", "agency"}[r.IntN(5)])
			given := []string{values[r.IntN(len(values))], values[r.IntN(len(values))]}[:r.IntN(3)]
			if want[s.Name] = given; len(given) == 0 {
				delete(want, s.Name)
			}
			data = must(Rewrite("s.toml", data, map[string]string{s.Name: s.TOML(given)}))
			if same(t, keysOf(data), want); t.Failed() {
				t.Fatalf("%s:\n%s", name, data)
			}
		}
		same(t, strings.Contains(string(data), "[compare]"), strings.Contains(text, "[compare]"))
	}
}

func TestRewritingKeepsComments(t *testing.T) {
	got := must(Rewrite("s.toml",
		[]byte("# Ours\r\nlayover = \"3m\"   # agreed\r\n# seed = 1   # any\r\n[compare]\r\ngap = [1]\r\n"),
		map[string]string{"layover": `"10m"`, "seed": "7", "gap": "2"}))
	same(t, string(got),
		"# Ours\r\nlayover = \"10m\"  # agreed\r\nseed = 7     # any\r\ngap = 2\r\n[compare]\r\ngap = [1]\r\n")
}
