package main

import (
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const moduleRoot = "../.."

func page(name string) string { return read(filepath.Join(moduleRoot, "docs", name)) }

// shellTurnus stands for the program in a page's commands. It limits each search by count,
// so that the page runs quickly and gives the same figures on any machine.
const shellTurnus = `turnus() {
	case "$*" in
	init* | *--iterations*) "$PROGRAM" "$@" ;;
	*) "$PROGRAM" "$@" --iterations 100000 --threads 1 ;;
	esac
}
`

var fenced = regexp.MustCompile("(?ms)^```(sh|text)\n(.*?)^```")

// A page's sh blocks are one script. A text block quotes what the block before it prints.
func TestTheCommandsInTheDocsRun(t *testing.T) {
	shell, err := exec.LookPath("sh")
	if err != nil {
		t.Skip("needs a POSIX shell")
	}
	const divider = "end of block"
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, name := range []string{"commands.md", "cost.md", "design.md", "fleet.md", "studies.md"} {
		t.Run(name, func(t *testing.T) {
			script, quoted := shellTurnus, []string{}
			for _, block := range fenced.FindAllStringSubmatch(page(name), -1) {
				if block[1] == "sh" {
					script, quoted = script+block[2]+"echo "+divider+"\n", append(quoted, "")
				} else {
					quoted[len(quoted)-1] += block[2]
				}
			}
			command := exec.CommandContext(t.Context(), shell, "-ec", script)
			command.Dir = t.TempDir()
			command.Env = append(os.Environ(), asProgram+"=1", "PROGRAM="+must(os.Executable()))
			output, err := command.CombinedOutput()
			printed := strings.Split(string(output), divider)
			if err != nil {
				t.Fatalf("block %d: %v\n%s", len(printed), err, printed[len(printed)-1])
			}
			for i, lines := range quoted {
				for line := range strings.Lines(lines) {
					contains(t, squeeze(printed[i]), squeeze(line))
				}
			}
		})
	}
}

var (
	link      = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInSlug = regexp.MustCompile(`[^\pL\pN_ -]`)
)

func anchorsOf(text string) (anchors []string) {
	for _, h := range heading.FindAllStringSubmatch(text, -1) {
		anchors = append(anchors, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return anchors
}

func TestEveryLinkResolves(t *testing.T) {
	pages := must(filepath.Glob(filepath.Join(moduleRoot, "docs", "*.md")))
	for _, name := range append(pages, filepath.Join(moduleRoot, "README.md")) {
		for _, match := range link.FindAllStringSubmatch(read(name), -1) {
			target, anchor := name, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(name), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if anchor != "" && !slices.Contains(anchorsOf(read(target)), anchor) {
				t.Errorf("%s: %s has no heading %s", name, target, anchor)
			}
		}
	}
}

var packageRow = regexp.MustCompile("(?m)^\\| `([^`]+)` \\|")

func TestTheMapListsExactlyThePackages(t *testing.T) {
	// `go test` reuses a result until something changes that the test itself has opened.
	same(t, filepath.WalkDir(moduleRoot, func(_ string, _ fs.DirEntry, err error) error { return err }), nil)
	list := exec.CommandContext(t.Context(), "go", "list", "./...")
	list.Dir = moduleRoot
	var packages, mapped []string
	for path := range strings.FieldsSeq(string(must(list.Output()))) {
		folder := strings.TrimPrefix(path, "github.com/turnus-planner/turnus")
		packages = append(packages, cmp.Or(strings.TrimPrefix(folder, "/"), "."))
	}
	_, section, _ := strings.Cut(page("architecture.md"), "\n## Packages\n")
	section, _, _ = strings.Cut(section, "\n## ")
	for _, row := range packageRow.FindAllStringSubmatch(section, -1) {
		mapped = append(mapped, row[1])
		if !slices.Contains(packages, row[1]) {
			t.Errorf("docs/architecture.md lists %s, which is no package", row[1])
		}
	}
	for _, name := range packages {
		if !slices.Contains(mapped, name) {
			t.Errorf("docs/architecture.md lacks the package %s", name)
		}
	}
}
