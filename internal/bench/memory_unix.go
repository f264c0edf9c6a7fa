//go:build unix

package bench

import (
	"os"
	"runtime"
	"syscall"
)

// peakMegabytes is the most memory that a process held, or any one of its children if that is more.
func peakMegabytes(ended *os.ProcessState) float64 {
	usage, ok := ended.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	if runtime.GOOS == "darwin" { // which counts bytes, not kilobytes
		return float64(usage.Maxrss) / (1 << 20)
	}
	return float64(usage.Maxrss) / (1 << 10)
}
