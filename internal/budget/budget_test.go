package budget

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAccountsShareTheirPool(t *testing.T) {
	pool := NewPool(2048)
	a, b := pool.Open(), pool.Open()
	require.NoError(t, a.Take(1500, "a"))
	require.EqualError(t, b.Take(3000, "the table"), "the table needs more than the memory limit of 2.0 KiB")
	require.False(t, b.Crowded())
	require.Error(t, b.Take(1000, "b"))
	require.True(t, b.Crowded())
	a.Give(500)
	require.NoError(t, b.Take(1000, "b"))
	require.Equal(t, [2]Bytes{1000, 1500}, [2]Bytes{a.Held(), a.Peak()})
	a.Close()
	b.Close()
	require.NoError(t, a.Take(2048, "all"))
}

func TestACrowdedJobRunsAgain(t *testing.T) {
	pool := NewPool(100)
	other, runs := pool.Open(), 0
	require.NoError(t, other.Take(60, "other"))
	require.NoError(t, pool.Run(func(a *Account) error {
		runs++
		defer other.Close()
		return a.Take(60, "job")
	}))
	require.Equal(t, 2, runs)
}
