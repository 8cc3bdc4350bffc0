package language

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALongPreparationIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := prepare(ctx, quickSize+1, func() (*int, error) {
		cancel()
		<-t.Context().Done()
		return new(1), nil
	})
	require.ErrorIs(t, err, context.Canceled)

	for size, ctx := range map[int]context.Context{quickSize: ctx, quickSize + 1: t.Context()} {
		made, err := prepare(ctx, size, func() (*int, error) { return new(2), nil })
		require.NoError(t, err)
		assert.Equal(t, 2, *made)
	}
}
