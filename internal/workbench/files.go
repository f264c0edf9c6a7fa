package workbench

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/turnus-planner/turnus"
	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/text/words"
	"github.com/turnus-planner/turnus/internal/wholefile"
)

// inputSuffixes are those of feeds, tables, maps, heights and prices.
var inputSuffixes = []string{".zip", ".csv", ".tsv", ".txt", ".xlsx", ".geojson", ".json", ".pbf", ".osm", ".gz",
	".bz2",
	".tif", ".tiff", ".hgt", ".toml"}

func isInput(name string) bool {
	return plainName.MatchString(name) && filepath.IsLocal(name) &&
		slices.Contains(inputSuffixes, strings.ToLower(path.Ext(name)))
}

type uploaded struct {
	Name string `json:"name" doc:"the name that it got, which has a number if the one asked for was taken"`
}

func (s *Server) upload(w http.ResponseWriter, r *http.Request) error {
	name, limit := r.URL.Query().Get("name"), int64(s.options.MaxUploadMB)<<20
	tooLarge := refusal(http.StatusRequestEntityTooLarge, codes.OverLimit,
		fmt.Sprintf("the file is larger than the limit of %d MB", s.options.MaxUploadMB),
		"copy it into the project's folder, or start the workbench with a higher --max-upload")
	if r.ContentLength > limit {
		w.Header().Set("Connection", "close")
		return tooLarge
	}
	if !isInput(name) {
		return refusal(http.StatusUnprocessableEntity, codes.BadRequest, fmt.Sprintf("%.100q cannot be uploaded", name),
			"give a plain name without a folder, with one of the endings "+words.List(inputSuffixes))
	}
	name = s.project.freeName(name, func(name string) bool {
		_, taken := s.uploads.LoadOrStore(strings.ToLower(name), true)
		return !taken
	})
	defer s.uploads.Delete(strings.ToLower(name))
	err := wholefile.Replace(s.project.root, name, http.MaxBytesReader(w, r.Body, limit),
		func(rename func() error) error {
			s.changing.Lock()
			defer s.changing.Unlock()
			if exists(s.project.absolute(name)) {
				return refusal(http.StatusConflict, codes.ChangedMeanwhile, name+" was made meanwhile",
					"upload it again")
			}
			return rename()
		})
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return tooLarge
	} else if err == nil {
		respond(w, http.StatusOK, uploaded{name})
	}
	return err
}

func (s *Server) download(w http.ResponseWriter, r *http.Request) error {
	name := r.PathValue("path")
	info, err := s.project.root.Stat(filepath.FromSlash(name))
	if err != nil || !info.Mode().IsRegular() || !s.project.holds(s.project.absolute(name)) {
		return notFound("file", name)
	}
	file, closeFile, err := s.open(name)
	if err != nil {
		return err
	}
	defer closeFile()
	w.Header().Set("Content-Security-Policy", filePolicy)
	if path.Ext(name) == ".html" {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
	} else {
		attach(w, path.Base(name))
	}
	http.ServeContent(w, r, "", info.ModTime(), file)
	return nil
}

// open reads a store whole, and not while a job has it. The copy might be torn, and closing the file would end the job's
// lock on it.
func (s *Server) open(name string) (_ io.ReadSeeker, closeFile func(), _ error) {
	if !strings.EqualFold(path.Base(name), turnus.StoreFile) {
		file, err := s.project.root.Open(filepath.FromSlash(name))
		return file, func() { _ = file.Close() }, err
	}
	release, err := s.store(filepath.Dir(s.project.absolute(name))).read()
	if err != nil {
		return nil, nil, err
	}
	defer release()
	data, err := s.project.root.ReadFile(filepath.FromSlash(name))
	return bytes.NewReader(data), func() {}, err
}

func attach(w http.ResponseWriter, name string) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

type outputs struct {
	Folder   string       `json:"folder"`
	Files    []outputFile `json:"files"`
	Outdated bool         `json:"outdated" doc:"settings or inputs have changed since the plan was made"`
	Edited   bool         `json:"edited" doc:"there are edits that the outputs do not have"`
	Faulty   int          `json:"faulty_blocks" doc:"among the edited ones"`
}

type outputFile struct {
	Name    string `json:"name" doc:"within the folder"`
	Bytes   int64  `json:"bytes"`
	Written string `json:"written" doc:"in RFC 3339"`
}

func (sc *scenario) outputs() (files []outputFile, err error) {
	if err := sc.confine(sc.absolute(sc.out())); err != nil {
		return nil, err
	}
	files = []outputFile{}
	folder, err := fs.Sub(sc.root.FS(), sc.out())
	if err != nil {
		return nil, err
	}
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil { // there is no plan yet, or a job is replacing it
			return nil
		}
		hidden := name != "." && strings.HasPrefix(entry.Name(), ".")
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && !hidden {
			files = append(files, outputFile{name, info.Size(), info.ModTime().UTC().Format(time.RFC3339)})
		} else if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		return nil
	})
	return files, err
}

func (s *Server) getOutputs(r *http.Request, _ nothing) (o outputs, err error) {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return o, err
	}
	if o.Files, err = sc.outputs(); err != nil {
		return o, err
	}
	o.Folder = sc.out()
	if p, err := s.openPlan(r.Context(), sc); err == nil { // otherwise there is none to be out of date
		defer p.Unlock()
		o.Outdated, o.Edited, o.Faulty = p.outdated(sc), p.session.Edited(), p.session.Faulty()
	}
	return o, nil
}

func (s *Server) downloadOutputs(w http.ResponseWriter, r *http.Request) error {
	sc, err := s.scenarioOf(r)
	if err != nil {
		return err
	}
	if job := s.jobs.running(); job != nil && job.Scenario == sc.name {
		return busy()
	}
	files, err := sc.outputs()
	if err != nil {
		return err
	}
	attach(w, sc.name+".zip")
	archive := zip.NewWriter(w)
	for _, f := range files {
		if f.Name != editedBlocks && s.pack(archive, sc.out(), f) != nil {
			panic(http.ErrAbortHandler) // half an archive must not look whole
		}
	}
	_ = archive.Close() // the client has gone
	return nil
}

func (s *Server) pack(archive *zip.Writer, folder string, f outputFile) error {
	file, closeFile, err := s.open(path.Join(folder, f.Name))
	if err != nil {
		return err
	}
	defer closeFile()
	written, _ := time.Parse(time.RFC3339, f.Written)
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: f.Name, Method: zip.Deflate, Modified: written})
	if err == nil {
		_, err = io.Copy(entry, file)
	}
	return err
}
