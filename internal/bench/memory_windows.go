package bench

import "os"

// peakMegabytes is 0, for unknown: Windows does not keep it once a process has ended.
func peakMegabytes(*os.ProcessState) float64 { return 0 }
