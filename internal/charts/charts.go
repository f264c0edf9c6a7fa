// Package charts is what the report and the workbench draw with. A run goes in, and Data comes out for the script and
// the style sheet that are embedded here.
package charts

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed assets
var assets embed.FS

// Style is the style sheet.
func Style() string { return Join(assets, "assets/css/*.css") }

// Script declares functions and classes, and does nothing until one is called.
func Script() string { return "'use strict';\n" + Join(assets, "assets/js/*.js") }

// Join gives the embedded files that match, one after the other. A browser hashes a script with Unix line ends,
// whatever the checkout gave the files.
func Join(files embed.FS, pattern string) string {
	var all strings.Builder
	names, _ := fs.Glob(files, pattern) // only a malformed pattern fails
	for _, name := range names {
		text, _ := files.ReadFile(name) // it is embedded
		all.Write(text)
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n")
}
