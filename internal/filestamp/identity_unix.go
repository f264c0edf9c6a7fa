//go:build unix

package filestamp

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// identity catches a file that was replaced by one of the same size and date, as archives
// with fixed dates give: no program can set the time of the inode's last change.
func identity(path string) string {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return ""
	}
	return fmt.Sprint(stat.Ino, stat.Ctim.Nano())
}
