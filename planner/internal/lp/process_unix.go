//go:build unix

package lp

import "syscall"

// ownProcessGroup keeps the terminal's Ctrl-C from the worker: the parent decides when it ends.
func ownProcessGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
