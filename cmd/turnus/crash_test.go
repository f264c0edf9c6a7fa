package main

import (
	"bufio"
	"io"
	"testing"
)

func TestACrashIsNotTakenForBadInput(t *testing.T) {
	inTown(t)
	command := process(t, "plan scenario.toml --method search --threads 1 --time-limit 10m")
	command.Env = append(command.Env, asProgram+"="+toCrash)
	stdin, stderr := must(command.StdinPipe()), bufio.NewReader(must(command.StderrPipe()))
	same(t, command.Start(), nil)
	must(stderr.ReadString('\n'))
	same(t, stdin.Close(), nil)
	contains(t, string(must(io.ReadAll(stderr))), "panic:")
	if err := command.Wait(); err == nil || command.ProcessState.ExitCode() == exitBadInput {
		t.Errorf("the crash ended with %v", command.ProcessState)
	}
}
