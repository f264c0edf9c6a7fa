package gtfs

import "io"

const (
	aheadChunk  = 256 << 10
	aheadChunks = 4
)

// ahead unzips a file on another core while its rows are being read.
type ahead struct {
	filled  chan []byte // closed after the last chunk
	free    chan []byte
	err     error // why filled was closed
	current []byte
	unread  []byte
}

func readAhead(source io.ReadCloser) io.ReadCloser {
	a := &ahead{filled: make(chan []byte, aheadChunks), free: make(chan []byte, aheadChunks)}
	for range aheadChunks {
		a.free <- make([]byte, aheadChunk)
	}
	go func() {
		defer close(a.filled)
		defer source.Close()
		for chunk := range a.free {
			n := 0
			for n < len(chunk) && a.err == nil {
				var read int
				read, a.err = source.Read(chunk[n:])
				n += read
			}
			if a.filled <- chunk[:n]; a.err != nil {
				return
			}
		}
	}()
	return a
}

func (a *ahead) Read(p []byte) (int, error) {
	for len(a.unread) == 0 {
		if a.current != nil {
			a.free <- a.current[:aheadChunk]
		}
		var ok bool
		if a.current, ok = <-a.filled; !ok {
			return 0, a.err
		}
		a.unread = a.current
	}
	n := copy(p, a.unread)
	a.unread = a.unread[n:]
	return n, nil
}

// Close waits until the source is closed.
func (a *ahead) Close() error {
	close(a.free)
	for range a.filled {
	}
	return nil
}
