package timing

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestSummaries(t *testing.T) {
	samples := Samples{9, 100, 10, 11, 1}
	assert.InDelta(t, 10, samples.Median(), 1e-9)
	assert.InDelta(t, 0.1, samples.Spread(), 1e-9)
	assert.InDelta(t, 1.5, Samples{1, 2}.Median(), 1e-9)

	k, ok := Exponent([]float64{10, 100, 0, 1000}, []float64{2, 2000, 5, 2e6})
	assert.True(t, ok)
	assert.InDelta(t, 3, k, 1e-9)
	_, ok = Exponent([]float64{10, 10}, []float64{1, 2})
	assert.False(t, ok)
}

func TestFormat(t *testing.T) {
	for seconds, want := range map[float64]string{1.234e-5: "12.3 µs", 0.99999: "1 s", 0.00099999: "1 ms", 4321: "4,320 s", 0: "0 s"} {
		assert.Equal(t, want, Format(seconds))
	}
}
