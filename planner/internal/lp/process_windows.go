package lp

import (
	"context"
	"syscall"
)

// ownProcessGroup keeps the console's Ctrl-C from the worker: the parent decides when it ends.
func ownProcessGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// withReservedMemory changes nothing here: HiGHS's memory is copied when it grows.
func withReservedMemory(ctx context.Context) context.Context { return ctx }
