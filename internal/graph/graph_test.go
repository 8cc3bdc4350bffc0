package graph

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestComponentsAgreeWithReachability(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		n := 1 + rng.IntN(9)
		edges := make([][]int32, n)
		var reaches [9][9]bool
		for range rng.IntN(2 * n) {
			from, to := rng.IntN(n), rng.IntN(n)
			edges[from] = append(edges[from], int32(to))
			reaches[from][to] = true
		}
		for via := range n {
			reaches[via][via] = true
			for a := range n {
				for b := range n {
					reaches[a][b] = reaches[a][b] || reaches[a][via] && reaches[via][b]
				}
			}
		}
		components, index := Components(edges)
		for a := range n {
			require.Contains(t, components[index[a]], int32(a))
			for b := range n {
				require.Equal(t, reaches[a][b] && reaches[b][a], index[a] == index[b])
				require.False(t, reaches[a][b] && index[a] < index[b])
			}
		}
	}
}

func TestLongChain(t *testing.T) {
	edges := make([][]int32, 300_000)
	for i := range edges {
		edges[i] = []int32{int32((i + 1) % len(edges))}
	}
	components, _ := Components(edges)
	require.Len(t, components, 1)
}
