package lp

import "syscall"

// ownProcessGroup keeps the console's Ctrl-C from the worker: the parent decides when it ends.
func ownProcessGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
