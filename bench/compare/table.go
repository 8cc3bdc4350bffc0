package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/bench/internal/timing"
)

type table struct{ rows [][]string }

func newTable(header ...string) *table { return &table{[][]string{header}} }

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) markdown() string {
	var b strings.Builder
	for i, row := range t.rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			b.WriteString("|---" + strings.Repeat("|--:", len(row)-1) + "|\n")
		}
	}
	return b.String()
}

// A figure is a number that was measured, or the reason why it was not.
type figure struct {
	value  float64
	absent string
}

func exactly(value int) figure { return figure{value: float64(value)} }

// over divides. The quotient is absent if either figure is.
func (f figure) over(other figure) figure {
	if f.absent != "" || other.absent != "" {
		return figure{absent: "not measured"}
	}
	return figure{value: f.value / other.value}
}

// least returns the smaller of two figures, or the one that is there.
func least(a, b figure) figure {
	if a.absent != "" || b.absent == "" && b.value < a.value {
		return b
	}
	return a
}

func geometricMean(figures []figure) figure {
	sum := 0.0
	for _, f := range figures {
		if f.absent != "" {
			return f
		}
		sum += math.Log(f.value)
	}
	return figure{value: math.Exp(sum / float64(len(figures)))}
}

func (f figure) show(format func(float64) string) string {
	if f.absent != "" {
		return f.absent
	}
	return format(f.value)
}

func (f figure) time() string { return f.show(timing.Format) }

func (f figure) number() string {
	return f.show(func(x float64) string { return humanize.Commaf(timing.Round(x)) })
}

func (f figure) bytes() string {
	return f.show(func(x float64) string { return humanize.IBytes(uint64(x)) })
}

func (f figure) atMost(target float64) string { return f.judged(f.value <= target) }

func (f figure) atLeast(target float64) string { return f.judged(f.value >= target) }

func (f figure) judged(met bool) string {
	if met || f.absent != "" {
		return f.number()
	}
	return fmt.Sprintf("**%s, missed**", f.number())
}

func comma(n int) string { return humanize.Comma(int64(n)) }
