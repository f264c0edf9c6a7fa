package workbench

import (
	"bytes"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/wholefile"
	"github.com/turnus-planner/turnus/model"
)

// project is a folder, and the rule that nothing outside it is read or written.
type project struct {
	dir, real string // absolute; the second without links
	root      *os.Root
}

func openProject(folder string) (p *project, err error) {
	p = new(project)
	if p.dir, err = filepath.Abs(folder); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Join(p.dir, ownFolder), 0o777); err != nil {
		return nil, err
	}
	if p.real, err = filepath.EvalSymlinks(p.dir); err != nil {
		return nil, err
	}
	p.root, err = os.OpenRoot(p.dir)
	return p, err
}

// relative spells a path of the project as a scenario file and the API do.
func (p *project) relative(path string) string {
	if rel, err := filepath.Rel(p.dir, path); err == nil {
		return filepath.ToSlash(rel)
	}
	return path
}

func (p *project) absolute(name string) string { return filepath.Join(p.dir, filepath.FromSlash(name)) }

// shorten takes the folder off the paths in a message.
func (p *project) shorten(text string) string {
	return strings.ReplaceAll(text, p.dir+string(filepath.Separator), "")
}

func (p *project) shortened(notices []model.Notice) []model.Notice {
	short := []model.Notice{}
	for _, n := range notices {
		n.File, n.Message, n.Remedy, n.Value = p.shorten(n.File), p.shorten(n.Message), p.shorten(n.Remedy),
			p.shorten(n.Value)
		short = append(short, n)
	}
	return short
}

// isOpen tells a path below a folder that has no hidden part.
func isOpen(dir, path string) bool {
	rel, err := filepath.Rel(dir, path)
	hidden := func(part string) bool { return strings.HasPrefix(part, ".") }
	return err == nil && (rel == "." || filepath.IsLocal(rel) &&
		!slices.ContainsFunc(strings.Split(filepath.ToSlash(rel), "/"), hidden))
}

// holds tells whether a path, which need not exist, is in the project both as it is spelled and where links lead.
func (p *project) holds(path string) bool {
	if !filepath.IsAbs(path) || path != filepath.Clean(path) || !isOpen(p.dir, path) {
		return false
	}
	for !exists(path) && path != p.dir {
		path = filepath.Dir(path)
	}
	real, err := filepath.EvalSymlinks(path)
	return err == nil && isOpen(p.real, real)
}

// confine refuses a path that the commands could follow out of the project. They open files by name, so a folder must
// not have such a link in it either.
func (p *project) confine(path string) error {
	outside := path
	if p.holds(path) {
		outside = ""
		_ = filepath.WalkDir(path+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Type()&fs.ModeSymlink != 0 {
				if info, err := os.Stat(name); err != nil || info.IsDir() || !p.holds(filepath.Clean(name)) {
					outside = name
				}
			}
			return nil // what cannot be listed cannot be read
		})
	}
	if outside == "" {
		return nil
	}
	return refusal(http.StatusForbidden, codes.OutsideProject,
		fmt.Sprintf("%.200q is hidden, or leads out of the project's folder", p.relative(outside)),
		"upload the file or copy it into the folder, and name that copy")
}

// write replaces a file whole.
func (p *project) write(name string, data []byte) error {
	return wholefile.Replace(p.root, filepath.FromSlash(name), bytes.NewReader(data), nil)
}

// freeName is a name, with a number if that is needed, that nothing has and that free accepts.
func (p *project) freeName(name string, free func(string) bool) string {
	cut := strings.Index(name+".", ".")
	for n, tried := 2, name; ; n++ {
		if !exists(p.absolute(tried)) && (free == nil || free(tried)) {
			return tried
		}
		tried = fmt.Sprintf("%s-%d%s", name[:cut], n, name[cut:])
	}
}
