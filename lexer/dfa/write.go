package dfa

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/picture"
)

// A Format is a way to write a DFA.
type Format string

// The formats.
const (
	Text  Format = "text"  // a table of the classes, for people
	JSON  Format = "json"  // one line, with every move
	DOT   Format = "dot"   // a drawing for Graphviz
	JFLAP Format = "jflap" // a .jff file
	LaTeX Format = "latex" // the tables of [Text], which need no package
	SVG   Format = "svg"   // a drawing
	TikZ  Format = "tikz"  // a drawing for LaTeX
)

// A Stage is one of the automata on the way to the minimal one. Their states have the names
// that the working gives them.
type Stage string

// The stages.
const (
	NFAStage     Stage = "nfa"     // the automaton that was read, or that the grammar stands for
	SubsetsStage Stage = "subsets" // the result of the subset construction
	MinimalStage Stage = "minimal" // the default
)

// WriteOptions adjust what [DFA.Write] writes.
type WriteOptions struct {
	// Suffixes adds, to [Text], [LaTeX] and [JSON], a shortest separating suffix for
	// each pair of states. The first two have them anyway for up to a dozen states.
	Suffixes bool
	// OmitDead leaves the dead state out of [DOT], [SVG], [TikZ] and [JFLAP]. With more
	// than a dozen letters the moves to it are always left out, and only [JFLAP] keeps the state.
	OmitDead bool
	// Stage is the automaton that [SVG] and [TikZ] draw. An earlier one needs [Options.Steps].
	Stage Stage
}

const (
	// fewLetters is the size of the largest alphabet whose moves are all shown to
	// people. With more, those that lead to the dead state are summed up.
	fewLetters = 12
	// maxItems bounds the parts of the output that grow faster than the automaton:
	// about a gigabyte of representatives and moves, or of pairs.
	maxItems     = 100_000_000
	itemsPerPair = 10
	longestShown = 60 // letters of a word in text
	fewClasses   = 12
)

// Write writes d in a format. The error is w's or the context's, a
// [*grammar.LimitError] if the output would be too large, or a [*grammar.Error]
// for a letter that the format cannot express. Tags are not written.
func (d *DFA) Write(ctx context.Context, w io.Writer, format Format, opts WriteOptions) error {
	if w == nil || d == nil || d.tags == nil {
		return errors.New("dfa: Write needs an automaton and a writer")
	}
	if n := int64(d.NumStates()); opts.Suffixes && n*(n-1)/2 > maxItems/itemsPerPair {
		return outputLimit(maxItems/itemsPerPair, "pairs of states")
	}
	p := printer{DFA: d, ctx: ctx, out: bufio.NewWriter(w), glued: d.alphabet.glued()}
	p.showsDead = !opts.OmitDead && len(d.alphabet.Letters) <= fewLetters
	var err error
	if d.origin != nil && slices.Contains([]Format{Text, LaTeX, JSON}, format) {
		p.working, err = newWorking(ctx, d)
		if err != nil {
			return err
		}
	}
	switch format {
	case Text:
		if p.working != nil {
			// A handout has its own buffer, and must see whether w is an outline.
			err = p.writeHandout(handout.New(w, handout.Text), opts.Suffixes)
		} else {
			err = p.writeText(opts.Suffixes)
		}
	case LaTeX:
		err = p.writeHandout(handout.New(p.out, handout.LaTeX), opts.Suffixes)
	case SVG:
		err = p.writePicture(opts.Stage, (*picture.Graph).WriteSVG)
	case TikZ:
		err = p.writePicture(opts.Stage, (*picture.Graph).WriteTikZ)
	case JSON:
		err = p.writeJSON(opts.Suffixes)
	case DOT:
		err = p.writeDOT()
	case Regex, Kleene:
		err = p.writeExpression(format)
	case JFLAP:
		err = p.writeJFLAP(opts.OmitDead)
	default:
		err = fmt.Errorf("dfa: unknown format %q", format)
	}
	if err != nil {
		return err
	}
	return p.out.Flush()
}

func outputLimit(limit int64, what string) error {
	return &grammar.LimitError{Limit: grammar.OutputLimit, Message: fmt.Sprintf(
		"the output would list more than %s %s, which is the limit", humanize.Comma(limit), what)}
}

