package lexer

// Writing tokens in the lex mode. A breadth-first search of the DFA, plain
// characters first, gives a few short texts of each kind and of ignored text.
// A token is cut as meant just when the DFA, having read it, accepts nothing
// more in what follows. So a text is written from its end, and each token takes
// the first example and separator that pass this test. The test's results are
// kept at every stride, as in a Scanner, so that writing is linear too.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// maxExamples is how many texts of one kind Join tries.
const maxExamples = 8

// A step is the last move of a text. The text before it is the one by which the
// search first came to the row from.
type step struct {
	from  row
	class Kind // of the character
	first Kind // of the text's first character
}

func (m *matcher) target(s step) row { return m.table[s.from+row(s.class)] }

// findExamples searches twice: over the printable characters, and then over all.
func (m *matcher) findExamples(numKinds int) {
	m.arrivals, m.examples = make([]step, len(m.table)/int(m.width)), make([][]step, numKinds)
	m.characters = make([]rune, len(m.chars.members))
	ranks := make([]int, len(m.characters))
	var classes []Kind
	for class := Kind(1); int(class) < len(ranks); class++ {
		m.characters[class], ranks[class] = sampleChar(m.chars.members[class])
		classes = append(classes, class)
	}
	slices.SortStableFunc(classes, func(a, b Kind) int { return cmp.Compare(ranks[a], ranks[b]) })
	for _, blank := range " \n\t" {
		// These are the best separators, though not the plainest characters.
		class := m.chars.kind(blank)
		if s := (step{m.start, class, class}); m.target(s) >= m.accepting && m.accepted(m.target(s)) == Unknown {
			m.offer(s)
		}
	}
	printable := slices.DeleteFunc(slices.Clone(classes), func(c Kind) bool { return !unicode.IsPrint(m.characters[c]) })
	queue := []row{m.start}
	for _, allowed := range [...][]Kind{printable, classes} {
		for i := 0; i < len(queue); i++ {
			for _, class := range allowed {
				s := step{queue[i], class, cmp.Or(m.arrivals[queue[i]/m.width].first, class)}
				if to := m.target(s); to != deadRow && to != m.start && m.arrivals[to/m.width].from == deadRow {
					m.arrivals[to/m.width], queue = s, append(queue, to)
				}
				if m.target(s) >= m.accepting {
					m.offer(s)
				}
			}
		}
	}
}

// offer keeps s, whose text is accepted, as an example if it differs from the others
// in what matters to a neighbour: its first character or its last state.
func (m *matcher) offer(s step) {
	to := m.target(s)
	list := &m.examples[m.accepted(to)]
	if len(*list) < maxExamples && !slices.ContainsFunc(*list, func(old step) bool { return old.first == s.first && m.target(old) == to }) {
		*list = append(*list, s)
	}
}

// appendBackwards appends the characters of an example, last first.
func (m *matcher) appendBackwards(classes []Kind, s step) []Kind {
	for ; s.from != deadRow; s = m.arrivals[s.from/m.width] {
		classes = append(classes, s.class)
	}
	return classes
}

func (m *matcher) text(s step) string { return m.spellBackwards(m.appendBackwards(nil, s)) }

func (m *matcher) spellBackwards(classes []Kind) string {
	var b strings.Builder
	b.Grow(len(classes))
	for _, class := range slices.Backward(classes) {
		b.WriteRune(m.characters[class])
	}
	return b.String()
}

// A joiner writes a text from its end.
type joiner struct {
	*matcher
	written []Kind // the characters so far, last first
	settled int    // so many of them will stay
	goesOn  map[visit]bool
	trail   []visit
}

// A visit is a row with so many of the written characters still to read.
type visit struct {
	at   row
	left int
}

func (m *matcher) join(kinds []Kind) (string, bool) {
	j := joiner{matcher: m, goesOn: map[visit]bool{}}
	for _, k := range slices.Backward(kinds) {
		if !slices.ContainsFunc(m.examples[k], j.prepend) {
			return "", false
		}
		j.settled = len(j.written)
	}
	return m.spellBackwards(j.written), true
}

// prepend puts a token in front of the text, with a separator if it needs one,
// and reports whether it could.
func (j *joiner) prepend(token step) bool {
	return j.prependAlone(token) || slices.ContainsFunc(j.examples[Unknown], func(separator step) bool {
		if j.prependAlone(separator) && j.prependAlone(token) {
			return true
		}
		j.written = j.written[:j.settled]
		return false
	})
}

func (j *joiner) prependAlone(s step) bool {
	if j.acceptsMore(j.target(s)) {
		return false
	}
	j.written = j.appendBackwards(j.written, s)
	return true
}

// acceptsMore reports whether the written text leads from a row to one that accepts.
func (j *joiner) acceptsMore(at row) (accepts bool) {
	j.trail = j.trail[:0]
	for left := len(j.written); left > 0 && at != deadRow && !accepts; left-- {
		if left%firstStride == 0 && left <= min(j.settled, len(j.written)-firstStride) {
			var known bool
			if accepts, known = j.goesOn[visit{at, left}]; known {
				break
			}
			j.trail = append(j.trail, visit{at, left})
		}
		at = j.table[at+row(j.written[left-1])]
		accepts = at >= j.accepting
	}
	for _, v := range j.trail {
		j.goesOn[v] = accepts
	}
	return accepts
}
