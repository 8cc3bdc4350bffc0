package lexer

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"unicode"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/lexer/dfa"
)

// A pattern is a compiled regular expression.
type pattern struct {
	program *syntax.Prog
	sets    []setID // what each instruction reads, if it reads
	lazy    bool    // whether it has an operator such as *?
	tag     dfa.Tag
}

// compilePattern compiles an expression, which messages call what, and adds the
// sets that it reads to list.
func compilePattern(what, expression string, list *setList) (*pattern, error) {
	what = fmt.Sprintf("%s /%s/", what, escape.Terminal(escape.Clip(expression, 60)))
	tree, err := syntax.Parse(expression, syntax.Perl)
	if cause, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, faultf("%s is not a regular expression in Go's syntax: %s: %s", what, cause.Code, escape.Terminal(escape.Clip(cause.Expr, 60)))
	} else if err != nil {
		return nil, err
	}
	p := &pattern{lazy: isLazy(tree)}
	if p.program, err = syntax.Compile(tree.Simplify()); err != nil {
		return nil, err
	}
	p.sets = make([]setID, len(p.program.Inst))
	known := map[*rune]setID{} // the copies that a count makes share their runes
	for pc, inst := range p.program.Inst {
		switch {
		case inst.Op == syntax.InstEmptyWidth:
			return nil, faultf(`%s has an anchor (^, $, \A, \z, \b or \B), which tokens do not support: each begins where the last one ended and is as long as it can be`, what)
		case !reads(inst):
		case len(inst.Rune) == 1:
			p.sets[pc] = list.addRegexpChar(inst.Rune[0], syntax.Flags(inst.Arg)&syntax.FoldCase != 0)
		default:
			if _, ok := known[&inst.Rune[0]]; !ok {
				known[&inst.Rune[0]] = list.add(classOf(inst.Rune))
			}
			p.sets[pc] = known[&inst.Rune[0]]
		}
	}
	return p, nil
}

// reads reports whether there is a character that inst reads.
func reads(inst syntax.Inst) bool { return len(inst.Rune) > 0 }

// isLazy recurses no deeper than the parser's limit on nesting.
func isLazy(tree *syntax.Regexp) bool {
	repeats := tree.Op == syntax.OpStar || tree.Op == syntax.OpPlus || tree.Op == syntax.OpQuest || tree.Op == syntax.OpRepeat
	return repeats && tree.Flags&syntax.NonGreedy != 0 || slices.ContainsFunc(tree.Sub, isLazy)
}

func classOf(bounds []rune) grammar.Ranges {
	var ranges []grammar.Range
	for pair := range slices.Chunk(bounds, 2) {
		ranges = append(ranges, grammar.Range{Lo: pair[0], Hi: pair[1]})
	}
	return grammar.NewRanges(ranges...).Minus(surrogates)
}

// addRegexpChar is addChar with the case folding of package regexp, in which k
// does match the Kelvin sign.
func (s *setList) addRegexpChar(c rune, ignoreCase bool) setID {
	if !ignoreCase && !surrogates.Contains(c) {
		return s.addChar(c, false)
	}
	cases := []rune{c}
	for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
		cases = append(cases, other)
	}
	return s.add(setOf(cases).Minus(surrogates))
}

// successors returns the instructions that follow inst without reading, the
// preferred one first.
func successors(inst syntax.Inst) []uint32 {
	switch inst.Op {
	case syntax.InstAlt, syntax.InstAltMatch:
		return []uint32{inst.Out, inst.Arg}
	case syntax.InstCapture, syntax.InstNop:
		return []uint32{inst.Out}
	}
	return nil
}

// threads follows the instructions in starts until they read or match, and
// returns those in order of preference, with the number of steps. If a match
// counts, nothing is listed after it, since the pattern would rather stop there.
func (p *pattern) threads(starts []uint32, matchCounts bool) (threads []uint32, matches bool, steps int) {
	seen := map[uint32]bool{}
	stack := slices.Clone(starts)
	for slices.Reverse(stack); len(stack) > 0; {
		pc := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		inst := p.program.Inst[pc]
		if inst.Op == syntax.InstMatch && matchCounts {
			return threads, true, len(seen)
		}
		if reads(inst) {
			threads = append(threads, pc)
		}
		for _, next := range slices.Backward(successors(inst)) {
			stack = append(stack, next)
		}
	}
	return threads, false, len(seen)
}

func (p *pattern) matchesEmpty() bool {
	_, matches, _ := p.threads([]uint32{uint32(p.program.Start)}, true)
	return matches
}

// addPattern adds p with a state for each instruction.
func (b *nfaBuilder) addPattern(p *pattern) error {
	if p.lazy {
		return b.addLazyPattern(p)
	}
	states := make([]dfa.State, len(p.program.Inst))
	for pc := range states {
		states[pc] = b.nfa.AddState()
	}
	b.nfa.AddEmptyMove(dfa.Start, states[p.program.Start])
	for pc, inst := range p.program.Inst {
		for _, next := range successors(inst) {
			b.nfa.AddEmptyMove(states[pc], states[next])
		}
		if inst.Op == syntax.InstMatch {
			b.nfa.Accept(states[pc], p.tag)
		} else if reads(inst) {
			if err := b.addMove(states[pc], states[inst.Out], p.sets[pc]); err != nil {
				return err
			}
		}
	}
	return nil
}

// addLazyPattern adds p with a state for each list of threads. The longest match
// of that automaton is the match that package regexp prefers, so that the comment
// /\*.*?\*/ ends at its first */ and not at the last in the input.
func (b *nfaBuilder) addLazyPattern(p *pattern) error {
	type task struct {
		state   dfa.State
		threads []uint32
	}
	var queue []task
	states := map[string]dfa.State{}
	reach := func(starts []uint32) (dfa.State, error) {
		threads, matches, steps := p.threads(starts, len(states) > 0) // an empty match is none
		key := fmt.Sprint(matches, threads)
		if _, ok := states[key]; !ok {
			states[key] = b.nfa.AddState()
			if queue = append(queue, task{states[key], threads}); matches {
				b.nfa.Accept(states[key], p.tag)
			}
		}
		return states[key], b.grow(steps)
	}
	start, err := reach([]uint32{uint32(p.program.Start)})
	for b.nfa.AddEmptyMove(dfa.Start, start); len(queue) > 0 && err == nil; queue = queue[1:] {
		after := map[dfa.Letter][]uint32{}
		var letters []dfa.Letter
		for _, pc := range queue[0].threads {
			for _, letter := range b.letters[p.sets[pc]] {
				if after[letter] = append(after[letter], p.program.Inst[pc].Out); len(after[letter]) == 1 {
					letters = append(letters, letter)
				}
			}
		}
		for i := 0; i < len(letters) && err == nil; i++ {
			var to dfa.State
			to, err = reach(after[letters[i]])
			b.nfa.AddMove(queue[0].state, to, letters[i])
		}
	}
	return err
}
