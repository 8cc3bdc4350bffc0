package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/rewrite/rewritetest"
	"github.com/cykit/cykit/internal/testkit"
)

func TestWorkedExamples(t *testing.T) {
	for _, c := range testkit.Cases(t, "worked-examples") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			stdout, stderr, status := runCyk(t, c.Grammar, append(c.Args, "-")...)
			require.Zero(t, status, stderr)
			g, err := notation.Parse(stdout)
			require.NoError(t, err)
			if c.Rules != nil {
				assert.ElementsMatch(t, c.Rules, rewritetest.Rules(g))
			} else {
				assert.NotEmpty(t, g.Rules)
				assert.LessOrEqual(t, len(g.Rules), c.AtMostRules)
			}
		})
	}
}
