//go:build unix

package outfile

import (
	"io"
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func begin(t *testing.T, path string) *File {
	f, err := Create(path)
	require.NoError(t, err)
	_, err = io.WriteString(f, "new")
	require.NoError(t, err)
	return f
}

func content(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestAFileAppearsWholeOrNotAtAll(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("out", []byte("old"), 0o600))
	require.NoError(t, os.Symlink("out", "link"))
	begin(t, "out").Discard()
	f := begin(t, "link")
	assert.Equal(t, "old", content(t, "out"))
	require.NoError(t, f.Commit())
	assert.Equal(t, "new", content(t, "out"))

	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	require.Len(t, entries, 2)
	assert.Equal(t, fs.ModeSymlink, entries[0].Type())
	info, err := entries[1].Info()
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestANamedPipeIsWrittenDirectly(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, unix.Mkfifo("pipe", 0o600))
	read := make(chan []byte)
	go func() {
		data, _ := os.ReadFile("pipe")
		read <- data
	}()
	require.NoError(t, begin(t, "pipe").Commit())
	assert.Equal(t, "new", string(<-read))
	info, err := os.Stat("pipe")
	require.NoError(t, err)
	assert.Equal(t, fs.ModeNamedPipe, info.Mode().Type())
}

func TestPathsThatCannotBeWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Symlink("loop", "loop"))
	for _, path := range []string{".", "absent/out", "loop"} {
		_, err := Create(path)
		assert.Error(t, err, path)
	}
}
