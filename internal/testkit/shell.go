package testkit

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// A Shell runs lines of bash that call cyk.
type Shell struct{ bash, path string }

// NewShell builds the command.
func NewShell(t testing.TB) Shell {
	t.Helper()
	bash, folder := Program(t, "bash"), t.TempDir()
	build := exec.Command("go", "build", "-buildvcs=false", "-o", folder+string(filepath.Separator), "./cmd/cyk")
	build.Dir = Root(t)
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return Shell{bash, folder + string(filepath.ListSeparator) + os.Getenv("PATH")}
}

// Run returns the standard output of a line, in a new folder that has some files by their names.
// The test fails unless the exit status is an answer: 0 or 1.
func (s Shell) Run(t testing.TB, line string, files map[string]string) string {
	t.Helper()
	cmd := exec.Command(s.bash, "-c", line)
	cmd.Dir, cmd.Env = t.TempDir(), append(os.Environ(), "PATH="+s.path)
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var messages bytes.Buffer
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if err != nil && cmd.ProcessState.ExitCode() != 1 {
		t.Fatalf("%s: %v: %s", line, err, &messages)
	}
	return string(out)
}
