package dem

import (
	"bufio"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/image/tiff/lzw"
)

// The values of tagCompression that need no decoder, and those of tagPredictor.
const uncompressed, horizontalPredictor, floatingPredictor = 1, 2, 3

// decoders are by the value of tagCompression.
var decoders = map[int]func(io.Reader) (io.ReadCloser, error){
	uncompressed: func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(r), nil },
	5:            func(r io.Reader) (io.ReadCloser, error) { return lzw.NewReader(r, lzw.MSB, 8), nil },
	8:            zlib.NewReader,
	32946:        zlib.NewReader,
	32773: func(r io.Reader) (io.ReadCloser, error) {
		return io.NopCloser(&packBits{in: bufio.NewReader(r)}), nil
	},
	50000: func(r io.Reader) (io.ReadCloser, error) {
		d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(256<<20))
		if err != nil {
			return nil, err
		}
		return d.IOReadCloser(), nil
	},
}

// tiffReader decodes one block at a time, as far as the row that is asked for.
type tiffReader struct {
	layout
	*directory
	file io.Closer

	block, nextRow int
	stored         *io.SectionReader // the block; nil if it is left out of a sparse file
	decoder        io.ReadCloser
	bytes, scratch []byte
}

func openBlocks(s source, l layout) (blockReader, error) {
	c, err := s.open()
	if err != nil {
		return nil, err
	}
	d, err := readDirectory(c.SectionReader)
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return &tiffReader{layout: l, directory: d, file: c, block: -1, bytes: make([]byte, l.rowBytes)}, nil
}

func (r *tiffReader) Close() error {
	r.closeBlock()
	return r.file.Close()
}

func (r *tiffReader) closeBlock() {
	if r.decoder != nil {
		_ = r.decoder.Close() // the rest of the block is not wanted
	}
	r.stored, r.decoder = nil, nil
}

func (r *tiffReader) row(block, row int) (heightAt func(int) float64, err error) {
	if block != r.block {
		r.closeBlock()
		r.block, r.nextRow = block, 0
		if at, size := r.number(r.offsets, int64(block)), r.number(r.sizes, int64(block)); size > 0 {
			r.stored = io.NewSectionReader(r.directory.file, int64(at), int64(size))
			r.decoder, err = decoders[r.compression](r.stored)
		}
	}
	if err = cmp.Or(r.err, err); err != nil || r.stored == nil {
		return func(int) float64 { return math.NaN() }, err
	}
	if r.compression == uncompressed {
		_, err = r.stored.Seek(int64(row)*int64(r.rowBytes), io.SeekStart)
		r.nextRow = row
	}
	for ; r.nextRow <= row && err == nil; r.nextRow++ {
		_, err = io.ReadFull(r.decoder, r.bytes)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("it is cut short")
	}
	order := r.undoPredictor()
	return func(column int) float64 { return r.metres(order, r.bytes[column*r.stride*r.size:][:r.size]) }, err
}

// undoPredictor turns a row's differences back into samples, and gives the order of their bytes.
func (r *tiffReader) undoPredictor() binary.ByteOrder {
	row, step := r.bytes, r.stride*r.size
	switch r.predictor {
	case horizontalPredictor:
		for at := step; at < len(row); at += r.size {
			sample := row[at : at+r.size]
			putBits(r.order, sample, bitsOf(r.order, sample)+bitsOf(r.order, row[at-step:][:r.size]))
		}
	case floatingPredictor:
		// The differences are between bytes, of which all samples' highest come first, then their second, and so on.
		for at := r.stride; at < len(row); at++ {
			row[at] += row[at-r.stride]
		}
		r.scratch = append(r.scratch[:0], row...)
		samples := len(row) / r.size
		for at, b := range r.scratch {
			row[at%samples*r.size+at/samples] = b
		}
		return binary.BigEndian
	}
	return r.order
}

func bitsOf(order binary.ByteOrder, sample []byte) uint64 {
	switch len(sample) {
	case 1:
		return uint64(sample[0])
	case 2:
		return uint64(order.Uint16(sample))
	case 4:
		return uint64(order.Uint32(sample))
	}
	return order.Uint64(sample)
}

func putBits(order binary.ByteOrder, sample []byte, bits uint64) {
	switch len(sample) {
	case 1:
		sample[0] = byte(bits)
	case 2:
		order.PutUint16(sample, uint16(bits))
	case 4:
		order.PutUint32(sample, uint32(bits))
	default:
		order.PutUint64(sample, bits)
	}
}

func (l *layout) metres(order binary.ByteOrder, sample []byte) float64 {
	bits, unused := bitsOf(order, sample), 64-8*len(sample)
	value := float64(bits)
	switch {
	case l.format == signed:
		value = float64(int64(bits<<unused) >> unused)
	case l.format == floating && len(sample) == 4:
		value = float64(math.Float32frombits(uint32(bits)))
	case l.format == floating:
		value = math.Float64frombits(bits)
	}
	if float32(value) == float32(l.noData) {
		return math.NaN()
	}
	return value*l.scale + l.offset
}

// packBits decodes the run-length encoding of TIFF 6.0, section 9.
type packBits struct {
	in      *bufio.Reader
	left    int // of the present run
	repeats bool
	value   byte
}

func (p *packBits) Read(out []byte) (n int, err error) {
	for n < len(out) && err == nil {
		if p.left == 0 {
			err = p.startRun()
			continue
		}
		if !p.repeats {
			p.value, err = p.in.ReadByte()
		}
		if err == nil {
			out[n], n, p.left = p.value, n+1, p.left-1
		}
	}
	return n, err
}

func (p *packBits) startRun() error {
	header, err := p.in.ReadByte()
	switch count := int(int8(header)); {
	case err != nil || count == -128:
	case count >= 0:
		p.left, p.repeats = count+1, false
	default:
		p.left, p.repeats = 1-count, true
		p.value, err = p.in.ReadByte()
	}
	return err
}
