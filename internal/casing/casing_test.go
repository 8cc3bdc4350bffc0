package casing

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCases(t *testing.T) {
	const kelvin = '\u212A'
	require.Equal(t, []rune{'k'}, Cases('k', false))
	require.Equal(t, []rune{'k', 'K'}, Cases('k', true))
	require.Equal(t, []rune{kelvin}, Cases(kelvin, true))
	require.ElementsMatch(t, []rune("σςΣ"), Cases('σ', true))
}
