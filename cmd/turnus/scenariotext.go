package main

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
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
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "").Replace(fromUTF16(data))
	text = token.ReplaceAllStringFunc(text, mend)
	for i, line := range strings.Split(text, "\n") {
		if !utf8.ValidString(line) {
			return "", refuseFile(name, i+1, "this line is in a legacy code page, and which one cannot be told", "save the file as UTF-8")
		}
	}
	if bare := token.ReplaceAllString(text, ""); strings.Count(bare, "[")+strings.Count(bare, "{")+strings.Count(bare, ".") > mostNesting {
		return "", refuseFile(name, 0, "this has too many lists and tables to be a scenario file", "check the name")
	}
	return text, nil
}

// fromUTF16 decodes a file that is in UTF-16, with or without a byte-order mark. Its first
// character is ASCII or that mark, as any scenario's is.
func fromUTF16(data []byte) string {
	order := unicode.LittleEndian
	switch {
	case len(data) < 2:
		return string(data)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}) || data[0] == 0:
		order = unicode.BigEndian
	case !bytes.HasPrefix(data, []byte{0xff, 0xfe}) && data[1] != 0:
		return string(data)
	}
	decoded, err := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data)
	if err != nil {
		return string(data)
	}
	return string(decoded)
}

// escapedString is a TOML string whose backslashes are all plainly meant as escapes. In
// any other they are taken to be those of a Windows path: "data\new.zip" has no newline.
const escapedString = `"(?:[^"\\\n]|\\\\|\\"|\\u[0-9a-fA-F]{4})*"`

var (
	token       = regexp.MustCompile(`#[^\n]*|'[^'\n]*'|` + escapedString + `|"[^"\n]*"|[“„”][^“”"\n]*[“”]|‘[^’\n]*’|[\x{a0}\x{200b}\x{202f}]`)
	wellEscaped = regexp.MustCompile(`^` + escapedString + `$`)
)

// mend rewrites a comment, a string or an odd space.
func mend(text string) string {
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
