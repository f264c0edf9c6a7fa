package dem

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// These limits keep a wrong folder from being walked to its end, and an archive from filling the memory.
const maxFiles, maxUnpacked = 20_000, 1 << 30

const wantedFiles = "give GeoTIFF (.tif) or SRTM (.hgt) files, which may be zipped"

// content is a file's bytes.
type content struct {
	*io.SectionReader
	io.Closer
}

// source is a file, on its own or within an archive. It is only open while it is read.
type source struct {
	name string
	size int64 // -1 if it is not known without unpacking
	open func() (content, error)
}

func openAll(paths []string) (rasters []*raster, err error) {
	for _, root := range paths {
		sources, err := listSources(root)
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, &Error{File: fault.Path, Cause: fault.Err.Error(), Remedy: "check the name"}
		} else if err != nil {
			return nil, err
		}
		if sources == nil {
			return nil, &Error{File: root, Cause: "it holds no file of heights", Remedy: wantedFiles}
		}
		for _, s := range sources {
			open := openTIFF
			if isSRTM(s.name) {
				open = openSRTM
			}
			r, err := open(s)
			if _, explained := errors.AsType[*Error](err); explained {
				return nil, err
			} else if err != nil {
				return nil, damaged(s.name, err)
			}
			rasters = append(rasters, r)
		}
	}
	return rasters, nil
}

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(path.Ext(name)))
}

func isSRTM(name string) bool {
	return hasExtension(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".hgt")
}

// isRaster passes over the files that macOS adds beside each real one.
func isRaster(name string) bool {
	unzipped := strings.TrimSuffix(strings.ToLower(path.Base(filepath.ToSlash(name))), ".gz")
	return hasExtension(unzipped, ".hgt", ".tif", ".tiff") && !strings.HasPrefix(unzipped, "._")
}

// listSources takes a file that is named whatever its name, and from a folder those that look like rasters.
func listSources(root string) (sources []source, err error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return sourcesOfFile(root)
	}
	seen := 0
	// The separator makes a link to a folder count as that folder.
	err = filepath.WalkDir(root+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
		if seen++; seen > maxFiles {
			return &Error{File: root, Cause: fmt.Sprintf("it holds more than %d files", maxFiles),
				Remedy: "put those that cover the network into a folder of their own"}
		}
		if err != nil || entry.IsDir() || !isRaster(name) && !hasExtension(name, ".zip") {
			return err
		}
		found, err := sourcesOfFile(name)
		sources = append(sources, found...)
		return err
	})
	return sources, err
}

func sourcesOfFile(name string) ([]source, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, &Error{File: name, Cause: "it is not a regular file", Remedy: wantedFiles}
	}
	plain := source{name, info.Size(), func() (content, error) {
		file, err := os.Open(name)
		return content{io.NewSectionReader(file, 0, info.Size()), file}, err
	}}
	switch {
	case hasExtension(name, ".zip"):
		return sourcesOfZip(plain)
	case hasExtension(name, ".gz"):
		return []source{{name, -1, func() (content, error) {
			return unpack(plain, func(c content) (io.ReadCloser, error) { return gzip.NewReader(c) })
		}}}, nil
	}
	return []source{plain}, nil
}

func sourcesOfZip(archive source) (sources []source, err error) {
	c, err := archive.open()
	if err != nil {
		return nil, err
	}
	defer c.Close()
	listing, err := zip.NewReader(c, c.Size())
	if err != nil {
		return nil, damaged(archive.name, err)
	}
	for k, member := range listing.File {
		if !isRaster(member.Name) || hasExtension(member.Name, ".gz") {
			continue
		}
		open := func(c content) (io.ReadCloser, error) {
			again, err := zip.NewReader(c, c.Size())
			if err != nil || k >= len(again.File) {
				return nil, errors.New("the archive has changed")
			}
			return again.File[k].Open()
		}
		sources = append(sources, source{filepath.Join(archive.name, member.Name), int64(member.UncompressedSize64),
			func() (content, error) { return unpack(archive, open) }})
	}
	return sources, nil
}

// unpack reads a compressed file into memory, since a raster is not read in order.
func unpack(packed source, open func(content) (io.ReadCloser, error)) (content, error) {
	c, err := packed.open()
	if err != nil {
		return content{}, err
	}
	defer c.Close()
	r, err := open(c)
	if err != nil {
		return content{}, err
	}
	data, err := io.ReadAll(io.LimitReader(r, maxUnpacked+1))
	if len(data) > maxUnpacked {
		return content{}, &Error{File: packed.name, Cause: "it unpacks to more than 1 GB", Remedy: "unpack it first"}
	}
	return content{io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), r}, err
}
