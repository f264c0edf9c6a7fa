// Package wholefile writes the user's own files, such as scenarios and tables, whole or not at all.
package wholefile

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/model"
)

// WriteNew writes a file, unless one of that name exists.
func WriteNew(name string, data []byte) (written bool, err error) {
	if _, err := os.Lstat(name); err == nil {
		return false, nil
	}
	err = os.MkdirAll(filepath.Dir(name), 0o777)
	if err == nil {
		var dir *os.Root
		if dir, err = os.OpenRoot(filepath.Dir(name)); err == nil {
			defer dir.Close()
			err = Replace(dir, filepath.Base(name), bytes.NewReader(data), nil)
		}
	}
	if err != nil {
		return false, model.Refuse(model.Notice{Code: codes.StarterNotWritten, File: name, Message: err.Error(),
			Remedy: "check the folder's permissions and free space, or choose another --out"})
	}
	return true, nil
}

// Replace writes a file below a folder. commit, if there is one, is handed the last step once all has been written,
// and may refuse it.
func Replace(dir *os.Root, name string, from io.Reader, commit func(rename func() error) error) error {
	if err := dir.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	part := filepath.Join(filepath.Dir(name), "."+rand.Text()+".part")
	file, err := dir.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer dir.Remove(part) // it is gone if all went well
	_, err = io.Copy(file, from)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	rename := func() error { return dir.Rename(part, name) }
	if commit == nil {
		return rename()
	}
	return commit(rename)
}

var partName = regexp.MustCompile(`^\.[A-Z2-7]{26}\.part$`)

// Tidy removes what a killed Replace has left at the top of a folder.
func Tidy(dir *os.Root) {
	entries, _ := fs.ReadDir(dir.FS(), ".") // what stays does no harm
	for _, entry := range entries {
		if partName.MatchString(entry.Name()) {
			_ = dir.Remove(entry.Name())
		}
	}
}
