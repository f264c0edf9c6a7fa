package settings

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/turnus-planner/turnus/internal/text/records"
)

// mostNesting keeps the TOML library, whose work grows with the square of the depth,
// from labouring over a file that is no scenario.
const mostNesting = 1000

// scenarioText turns a file as an editor or a word processor saved it into strict TOML,
// line for line.
func scenarioText(name string, data []byte) (string, error) {
	if len(data) > largestScenario {
		return "", refuseFile(name, 0, "this is too large to be a scenario file", "check the name")
	}
	text := string(records.UnwrapBytes(data))
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "").Replace(text)
	text = token.ReplaceAllStringFunc(text, toStrictTOML)
	for i, line := range strings.Split(text, "\n") {
		if !utf8.ValidString(line) {
			return "", refuseFile(name, i+1,
				"this line is in a legacy code page, and which one cannot be told", "save the file as UTF-8")
		}
	}
	bare := token.ReplaceAllString(text, "")
	if strings.Count(bare, "[")+strings.Count(bare, "{")+strings.Count(bare, ".") > mostNesting {
		return "", refuseFile(name, 0, "this has too many lists and tables to be a scenario file", "check the name")
	}
	return text, nil
}

// escapedString is a TOML string whose backslashes are all plainly meant as escapes. In
// any other they are taken to be those of a Windows path: "data\new.zip" has no newline.
const escapedString = `"(?:[^"\\\n]|\\\\|\\"|\\u[0-9a-fA-F]{4})*"`

var (
	token = regexp.MustCompile(`#[^\n]*|'[^'\n]*'|` + escapedString + `|"[^"\n]*"|` +
		`[“„”][^“”"\n]*[“”]|‘[^’\n]*’|[\x{a0}\x{200b}\x{202f}]`)
	wellEscaped = regexp.MustCompile(`^` + escapedString + `$`)
)

// toStrictTOML rewrites a comment, a string or an odd space.
func toStrictTOML(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	_, last := utf8.DecodeLastRuneInString(text)
	switch {
	case first == '#': // it may be in any code page
		return ""
	case size == len(text):
		return " "
	case first == '\'' || wellEscaped.MatchString(text):
		return text
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text[size:len(text)-last]) + `"`
}
