package lexer

import (
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/casing"
)

// buildChars sets l up for the chars or the bytes mode.
func (l *Lexer) buildChars(terminals []grammar.TerminalInfo) error {
	var list setList
	spelled := make([][]setID, len(terminals))
	for t, info := range terminals {
		var err error
		if spelled[t], err = l.spell(&list, info); err != nil {
			return err
		}
	}
	m, err := newCharMap(list.sets)
	if err != nil {
		return err
	}
	if l.mode == grammar.Bytes {
		for b := range m.low {
			m.low[b] = m.kind(rune(b))
		}
	}
	l.chars = m
	l.addCharKinds(m, spelled)
	l.spellings = make([][][]Kind, len(terminals))
	for t, ids := range spelled {
		l.spellings[t] = make([][]Kind, len(ids))
		for i, id := range ids {
			l.spellings[t][i] = m.bySet[id]
		}
	}
	return nil
}

// addCharKinds makes the kinds of m the first kinds of l. A terminal that is
// spelled with one set matches that set's kinds.
func (l *Lexer) addCharKinds(m *charMap, spelled [][]setID) {
	for _, members := range m.members[1:] {
		c, _ := sampleChar(members)
		sample := string(c)
		if l.mode == grammar.Bytes {
			sample = string([]byte{byte(c)})
		}
		l.addKind(kindInfo{sample: sample, members: members})
	}
	for t, ids := range spelled {
		if len(ids) == 1 {
			for _, k := range m.bySet[ids[0]] {
				l.kinds[k].terminals = append(l.kinds[k].terminals, grammar.Terminal(t))
			}
		}
	}
}

// spell returns the set of each token of a terminal.
func (l *Lexer) spell(list *setList, t grammar.TerminalInfo) ([]setID, error) {
	switch {
	case t.Form == grammar.Pattern:
		return nil, faultf("the token %s is a pattern, which the %s mode cannot match: use the lex mode", t.Text, l.mode)
	case t.Form == grammar.Class && l.mode == grammar.Bytes:
		return []setID{list.add(t.Ranges.Minus(nonBytes))}, nil
	case l.mode == grammar.Bytes:
		return spellBytes(list, t)
	}
	return list.addSpelling(t), nil
}

// spellBytes returns the set of each byte of a literal.
func spellBytes(list *setList, t grammar.TerminalInfo) ([]setID, error) {
	var ids []setID
	for text := t.Text; text != ""; {
		c, size := utf8.DecodeRuneInString(text)
		if size == 1 || !t.IgnoreCase {
			ids = append(ids, list.addChar(rune(text[0]), t.IgnoreCase && c < utf8.RuneSelf))
			text = text[1:]
			continue
		}
		sets, ok := caseBytes(c)
		if !ok {
			return nil, faultf("the bytes mode cannot ignore the case of %q in %q: use the chars mode, or write each case", c, t.Text)
		}
		for _, set := range sets {
			ids = append(ids, list.add(set))
		}
		text = text[size:]
	}
	return ids, nil
}

// caseBytes returns a set for each byte of c, such that the sets spell exactly
// the cases of c. There are none if two cases differ in more than one byte.
func caseBytes(c rune) ([]grammar.Ranges, bool) {
	cases := casing.Cases(c, true)
	sets := make([]grammar.Ranges, utf8.RuneLen(c))
	spellings := 1
	for i := range sets {
		seen := map[byte]bool{}
		for _, other := range cases {
			text := string(other)
			if len(text) != len(sets) {
				return nil, false
			}
			seen[text[i]] = true
			sets[i] = grammar.NewRanges(append(sets[i], grammar.Range{Lo: rune(text[i]), Hi: rune(text[i])})...)
		}
		spellings *= len(seen)
	}
	return sets, spellings == len(cases)
}

// readChars is [Scanner.Read] in the chars and bytes modes.
func (s *Scanner) readChars(kinds []Kind) int {
	m, input, pos, n := s.lexer.chars, s.input, s.pos, 0
	for n < len(kinds) && pos < len(input) {
		run := m.low.translate(input[pos:], kinds[n:])
		n, pos = n+run, pos+run
		// Stay here over a blank or a comma between words of another script.
		for plain := 0; plain < 3 && n < len(kinds) && pos < len(input); n++ {
			b := input[pos]
			if k := m.low[b]; k != undecided {
				kinds[n], pos, plain = k, pos+1, plain+1
			} else if 0xC2 <= b && b < 0xE0 && pos+1 < len(input) && !utf8.RuneStart(input[pos+1]) {
				// The first of two bytes numbers the block, and the second the cell.
				kinds[n], pos, plain = m.cells[m.blocks[b&0x1F]+int32(input[pos+1]&0x3F)], pos+2, 0
			} else {
				k, size := m.decode(input[pos:])
				kinds[n], pos, plain = k, pos+size, 0
			}
		}
	}
	s.pos = pos
	return n
}

// nextChar returns the kind and the end of the token at pos.
func (m *charMap) nextChar(input string, pos int) (Kind, int) {
	if k := m.low[input[pos]]; k != undecided {
		return k, pos + 1
	}
	k, size := m.decode(input[pos:])
	return k, pos + size
}
