package settings

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/text/records"
)

var bareValue = regexp.MustCompile(`^(true|false|-?(0|[1-9]\d{0,14})(\.\d+)?)$`)

// Quote is a text as TOML, which reads JSON's strings.
func Quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(strings.Join(strings.FieldsFunc(text, func(r rune) bool { return r < ' ' || r == 0x7f }), " "))
	return strings.TrimSpace(quoted.String())
}

// Literal is a figure or a switch as it is, and any other text in quotes.
func Literal(text string) string {
	if bareValue.MatchString(text) {
		return text
	}
	return Quote(text)
}

// TOML spells values of a setting for a scenario file. It is empty for none.
func (s *Setting) TOML(values []string) string {
	var items []string
	for _, text := range values {
		if s.IsPath(text) || s.Many {
			items = append(items, Quote(text))
		} else {
			items = append(items, Literal(text))
		}
	}
	switch {
	case items == nil:
		return ""
	case s.Name == "route-group":
		return "[[" + strings.Join(items, "], [") + "]]"
	case s.Many || len(items) > 1:
		return "[" + strings.Join(items, ", ") + "]"
	}
	return items[0]
}

// Rewrite gives keys of a scenario or a prices file new values, which are in TOML. An empty one turns its line into a
// comment. All else stays as it is, comments included.
func Rewrite(name string, data []byte, values map[string]string) ([]byte, error) {
	before, _, err := decodeTOML(name, data)
	if err != nil {
		return nil, err
	}
	text := string(records.UnwrapBytes(data))
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	for _, key := range slices.Sorted(maps.Keys(values)) {
		lines = rewriteKey(lines, key, values[key])
	}
	ending := "\n"
	if strings.Contains(text, "\r\n") {
		ending = "\r\n"
	}
	data = []byte(strings.Join(lines, ending))
	after, _, err := decodeTOML(name, data)
	for key, old := range before {
		value, changed := values[keyName(key)]
		_, still := after[key]
		if err != nil || !changed && !slices.Equal(after[key].texts, old.texts) || changed && value == "" && still {
			return nil, refuseFile(name, 0, "this file is laid out in a way that cannot be changed safely",
				"write each key on a line of its own, as key = value")
		}
	}
	return data, err
}

var keyLine = regexp.MustCompile(`^\s*(#\s*)?["']?([\w-]+)["']?[\s\x{a0}]*=`)

func rewriteKey(lines []string, key, value string) []string {
	at, last, end := -1, -1, len(lines)
	for k := 0; k < end; k++ {
		if bare := strings.TrimSpace(lines[k]); strings.HasPrefix(bare, "[") {
			end = k
		} else if m := keyLine.FindStringSubmatch(lines[k]); m != nil && m[1] == "" {
			first := k
			if k = lastLineOf(lines, k); keyName(m[2]) == key {
				at, last = first, k
			}
		} else if m != nil && at < 0 && keyName(m[2]) == key { // an example
			at, last = k, k
		}
	}
	switch {
	case at < 0 && value == "":
		return lines
	case at < 0:
		for end > 0 && strings.TrimSpace(lines[end-1]) == "" {
			end--
		}
		return slices.Insert(lines, end, key+" = "+value)
	case value == "":
		for k := at; k <= last; k++ {
			if !strings.HasPrefix(strings.TrimSpace(lines[k]), "#") {
				lines[k] = "# " + lines[k]
			}
		}
		return lines
	}
	line, old := key+" = "+value, strings.TrimLeft(lines[last], "# \t")
	for _, span := range token.FindAllStringIndex(old, -1) {
		if old[span[0]] == '#' {
			line += strings.Repeat(" ", max(len(lines[last])-len(old)+span[0]-len(line), 1)) + old[span[0]:]
		}
	}
	return slices.Replace(lines, at, last+1, line)
}

// lastLineOf is that on which the brackets of a value close.
func lastLineOf(lines []string, k int) int {
	for open := 0; ; k++ {
		bare := token.ReplaceAllString(lines[k], "")
		if open += strings.Count(bare, "[") - strings.Count(bare, "]"); open <= 0 || k == len(lines)-1 {
			return k
		}
	}
}
