package language

import (
	"context"
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// A pen turns kinds into text. The lexer joins one sample of each kind, and the
// pen puts other tokens of the same kinds in their places, keeping the gaps.
type pen struct {
	grammar *grammar.Grammar
	lexer   *lexer.Lexer
	memory  *budget.Account
	charged budget.Bytes // for the longest text so far
	choices [][]string   // by kind, made when first needed
	kinds   []lexer.Kind
	spans   []lexer.Span
}

func newPen(g *grammar.Grammar, lex *lexer.Lexer, memory *budget.Account) *pen {
	return &pen{grammar: g, lexer: lex, memory: memory, choices: make([][]string, lex.NumKinds())}
}

// uncut reports whether every character or byte is a token, whatever is next to it.
func uncut(mode grammar.TokenMode) bool { return mode == grammar.Chars || mode == grammar.Bytes }

// varied returns a random text of the given kinds, if it finds one.
func (p *pen) varied(ctx context.Context, kinds []lexer.Kind, rng *rand.Rand) (string, bool, error) {
	size, varies := budget.Bytes(0), false
	for _, k := range kinds {
		if p.choices[k] == nil {
			p.choices[k] = p.tokensOf(k, rng)
		}
		size += budget.Bytes(1 + len(p.choices[k][0]))
		varies = varies || len(p.choices[k]) > 1
	}
	if err := p.charge(size); err != nil {
		return "", false, err
	}
	plain, ok := p.lexer.Join(kinds)
	if !ok || !varies {
		return plain, ok, ctx.Err()
	}
	p.spans = slices.Grow(p.spans[:0], len(kinds))[:len(kinds)]
	p.kinds = slices.Grow(p.kinds[:0], len(kinds))[:len(kinds)]
	scanner := p.lexer.Scan(plain)
	scanner.ReadSpans(p.kinds, p.spans)
	// A match may run over many tokens, so if one at a time fails, take more.
	for _, group := range [...]int{1, 32} {
		if text, ok := p.rewrite(ctx, plain, kinds, group, rng); ok {
			return text, true, nil
		}
	}
	return plain, true, ctx.Err()
}

// charge takes the memory for a text of the given size and its drafts.
func (p *pen) charge(size budget.Bytes) error {
	const drafts = 4
	if size > Unbounded {
		return &grammar.LimitError{Limit: grammar.OutputLimit, Message: "the word's text would pass the limit of 2 GiB for an input"}
	}
	if size > p.charged {
		if err := p.memory.Take(drafts*(size-p.charged), "the word's text"); err != nil {
			return err
		}
		p.charged = size
	}
	return nil
}

// rewrite puts random tokens in the places of those of plain, a group at a time.
// It keeps the old ones where the new would run into the groups beside them, and
// reports whether the result has the same kinds.
func (p *pen) rewrite(ctx context.Context, plain string, kinds []lexer.Kind, group int, rng *rand.Rand) (string, bool) {
	safe := uncut(p.lexer.Mode())
	endOf := func(tokens int) int32 { // the offset after so many
		if tokens == 0 {
			return 0
		}
		return p.spans[min(tokens, len(kinds))-1].End
	}
	text, previous := make([]byte, 0, len(plain)), 0 // where the group before begins in text
	for first := 0; first < len(kinds); first += group {
		if first%1024 == 0 && ctx.Err() != nil {
			return "", false
		}
		begin, last := len(text), min(first+group, len(kinds))
		for i := first; i < last; i++ {
			choices := p.choices[kinds[i]]
			text = append(append(text, plain[endOf(i):p.spans[i].Start]...), choices[rng.IntN(len(choices))]...)
		}
		old, next := plain[endOf(first):endOf(last)], plain[endOf(last):endOf(last+group)]
		if !safe && string(text[begin:]) != old &&
			!p.cutsInto(string(text[previous:])+next, kinds[max(0, first-group):min(last+group, len(kinds))]) {
			text = append(text[:begin], old...)
		}
		previous = begin
	}
	result := string(append(text, plain[endOf(len(kinds)):]...))
	return result, len(result) <= Unbounded && (safe || p.cutsInto(result, kinds))
}

func (p *pen) cutsInto(text string, kinds []lexer.Kind) bool {
	p.kinds = slices.Grow(p.kinds[:0], len(kinds)+1)[:len(kinds)+1]
	scanner := p.lexer.Scan(text)
	return slices.Equal(p.kinds[:scanner.Read(p.kinds)], kinds)
}

// variety is how many texts are drawn for a kind that has too many to list.
const variety = 256

// tokensOf returns some printable tokens of a kind, after the lexer's own sample.
func (p *pen) tokensOf(k lexer.Kind, rng *rand.Rand) []string {
	var drawn []string
	for _, c := range plainChars(p.lexer.Members(k), rng) {
		drawn = append(drawn, charText(p.lexer.Mode(), c))
	}
	for _, t := range p.lexer.Terminals(k) {
		if info := p.grammar.Terminals[t]; info.Form == grammar.Pattern && p.lexer.Mode() == grammar.Lex {
			drawn = append(drawn, randomMatches(info.Regexp, rng)...)
		}
	}
	slices.Sort(drawn)
	sample := p.lexer.Sample(k)
	return append([]string{sample}, slices.DeleteFunc(slices.Compact(drawn), func(text string) bool {
		return text == sample || !p.cutsInto(text, []lexer.Kind{k})
	})...)
}

func charText(mode grammar.TokenMode, c rune) string {
	if mode == grammar.Bytes {
		return string([]byte{byte(c)})
	}
	return string(c)
}

// plainChars returns the printable ASCII characters of a set or, if it has none,
// some of its other printable ones.
func plainChars(set grammar.Ranges, rng *rand.Rand) (chars []rune) {
	for _, r := range set {
		for c := max(r.Lo, ' '); c <= min(r.Hi, '~'); c++ {
			chars = append(chars, c)
		}
	}
	if len(chars) > 0 || len(set) == 0 {
		return chars
	}
	for range variety {
		r := set[rng.IntN(len(set))]
		if c := r.Lo + rng.Int32N(r.Hi-r.Lo+1); unicode.IsPrint(c) && !unicode.IsMark(c) {
			chars = append(chars, c)
		}
	}
	return chars
}

// randomMatches returns short texts from random walks through a pattern.
func randomMatches(pattern string, rng *rand.Rand) (texts []string) {
	const maxSteps = 200
	program, err := compilePattern(pattern)
	if err != nil {
		return nil
	}
	chars := map[uint32][]rune{} // by instruction
	for range variety {
		var text []rune
		pc := uint32(program.Start)
		for step := 0; step < maxSteps && program.Inst[pc].Op != syntax.InstMatch; step++ {
			inst := &program.Inst[pc]
			if set, reads := charsOf(inst); reads {
				if _, ok := chars[pc]; !ok {
					chars[pc] = plainChars(set, rng)
				}
				if len(chars[pc]) == 0 {
					break
				}
				text = append(text, chars[pc][rng.IntN(len(chars[pc]))])
			}
			if pc = inst.Out; inst.Op == syntax.InstAlt && rng.IntN(3) == 0 {
				pc = inst.Arg
			}
		}
		if program.Inst[pc].Op == syntax.InstMatch {
			texts = append(texts, string(text))
		}
	}
	return texts
}

func compilePattern(pattern string) (*syntax.Prog, error) {
	parsed, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil, err
	}
	return syntax.Compile(parsed.Simplify())
}

// charsOf returns the characters that an instruction reads, if it reads one.
func charsOf(inst *syntax.Inst) (set grammar.Ranges, reads bool) {
	switch inst.Op {
	case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
	default:
		return nil, false
	}
	if len(inst.Rune) == 1 {
		return casesOf(inst.Rune[0], inst.MatchRune), true
	}
	for pair := range slices.Chunk(inst.Rune, 2) {
		set = append(set, grammar.Range{Lo: pair[0], Hi: pair[1]})
	}
	return grammar.NewRanges(set...), true
}

// casesOf returns c and those of its other cases that match.
func casesOf(c rune, matches func(rune) bool) grammar.Ranges {
	set := grammar.Ranges{{Lo: c, Hi: c}}
	for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
		if matches(other) {
			set = append(set, grammar.Range{Lo: other, Hi: other})
		}
	}
	return grammar.NewRanges(set...)
}
