package workbench

import "sync"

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

// read waits for other readers, but not for a job.
func (l *storeLock) read() (release func(), free bool) {
	if l.turn.Lock(); l.job {
		l.turn.Unlock()
		return nil, false
	}
	return l.turn.Unlock, true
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
