package jff

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// Write writes a as a JFLAP 7 file, with its states on a circle. If a transition
// has a character that XML cannot hold, it writes nothing and returns a
// [*grammar.Error].
func Write(w io.Writer, a *Automaton) error {
	for _, t := range a.Transitions {
		for _, text := range [...]string{t.Read, t.Pop, t.Push} {
			if !utf8.ValidString(text) || strings.ContainsFunc(text, outsideXML) {
				return &grammar.Error{Message: fmt.Sprintf("a JFLAP file cannot hold the label %q: XML has no way to write it", text)}
			}
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n\t<type>%s</type>\n\t<automaton>\n", a.Type)
	for id := range a.States {
		writeState(out, a, StateID(id))
	}
	for _, t := range a.Transitions {
		fmt.Fprintf(out, "\t\t<transition>\n\t\t\t<from>%d</from>\n\t\t\t<to>%d</to>\n", t.From, t.To)
		writeElement(out, "read", t.Read)
		if a.Type == Pushdown {
			writeElement(out, "pop", t.Pop)
			writeElement(out, "push", t.Push)
		}
		fmt.Fprint(out, "\t\t</transition>\n")
	}
	fmt.Fprint(out, "\t</automaton>\n</structure>\n")
	return out.Flush()
}

func outsideXML(c rune) bool {
	return c < ' ' && c != '\t' && c != '\n' && c != '\r' || c == 0xFFFE || c == 0xFFFF
}

func writeState(out *bufio.Writer, a *Automaton, id StateID) {
	state := a.States[id]
	if state.Name == "" {
		state.Name = fmt.Sprint("q", id)
	}
	x, y := position(id, len(a.States))
	fmt.Fprintf(out, "\t\t<state id=\"%d\" name=\"%s\">\n\t\t\t<x>%.0f.0</x>\n\t\t\t<y>%.0f.0</y>\n", id, escape.XML(state.Name), x, y)
	if state.Label != "" {
		writeElement(out, "label", state.Label)
	}
	if id == a.Initial {
		writeElement(out, "initial", "")
	}
	if state.Final {
		writeElement(out, "final", "")
	}
	fmt.Fprint(out, "\t\t</state>\n")
}

// position places the states clockwise from the left, so that no arrow between
// two of them passes through a third.
func position(id StateID, states int) (x, y float64) {
	const margin, gap, leastRadius = 90, 130, 120 // pixels
	radius := max(leastRadius, gap*float64(states)/(2*math.Pi))
	sin, cos := math.Sincos(2 * math.Pi * float64(id) / float64(states))
	return margin + radius*(1-cos), margin + radius*(1-sin)
}

func writeElement(out *bufio.Writer, name, text string) {
	if text == "" {
		fmt.Fprintf(out, "\t\t\t<%s/>\n", name)
		return
	}
	fmt.Fprintf(out, "\t\t\t<%s>%s</%[1]s>\n", name, escape.XML(text))
}
