package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"

	"github.com/cykit/cykit/bench"
	"github.com/cykit/cykit/bench/internal/peers"
)

// command returns a run of cyk on so many cores.
func (l *lab) command(ctx context.Context, cores int, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, l.program(), args...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(cores))
	return cmd
}

// wholeCommand times cyk from its start to its end, which must have the given
// status. Its output goes to the null device.
func (l *lab) wholeCommand(cores, status int, args ...string) figure {
	return l.repeat(func(ctx context.Context) error {
		cmd := l.command(ctx, cores, args...)
		err := cmd.Run()
		if cmd.ProcessState.ExitCode() != status {
			return errors.Join(fmt.Errorf("%w: cyk %s", bench.ErrWrongAnswer, strings.Join(args, " ")), err)
		}
		return nil
	})
}

// peakMemory returns the most resident memory that cyk has held once it has
// accepted so many inputs.
//
// The system's figure for an ended child includes what its parent held, so cyk is
// kept waiting on standard input and asked while it lives.
func (l *lab) peakMemory(cores, answers int, args ...string) figure {
	return l.within(longest, func(ctx context.Context) (float64, error) {
		cmd := l.command(ctx, cores, append(args, "-l", "-", "--format", "json")...)
		stdin, inErr := cmd.StdinPipe()
		stdout, outErr := cmd.StdoutPipe()
		if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
			return 0, err
		}
		defer func() {
			stdin.Close()
			stdout.Close()
			_ = cmd.Wait()
		}()
		for lines := bufio.NewReader(stdout); answers > 0; answers-- {
			line, err := lines.ReadSlice('\n')
			accepted := bytes.Contains(line, []byte(`"accepted":true`))
			for errors.Is(err, bufio.ErrBufferFull) {
				_, err = lines.ReadSlice('\n')
			}
			if err != nil || !accepted {
				return 0, errors.Join(fmt.Errorf("%w: cyk %s", bench.ErrWrongAnswer, strings.Join(args, " ")), err)
			}
		}
		return residentPeak(cmd.Process.Pid)
	})
}

// peakOf is peakMemory for one command on a job's one input.
func (l *lab) peakOf(command string, j job) figure {
	return l.peakMemory(1, 1, command, "-e", j.source, "-f", l.file("input", j.inputs[0]))
}

func residentPeak(pid int) (float64, error) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, figures, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	if _, err := fmt.Sscan(figures, &kibibytes); err != nil {
		return 0, fmt.Errorf("%w: /proc", peers.ErrMissing)
	}
	return kibibytes * 1024, nil
}