type printer struct {
	*DFA
	ctx       context.Context
	out       *bufio.Writer
	glued     bool     // whether words are written without blanks
	showsDead bool     // whether the moves to the dead state are among the arrows
	working   *working // nil unless it is shown
}

// put leaves an error for stopped or Flush to report.
func (p *printer) put(texts ...string) {
	for _, text := range texts {
		_, _ = p.out.WriteString(text)
	}
}

// stopped returns the error that makes it useless to write on.
func (p *printer) stopped() error {
	_, err := p.out.Write(nil)
	return cmp.Or(err, p.ctx.Err())
}

// eachState calls write for each state in turn.
func (p *printer) eachState(write func(State)) error {
	for s := range State(p.NumStates()) {
		if err := p.stopped(); err != nil {
			return err
		}
		write(s)
	}
	return nil
}

// eachPair calls write with the suffix that separates each pair of states.
func (p *printer) eachPair(write func(a, b State, suffix []Letter)) error {
	for a := range State(p.NumStates()) {
		for b := a + 1; int(b) < p.NumStates(); b++ {
			suffix, err := p.Separate(p.ctx, a, b)
			if err := cmp.Or(err, p.stopped()); err != nil {
				return err
			}
			write(a, b, suffix)
		}
	}
	return nil
}

// glued reports whether every letter is one character.
func (a Alphabet) glued() bool {
	return !slices.ContainsFunc(a.Letters, func(l LetterInfo) bool { return l.Chars == nil })
}

// Show returns the name of a letter as it is shown to people: in quotes if it
// could be overlooked or taken for the empty word, and with control characters
// escaped. It is empty for a letter that is not in the alphabet.
func (a Alphabet) Show(letter Letter) string {
	if letter < 0 || int(letter) >= len(a.Letters) {
		return ""
	}
	return handout.Token(a.Letters[letter].Name)
}

// word shows a word of the given length, of which tail is the end.
func (p *printer) word(tail []Letter, length int) string {
	names := make([]string, len(tail))
	for i, letter := range tail {
		names[i] = p.alphabet.Letters[letter].Name
	}
	shown := handout.Word(names, p.glued)
	if len(tail) < length {
		return fmt.Sprintf("…%s (%s letters)", shown, humanize.Comma(int64(length)))
	}
	return shown
}

func (p *printer) representative(s State) string {
	length := p.arrivals[s].length
	return p.word(p.representativeEnd(s, min(length, longestShown)), int(length))
}

// An arrow is all the moves between two states.
type arrow struct {
	to      State
	letters []Letter
}

// arrows returns the moves from s that are shown.
func (p *printer) arrows(s State) []arrow {
	moves := p.movesOf(s)
	if p.showsDead {
		moves = nil
		for letter := range Letter(len(p.alphabet.Letters)) {
			moves = append(moves, move{letter, p.Next(s, letter)})
		}
	}
	return byTarget(moves)
}

func byTarget(moves []move) []arrow {
	var arrows []arrow
	index := map[State]int{}
	for _, m := range moves {
		if _, ok := index[m.to]; !ok {
			index[m.to], arrows = len(arrows), append(arrows, arrow{to: m.to})
		}
		arrows[index[m.to]].letters = append(arrows[index[m.to]].letters, m.letter)
	}
	return arrows
}

func (p *printer) label(a arrow) string { return strings.Join(p.names(a.letters), " ") }

// names lists letters, with many characters as one class.
func (p *printer) names(letters []Letter) []string {
	const fewChars = 3
	var names []string
	var chars grammar.Ranges
	for _, letter := range letters {
		chars = append(chars, p.alphabet.Letters[letter].Chars...)
	}
	chars = grammar.NewRanges(chars...)
	members := rune(0)
	for _, r := range chars {
		members += r.Hi - r.Lo + 1
	}
	if members > fewChars {
		names = []string{escape.Terminal(chars.String())}
	}
	for _, letter := range letters {
		if members <= fewChars || p.alphabet.Letters[letter].Chars == nil {
			names = append(names, p.alphabet.Show(letter))
		}
	}
	return names
}
