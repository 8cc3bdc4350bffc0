package main

// Tables, inputs and rules are counted before their memory is taken, but a
// grammar that is being read, an automaton or a listing is bounded only by its
// size. Under "ulimit -v" any of them can run out of addresses, and the Go runtime
// then prints its stacks and exits, which no code in the same process can
// prevent. So under that limit the work is done in a second process. The first
// takes what the runtime prints, and turns a lack of memory into a refusal.

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"strconv"
	"syscall"

	"github.com/cykit/cykit/cmd/cyk/internal/outfile"
	"github.com/cykit/cykit/grammar"
)

// stderrVariable gives the second process the descriptor of the user's standard
// error. Its own descriptor 2 is left to the runtime.
const stderrVariable = "CYK_WATCHED_STDERR"

func init() {
	if fd, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		runtimeStderr, os.Stderr = os.Stderr, os.NewFile(uintptr(fd), "/dev/stderr")
	}
}

// runtimeStderr is set in the second process, where it keeps descriptor 2 open.
var runtimeStderr *os.File

// runWatched runs the call in a second process, if the address space is limited,
// and reports whether it did. The error is that of the call.
func (c *call) runWatched() (bool, error) {
	if runtimeStderr != nil || addressSpaceLeft() == math.MaxInt64 {
		return false, nil
	}
	runtime.LockOSThread() // the second process is told when this thread ends
	defer runtime.UnlockOSThread()
	signals := endingSignals()
	defer signal.Stop(signals)
	worker, reports, err := startAgain()
	if err != nil {
		return false, nil //nolint:nilerr // the call can still run unwatched
	}
	go func() { _ = worker.Process.Signal(<-signals) }()
	crash := crashReport(reports)
	_ = worker.Wait()
	if c.out.path != "" && (len(crash) > 0 || !worker.ProcessState.Exited()) {
		outfile.DiscardFor(worker.Process.Pid, c.out.path)
	}
	if lacksMemory(crash) {
		c.raisedBy[grammar.MemoryLimit] = "a higher ulimit -v"
		return true, &grammar.LimitError{Limit: grammar.MemoryLimit, Message: "the job needs more than the system's memory limit"}
	}
	_, _ = os.Stderr.Write(crash)
	if end, _ := worker.ProcessState.Sys().(syscall.WaitStatus); end.Signaled() {
		return true, exitSignal + exitStatus(end.Signal())
	}
	return true, exitStatus(worker.ProcessState.ExitCode())
}

// startAgain starts this program with the same arguments and streams, and returns
// what it writes to descriptor 2.
func startAgain() (*exec.Cmd, io.Reader, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	// ExtraFiles would take descriptor 3, which the call may name as /dev/fd/3.
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return nil, nil, err
	}
	defer syscall.Close(stderr)
	worker := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM},
	}
	reports, err := worker.StderrPipe()
	if err != nil {
		return nil, nil, err
	}
	return worker, reports, worker.Start()
}

// crashReport reads to the end, and returns the text if the runtime wrote it. Any
// other, such as that of -o /dev/stderr, is passed on.
func crashReport(from io.Reader) []byte {
	text := bufio.NewReader(from)
	start, _ := text.Peek(len("fatal error"))
	if !bytes.HasPrefix(start, []byte("runtime")) && string(start) != "fatal error" {
		_, _ = io.Copy(os.Stderr, text)
		_, _ = io.Copy(io.Discard, text) // after a failed write
		return nil
	}
	report, _ := io.ReadAll(text)
	return report
}

// lacksMemory also knows a thread that could not be given a stack.
func lacksMemory(crash []byte) bool {
	cause, _, _ := bytes.Cut(crash, []byte("\n\n"))
	return len(cause) > 0 &&
		regexp.MustCompile(`out of memory|cannot allocate|failed to reserve|pthread_create failed|failed to create new OS thread`).Match(cause)
}
