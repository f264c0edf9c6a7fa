package pipeline

import (
	"bufio"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/turnus-planner/turnus/internal/filestamp"
	"github.com/turnus-planner/turnus/model"
)

// fingerprint digests all that a result is made from, this program included.
func fingerprint(parts ...string) string {
	return digestOf([]byte(jsonText(append(parts, buildID()))))
}

func digestOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// jsonText encodes values that always can be: openJob has refused figures that are not finite.
func jsonText[T any](value T) string {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(text)
}

// buildID changes with the code, since other code may read the same file differently.
func buildID() string {
	var revision, modified string
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			switch s.Key {
			case "vcs.revision":
				revision = s.Value
			case "vcs.modified":
				modified = s.Value
			}
		}
	}
	if program, err := os.Executable(); err == nil && modified != "false" {
		if info, err := os.Stat(program); err == nil {
			revision += info.ModTime().UTC().String()
		}
	}
	return Version + " " + revision
}

// digest identifies an input by its content. It calls read only if the store has not seen
// the file in its present state.
func (j *Job) digest(path string, read func() (string, error)) (string, error) {
	key := absolute(path)
	known, sum, err := j.db.Digest(key)
	if err != nil {
		return "", err
	}
	stamp, err := filestamp.Of(path, j.Out)
	unchanged := stamp != "" && stamp == known && !j.Force
	if sum != "" && (unchanged || j.inputsMayBeGone && errors.Is(err, fs.ErrNotExist)) {
		return sum, nil
	}
	sum, err = read()
	if err != nil {
		return "", err
	}
	return sum, j.db.SetDigest(key, stamp, sum)
}

// fileDigest identifies a table or a map; the name counts, as it says the format and stands
// in notices. A pipe can be read only once, and a fault is best described by the file's
// own reader, so those get a digest that matches nothing.
func (j *Job) fileDigest(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	sum, err := j.digest(path, func() (string, error) { return contentDigest(path), nil })
	return filepath.Base(path) + " " + sum, err
}

func contentDigest(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > largestDigested {
		return rand.Text()
	}
	file, err := os.Open(path)
	if err != nil {
		return rand.Text()
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return rand.Text()
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// largestDigested is the size in bytes above which a file is known by its stamp alone, so
// that one which its reader will refuse as too large is not read through first.
const largestDigested = 256 << 20

// placesDigest covers the parts of the tables that the network is made from, so that other
// plugs or vehicles leave it standing.
func placesDigest(t *model.Tables) string {
	var places []model.Place
	for _, d := range t.Depots {
		places = append(places, model.Place{ID: d.ID, Name: d.Name, Point: d.Point, Kind: model.PlaceDepot})
	}
	for _, c := range t.Chargers {
		place := model.Place{ID: c.Place()}
		if c.At == "" {
			place.Name, place.Point = c.Name, c.Point
		}
		places = append(places, place)
	}
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	w.WriteString(jsonText(places))
	for _, row := range t.Deadheads {
		b := w.AvailableBuffer()
		energy := int64(-1)
		if row.HasEnergy {
			energy = int64(row.Energy)
		}
		figures := [...]int64{int64(len(row.From)), int64(len(row.To)), int64(row.Time), int64(row.Length), energy}
		for _, n := range figures {
			b = binary.AppendVarint(b, n)
		}
		w.Write(append(append(b, row.From...), row.To...))
	}
	w.Flush()
	return hex.EncodeToString(hash.Sum(nil))
}
