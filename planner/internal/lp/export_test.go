package lp

import "os"

// Worker is the process that runs HiGHS.
func (s *Solver) Worker() *os.Process { return s.worker.cmd.Process }
