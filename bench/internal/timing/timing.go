// Package timing takes repeated measurements and sums them up.
package timing

import (
	"math"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	// A sample repeats quick work until it has lasted this long, which is far
	// above the clock's grain.
	shortestSample = time.Millisecond
	maxSamples     = 31
	// minSamples are taken even past the allowance, up to three times over.
	minSamples = 3
)

// Samples are the times of one piece of work, in seconds.
type Samples []float64

// Repeat times work that can run again and again on the same state, for about as
// long as the allowance.
func Repeat(allowance time.Duration, work func() error) (Samples, error) {
	var samples Samples
	for began, turns := time.Now(), 1; wanted(samples, began, allowance); {
		start := time.Now()
		for range turns {
			if err := work(); err != nil {
				return nil, err
			}
		}
		if took := time.Since(start); took < shortestSample {
			turns *= 4
		} else {
			samples = append(samples, took.Seconds()/float64(turns))
		}
	}
	return samples, nil
}

// RepeatFresh times work on a new state each time. Neither making the state nor
// collecting the last run's garbage is timed.
func RepeatFresh[T any](allowance time.Duration, prepare func() (T, error), work func(T) error) (Samples, error) {
	var samples Samples
	for began := time.Now(); wanted(samples, began, allowance); {
		state, err := prepare()
		if err != nil {
			return nil, err
		}
		runtime.GC()
		start := time.Now()
		if err := work(state); err != nil {
			return nil, err
		}
		samples = append(samples, time.Since(start).Seconds())
	}
	return samples, nil
}

func wanted(samples Samples, began time.Time, allowance time.Duration) bool {
	if len(samples) < minSamples {
		allowance *= minSamples
	}
	return len(samples) == 0 || len(samples) < maxSamples && time.Since(began) < allowance
}

// Median returns the middle time.
func (s Samples) Median() float64 { return s.quantile(0.5) }

// Spread returns half the distance between the quartiles, as a share of the median.
func (s Samples) Spread() float64 {
	if s.Median() == 0 {
		return 0
	}
	return (s.quantile(0.75) - s.quantile(0.25)) / 2 / s.Median()
}

func (s Samples) quantile(share float64) float64 {
	sorted := slices.Sorted(slices.Values(s))
	below, part := math.Modf(share * float64(len(s)-1))
	low, high := sorted[int(below)], sorted[min(int(below)+1, len(s)-1)]
	return low + part*(high-low)
}

// Exponent fits seconds = c·sizeᵏ by least squares on the logarithms, and returns
// k. It needs two different sizes.
func Exponent(sizes, seconds []float64) (k float64, ok bool) {
	var n, sumX, sumY, sumXX, sumXY float64
	for i, size := range sizes {
		if size > 0 && seconds[i] > 0 {
			x, y := math.Log(size), math.Log(seconds[i])
			n, sumX, sumY, sumXX, sumXY = n+1, sumX+x, sumY+y, sumXX+x*x, sumXY+x*y
		}
	}
	variance := n*sumXX - sumX*sumX
	if variance < 1e-6 {
		return 0, false
	}
	return (n*sumXY - sumX*sumY) / variance, true
}

// Round keeps three significant digits.
func Round(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 2, 64), 64)
	return rounded
}

// Format writes seconds with three digits and a unit, such as "12.5 ms".
func Format(seconds float64) string {
	if seconds >= 1 {
		return humanize.Commaf(Round(seconds)) + " s"
	}
	return humanize.SI(Round(seconds), "s")
}
