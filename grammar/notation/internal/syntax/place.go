package syntax

import (
	"fmt"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
)

// An Offset counts the bytes before something in a grammar's text.
type Offset int32

// Nowhere is the offset of something that the user did not write.
const Nowhere Offset = -1

// Errorf returns a [*grammar.Error] at an offset of text.
func Errorf(text string, at Offset, format string, args ...any) error {
	return &grammar.Error{Place: placeAt(text, at), Message: fmt.Sprintf(format, args...)}
}

func placeAt(text string, at Offset) grammar.Place {
	if at == Nowhere {
		return grammar.Place{}
	}
	return grammar.PlaceAt(text, min(int(at), len(text)))
}

// placeStride is the distance between the places that [Places] remembers.
const placeStride = 64

// Places turns offsets into places in constant time, however long the lines are.
type Places struct {
	text  string
	marks []grammar.Place // the place of every multiple of placeStride
}

// NewPlaces returns the places of text.
func NewPlaces(text string) *Places {
	return &Places{text: text, marks: []grammar.Place{{Line: 1, Column: 1}}}
}

// At returns the place of an offset.
func (p *Places) At(at Offset) grammar.Place {
	if at == Nowhere {
		return grammar.Place{}
	}
	offset := min(int(at), len(p.text))
	for n := len(p.marks); n <= offset/placeStride; n++ {
		p.marks = append(p.marks, p.advance(p.marks[n-1], n*placeStride))
	}
	return p.advance(p.marks[offset/placeStride], offset)
}

func (p *Places) advance(place grammar.Place, to int) grammar.Place {
	for ; place.Offset < to; place.Offset++ {
		if c := p.text[place.Offset]; c == '\n' {
			place.Line++
			place.Column = 1
		} else if utf8.RuneStart(c) {
			place.Column++
		}
	}
	return place
}

// Warning returns a warning at an offset.
func (p *Places) Warning(at Offset, format string, args ...any) grammar.Warning {
	return grammar.Warning{Place: p.At(at), Message: fmt.Sprintf(format, args...)}
}
