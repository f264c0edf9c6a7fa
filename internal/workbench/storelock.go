package workbench

import (
	"net/http"
	"sync"

	"github.com/turnus-planner/turnus/internal/codes"
)

// storeLock takes turns at a store, which lets in one user at a time.
type storeLock struct {
	turn sync.Mutex
	job  bool // has it, for longer than a request should wait
}

func (s *Server) store(out string) *storeLock {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stores[out] == nil {
		s.stores[out] = new(storeLock)
	}
	return s.stores[out]
}

func busy() error {
	return refusal(http.StatusConflict, codes.WorkbenchBusy, "a job is working on this scenario", "wait for it, or stop it")
}

// read waits for other readers, but not for a job.
func (l *storeLock) read() (release func(), err error) {
	if l.turn.Lock(); l.job {
		l.turn.Unlock()
		return nil, busy()
	}
	return l.turn.Unlock, nil
}

// write keeps readers out until it is released. Only one job runs at a time.
func (l *storeLock) write() (release func()) {
	set := func(job bool) {
		l.turn.Lock()
		defer l.turn.Unlock()
		l.job = job
	}
	set(true)
	return func() { set(false) }
}
