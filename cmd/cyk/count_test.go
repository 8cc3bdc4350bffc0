package main

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

func TestCountsOfTheCases(t *testing.T) {
	for _, c := range slices.Concat(testkit.Cases(t, "typed"), testkit.Cases(t, "traps"), testkit.Cases(t, "notations")) {
		if len(c.Trees) == 0 {
			continue
		}
		path := filepath.Join(t.TempDir(), c.File)
		require.NoError(t, os.WriteFile(path, []byte(c.Grammar), 0o666))
		inputs := slices.Sorted(maps.Keys(c.Trees))
		var want []string
		for _, input := range inputs {
			want = append(want, c.Trees[input])
		}
		for _, engine := range []string{"sparse", "dense"} {
			stdout, stderr, _ := runCyk(t, "", slices.Concat([]string{"count", path, "--engine", engine}, c.Args, []string{"--"}, inputs)...)
			require.Equal(t, want, strings.Fields(stdout), "%s, %s engine: %s", c.Name, engine, stderr)
		}
	}
}
