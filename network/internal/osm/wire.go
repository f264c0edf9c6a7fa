package osm

import (
	"encoding/binary"
	"errors"
	"iter"
)

var errDamaged = errors.New("the PBF data is damaged")

// wire reads the Protocol Buffers encoding. It remembers the first fault, so that callers
// check once for each block.
type wire struct{ err error }

// field is one field of a message: a number, or bytes.
type field struct {
	id     uint64
	number uint64
	// bytes holds the encoded number too, so a repeated field reads alike whether or not
	// it is packed.
	bytes []byte
}

func (w *wire) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// next takes one varint off the front of data.
func (w *wire) next(data *[]byte) uint64 {
	v, n := binary.Uvarint(*data)
	if n <= 0 {
		w.fail(errDamaged)
		*data = nil
		return 0
	}
	*data = (*data)[n:]
	return v
}

func zigzag(v uint64) int64 { return int64(v>>1) ^ -int64(v&1) }

func (w *wire) fields(message []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(message) > 0 && w.err == nil {
			key := w.next(&message)
			f := field{id: key >> 3}
			var size uint64
			switch key & 7 {
			case 0:
				rest := message
				f.number = w.next(&rest)
				size = uint64(len(message) - len(rest))
			case 1:
				size = 8
			case 2:
				size = w.next(&message)
			case 5:
				size = 4
			default:
				w.fail(errDamaged)
			}
			if w.err != nil || size > uint64(len(message)) {
				w.fail(errDamaged)
				return
			}
			f.bytes, message = message[:size:size], message[size:]
			if !yield(f) {
				return
			}
		}
	}
}

// record holds the fields of a message by their ids, with repeats joined.
type record [11][]byte

func (w *wire) record(message []byte) (r record) {
	for f := range w.fields(message) {
		switch {
		case f.id >= uint64(len(r)):
		case r[f.id] == nil:
			r[f.id] = f.bytes
		default:
			r[f.id] = append(r[f.id], f.bytes...)
		}
	}
	return r
}
