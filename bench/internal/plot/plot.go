// Package plot draws times against lengths, on logarithmic axes, as SVG.
//
// It is written by hand because it is linked into cyk. Gonum's plot package would
// add about 9 MB to the binary and a millisecond to the start of every command.
package plot

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/bench/internal/timing"
	"github.com/cykit/cykit/internal/escape"
)

// A Point is one measurement. It is left out unless both values are positive.
type Point struct{ Tokens, Seconds float64 }

// A Line joins points. Lines of one Group have one colour and one entry in the
// legend, and lines of one Kind have one pattern of dashes.
type Line struct {
	Group, Kind string
	Points      []Point
}

// The layout, in pixels.
const (
	left, top     = 70.0, 20.0
	width, height = 560.0, 400.0
	bottom        = 50.0
	legendLeft    = left + width + 20
	legendStep    = 18.0
	legendLetters = 40
	letterWidth   = 8.0
)

var (
	colours = [...]string{
		"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288",
		"#882255", "#999933", "#000000", "#44aa99", "#aa4499", "#8c564b",
	}
	dashes = [...]string{"none", "7 4", "2 3", "9 3 2 3"}
)

// An axis spans whole powers of ten.
type axis struct{ low, high float64 }

func (a *axis) cover(value float64) {
	a.low = min(a.low, math.Floor(math.Log10(value)))
	// A length such as 1,001 does not earn a decade of its own.
	a.high = max(a.high, math.Ceil(math.Log10(value)-0.01), a.low+1)
}

func (a axis) share(power float64) float64 { return (power - a.low) / (a.high - a.low) }

type canvas struct {
	strings.Builder
	x, y axis
}

// Write draws the lines.
func Write(w io.Writer, lines []Line) error {
	c := &canvas{x: axis{math.Inf(1), math.Inf(-1)}, y: axis{math.Inf(1), math.Inf(-1)}}
	var groups, kinds names
	for _, line := range lines {
		for _, p := range line.Points {
			if p.drawn() {
				c.x.cover(p.Tokens)
				c.y.cover(p.Seconds)
				groups.number(line.Group)
				kinds.number(line.Kind)
			}
		}
	}
	if len(groups.list) == 0 {
		c.x, c.y = axis{0, 3}, axis{-6, 0}
	}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" font-family="sans-serif" font-size="12">`+"\n",
		legendLeft+40+letterWidth*float64(max(groups.widest, kinds.widest)),
		top+max(height+bottom, legendStep*float64(len(groups.list)+len(kinds.list)+2)))
	c.WriteString(`<title>Time by input length</title><rect width="100%" height="100%" fill="white"/>` + "\n")
	c.grid()
	c.legend(groups.list, kinds.list)
	for _, line := range lines {
		c.line(line.Points, colours[groups.index[line.Group]%len(colours)], dashes[kinds.index[line.Kind]%len(dashes)])
	}
	c.WriteString("</svg>\n")
	_, err := io.WriteString(w, c.String())
	return err
}

func (p Point) drawn() bool { return p.Tokens > 0 && p.Seconds > 0 }

// names numbers strings in the order in which they are first seen.
type names struct {
	index  map[string]int
	list   []string
	widest int
}

func (n *names) number(name string) {
	if _, seen := n.index[name]; seen {
		return
	}
	if n.index == nil {
		n.index = map[string]int{}
	}
	shown := escape.Clip(escape.Terminal(name), legendLetters)
	n.index[name] = len(n.list)
	n.list, n.widest = append(n.list, shown), max(n.widest, escape.Width(shown))
}

func (c *canvas) place(xPower, yPower float64) (x, y float64) {
	return left + width*c.x.share(xPower), top + height*(1-c.y.share(yPower))
}

func (c *canvas) grid() {
	for power := c.x.low; power <= c.x.high; power++ {
		x, _ := c.place(power, 0)
		fmt.Fprintf(c, `<path d="M%.1f %.1fv%.1f" stroke="#ddd"/>`, x, top, height)
		c.text(x, top+height+18, "middle", humanize.Commaf(math.Pow(10, power)))
	}
	for power := c.y.low; power <= c.y.high; power++ {
		_, y := c.place(0, power)
		fmt.Fprintf(c, `<path d="M%.1f %.1fh%.1f" stroke="#ddd"/>`, left, y, width)
		c.text(left-8, y+4, "end", timing.Format(math.Pow(10, power)))
	}
	c.text(left+width/2, top+height+40, "middle", "tokens")
}

func (c *canvas) legend(groups, kinds []string) {
	y := top + 6
	entry := func(name, colour, dash string) {
		fmt.Fprintf(c, `<path d="M%.1f %.1fh26" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>`, legendLeft, y, colour, dash)
		c.text(legendLeft+32, y+4, "start", name)
		y += legendStep
	}
	for i, name := range groups {
		entry(name, colours[i%len(colours)], dashes[0])
	}
	y += legendStep
	for i, name := range kinds {
		entry(name, "#777", dashes[i%len(dashes)])
	}
}

func (c *canvas) text(x, y float64, anchor, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, escape.XML(text))
}

func (c *canvas) line(points []Point, colour, dash string) {
	var corners []string
	for _, p := range points {
		if p.drawn() {
			x, y := c.place(math.Log10(p.Tokens), math.Log10(p.Seconds))
			corners = append(corners, fmt.Sprintf("%.1f,%.1f", x, y))
			fmt.Fprintf(c, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x, y, colour)
		}
	}
	fmt.Fprintf(c, `<polyline points="%s" fill="none" stroke="%s" stroke-width="1.6" stroke-dasharray="%s"/>`+"\n",
		strings.Join(corners, " "), colour, dash)
}
