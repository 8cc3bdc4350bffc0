package textbook

import (
	"sort"
	"strings"
)

// An edit rewrites a text from left to right, and remembers where each part of
// the new text came from.
type edit struct {
	old    string
	at     int // in old
	copied int // how much of old is accounted for in out
	out    strings.Builder
	shifts []shift
}

// A shift says that the new text from one offset on comes from another in the old.
type shift struct{ new, old int32 }

func (e *edit) rest() string { return e.old[e.at:] }

// keep passes n bytes unchanged.
func (e *edit) keep(n int) { e.at += n }

// replace puts text in the place of n bytes.
func (e *edit) replace(n int, text string) {
	e.out.WriteString(e.old[e.copied:e.at])
	e.out.WriteString(text)
	e.at += n
	e.copied = e.at
	if n != len(text) {
		e.shifts = append(e.shifts, shift{int32(e.out.Len()), int32(e.at)})
	}
}

func (e *edit) source(at int) int {
	next := sort.Search(len(e.shifts), func(i int) bool { return int(e.shifts[i].new) > at })
	if next > 0 {
		at += int(e.shifts[next-1].old - e.shifts[next-1].new)
	}
	return at
}

func (r *reader) apply(e *edit) {
	if e.copied > 0 {
		r.text = e.out.String() + e.old[e.copied:]
		r.edits = append(r.edits, &edit{shifts: e.shifts})
	}
}

// shields hide terminals such as | from the stages that would take them for
// punctuation of the notation. Each becomes one private-use character.
type shields struct {
	texts []string
	runes map[string]rune
}

const firstShield, lastShield = 0x100000, 0x10FFFD

func (s *shields) add(text string) string {
	c, ok := s.runes[text]
	if !ok {
		if c = firstShield + rune(len(s.texts)); c > lastShield {
			return text
		}
		if s.runes == nil {
			s.runes = map[string]rune{}
		}
		s.runes[text], s.texts = c, append(s.texts, text)
	}
	return string(c)
}

func (s *shields) text(c rune) (string, bool) {
	if i := int(c - firstShield); i >= 0 && i < len(s.texts) {
		return s.texts[i], true
	}
	return "", false
}

func (s *shields) remove(text string) string {
	var b strings.Builder
	for _, c := range text {
		if hidden, ok := s.text(c); ok {
			b.WriteString(hidden)
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}
