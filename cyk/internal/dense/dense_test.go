package dense

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/cyk/internal/binary"
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

func newJob(workers int) engine.Job {
	return engine.Job{Memory: budget.NewPool(0).Open(), Workers: workers}
}

// agree holds e's answers and table to the naive ones.
func agree(t *testing.T, e *Engine, want *naive, workers int) {
	t.Helper()
	wantOutcome, job := want.outcome(), newJob(workers)
	outcome, err := e.Check(t.Context(), want.tokens, job)
	require.NoError(t, err)
	require.Equal(t, wantOutcome, outcome)
	require.Zero(t, job.Memory.Held())

	outcome, got, err := e.Fill(t.Context(), want.tokens, job)
	require.NoError(t, err)
	require.Equal(t, wantOutcome, outcome)
	sameRows(t, got.(*table), want)
	sameQueries(t, got, want)
}

func sameRows(t *testing.T, got *table, want *naive) {
	t.Helper()
	for s, rows := range want.ends {
		for i, row := range rows {
			for w := i / 64; w < len(row); w++ {
				var word uint64
				if tile := got.tile(got.plan.symbols[s], engine.Pos(i), engine.Pos(w*64)); tile != nil && tile.Rows.Has(i%side) {
					word = tile.Row(i % side)[w%(side/64)]
				}
				if word != row[w] {
					t.Fatalf("symbol %d from %d to %d and on: got %064b, want %064b", s, i, w*64, word, row[w])
				}
			}
		}
	}
}

func sameQueries(t *testing.T, got engine.Table, want *naive) {
	t.Helper()
	rng, n := rand.New(rand.NewPCG(1, 2)), len(want.tokens)
	for try := 0; try < 200 && n > 0 && len(want.g.Pairs) > 0; try++ {
		i := rng.IntN(n)
		j := i + 1 + rng.IntN(min(n-i, 1<<rng.IntN(13)))
		p := want.g.Pairs[rng.IntN(len(want.g.Pairs))]
		for _, s := range []binary.Symbol{p.Head, p.Left} {
			if got.Derives(s, engine.Pos(i), engine.Pos(j)) != want.ends[s][i].has(j) {
				t.Fatalf("Derives(%d, %d, %d) is wrong", s, i, j)
			}
		}
		splits, limit := want.splits(p.Left, p.Right, i, j), rng.IntN(3)
		if limit > 0 {
			splits = splits[:min(limit, len(splits))]
		}
		if found := got.Splits([]engine.Pos{-1}, p.Left, p.Right, engine.Pos(i), engine.Pos(j), limit); !slices.Equal(found[1:], splits) {
			t.Fatalf("splits of %v over %d..%d: got %v, want %v", p, i, j, found[1:], splits)
		}
	}
}

func TestRandomGrammars(t *testing.T) {
	for _, size := range []struct {
		lengths                []int
		grammars, nonterminals int
	}{
		{[]int{0, 1, 2, 3, 5, 9, 20}, 100, 6},
		{[]int{63, 64, 65}, 20, 8},
		{[]int{64, 140}, 3, 150},
		{[]int{255, 256, 257}, 6, 6},
		{[]int{510, 511, 512, 513}, 6, 5},
		{[]int{520}, 1, 70},
		{[]int{1023, 1024, 1025}, 3, 4},
		{[]int{1600}, 6, 4},
	} {
		for seed := range size.grammars {
			t.Run(fmt.Sprintf("%v/%d", size.lengths, seed), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(uint64(seed), uint64(size.lengths[0])))
				leaves, n := 1+rng.IntN(3), size.nonterminals
				g := randomBinary(rng, leaves, n, n+rng.IntN(2*n), rng.IntN(n))
				e := New(g)
				for _, length := range size.lengths {
					tokens := randomTokens(rng, leaves, length)
					if length > 0 && rng.IntN(6) == 0 {
						tokens[rng.IntN(length)] = lexer.Unknown
					}
					agree(t, e, newNaive(g, tokens), 1+seed%3)
				}
			})
		}
	}
}
