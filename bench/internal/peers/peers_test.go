package peers

import (
	"context"
	"errors"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

func workshop(t *testing.T) *Workshop {
	w, err := NewWorkshop(t.TempDir())
	require.NoError(t, err)
	return w
}

func expect(t *testing.T, answer Answer, err error, want ...bool) {
	t.Helper()
	if errors.Is(err, ErrMissing) && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	require.NoError(t, err)
	assert.Equal(t, want, answer.Accepted)
	assert.Positive(t, answer.Seconds.Median())
}

func TestPeersAcceptAndReject(t *testing.T) {
	g := testkit.Grammar(t, `S -> "(" S ")" | "a"`)
	inputs, want := []string{"((a))", "((a)", "a)", "b"}, []bool{true, false, false, false}
	type peer = func(*Workshop, context.Context, Job) (Answer, error)
	for name, run := range map[string]peer{"Marpa": (*Workshop).Marpa, "Lark": (*Workshop).Lark, "NLTK": (*Workshop).NLTK} {
		t.Run(name, func(t *testing.T) {
			answer, err := run(workshop(t), t.Context(), Job{Grammar: g, Inputs: inputs})
			expect(t, answer, err, want...)
		})
	}
	for name, run := range map[string]peer{"LALR": (*Workshop).LALR, "GLR": (*Workshop).GLR} {
		t.Run(name, func(t *testing.T) {
			for i := range 2 {
				answer, err := run(workshop(t), t.Context(), Job{Grammar: g, Inputs: inputs[i : i+1]})
				expect(t, answer, err, want[i])
			}
		})
	}
	t.Run("M4RI", func(t *testing.T) {
		answer, err := workshop(t).M4RI(t.Context(), 256, 0)
		expect(t, answer, err, true)
	})
}

func TestAnAbsentPeerIsMissing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	job := Job{Grammar: testkit.Grammar(t, `S -> "a"`), Inputs: []string{"a"}}
	_, err := workshop(t).LALR(t.Context(), job)
	assert.EqualError(t, err, "missing: bison")
	_, err = workshop(t).Marpa(t.Context(), job)
	assert.ErrorIs(t, err, ErrMissing)
}
