package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

type grammophoneExample struct {
	Name        string
	Productions [][]string
	Expected    struct {
		Start                               string
		Nullable, Unreachable, Unrealizable []string
		Cycle                               []string
		First, Follow                       [][2]string
		Classification                      map[string]struct{ Member bool }
	}
}

// cfg writes the example. A symbol without rules is a terminal.
func (e grammophoneExample) cfg() string {
	var b strings.Builder
	for _, production := range e.Productions {
		fmt.Fprintf(&b, "<%s> ->", production[0])
		for _, name := range production[1:] {
			if slices.ContainsFunc(e.Productions, func(p []string) bool { return p[0] == name }) {
				fmt.Fprintf(&b, " <%s>", name)
			} else {
				fmt.Fprintf(&b, " %q", name)
			}
		}
		b.WriteString("\n")
	}
	return b.String()
}

func infoPairs(sets map[string][]string) (pairs [][2]string) {
	for name, set := range sets {
		for _, terminal := range set {
			pairs = append(pairs, [2]string{name, terminal})
		}
	}
	return pairs
}

func TestInfoAgreesWithGrammophone(t *testing.T) {
	examples := testkit.JSONLines[grammophoneExample](t, testkit.Public(t, "grammophone/examples.jsonl"))
	require.Len(t, examples, 56)
	for _, e := range examples {
		stdout, stderr, _ := runCyk(t, e.cfg(), "info", "-", "--notation", "cfg", "--format", "json")
		var got struct {
			Start                 string
			Nullable, Unreachable []string
			NonGenerating         []string `json:"non_generating"`
			CanEnd                []string `json:"can_end"`
			Cycles                [][]string
			First, Follow         map[string][]string
			Classes               map[string]*bool
		}
		require.NoError(t, json.Unmarshal([]byte(stdout), &got), "%s: %s", e.Name, stderr)
		for _, name := range got.CanEnd {
			got.Follow[name] = append(got.Follow[name], "Grammar.END")
		}
		assert.Equal(t, e.Expected.Start, got.Start, e.Name)
		assert.ElementsMatch(t, e.Expected.Nullable, got.Nullable, e.Name)
		assert.ElementsMatch(t, e.Expected.Unreachable, got.Unreachable, e.Name)
		assert.ElementsMatch(t, e.Expected.Unrealizable, got.NonGenerating, e.Name)
		assert.ElementsMatch(t, e.Expected.First, infoPairs(got.First), e.Name)
		assert.ElementsMatch(t, e.Expected.Follow, infoPairs(got.Follow), e.Name)
		assert.Equal(t, e.Expected.Cycle != nil, len(got.Cycles) > 0, e.Name)
		require.Len(t, got.Classes, 5)
		for class, member := range got.Classes {
			assert.Equal(t, new(e.Expected.Classification[class].Member), member, "%s: %s", e.Name, class)
		}
	}
}

func TestInfoTableFormats(t *testing.T) {
	stdout, _, _ := runCyk(t, "", "info", "-e", "S -> a", "--table", "ll1", "--format", "latex")
	assert.Contains(t, stdout, `\begin{tabular}`)
	_, stderr, _ := runCyk(t, "", "info", "-e", "S -> a", "--table", "ll1", "--format", "json")
	assert.Contains(t, stderr, "--table goes with the formats text or latex")
}
