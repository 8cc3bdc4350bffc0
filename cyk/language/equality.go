package language

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/language/internal/diagram"
	"github.com/cykit/cykit/cyk/language/internal/form"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// Both grammars are put over the kinds of one lexer, and their words of each
// length into one store, where equal sets are the same node.
//
// Where terminals are spelled out with the text between them, the forms derive
// more than the parsers accept, for they know nothing of the longest match.
// Every word of either form then goes to both parsers, which is slower and exact.

// An equality is the question whether two grammars have the same words. The
// reference is side 0.
type equality struct {
	unit    Unit
	parsers [2]*cyk.Parser // of the grammars as they are
	// glued are the parsers of the spelled grammars, if blanks are left out.
	glued [2]*cyk.Parser
	lexer *lexer.Lexer
	forms [2]*form.Form
	loose bool // the forms derive more than the parsers accept
	// spellable is set if every sequence of kinds is a text that both sides cut so.
	spellable bool
}

func newEquality(reference *cyk.Parser, g *grammar.Grammar, opts SearchOptions, memory *budget.Account) (*equality, error) {
	if err := cmp.Or(chargeForms(memory, reference.Grammar()), chargeForms(memory, g)); err != nil {
		return nil, err
	}
	parser, err := cyk.New(g, opts.parserOptions())
	if err != nil {
		return nil, err
	}
	q := &equality{unit: Tokens, parsers: [2]*cyk.Parser{reference, parser}}
	grammars := [2]*grammar.Grammar{reference.Grammar(), g}
	joint, err := jointTokens(q.parsers)
	if err == nil && joint == nil {
		if grammars, err = q.spellOut(grammars, opts, memory); err == nil {
			joint, err = newJointLexer(grammars, grammars[0].Tokens)
		}
	}
	if err != nil {
		return nil, err
	}
	q.lexer = joint.lexer
	q.spellable = !q.loose && reference.Lexer().Mode() != grammar.Lex && parser.Lexer().Mode() != grammar.Lex
	for side, g := range grammars {
		q.forms[side] = form.New(g, joint.spellings[side]).WithoutEmpty()
	}
	if keep := withoutTwins(q.lexer, q.forms[:]...); keep != nil && q.spellable {
		for side, g := range grammars {
			q.forms[side] = form.New(g, joint.spellings[side].Only(keep)).WithoutEmpty()
		}
	}
	return q, nil
}

// spellOut turns to comparing characters or bytes.
func (q *equality) spellOut(grammars [2]*grammar.Grammar, opts SearchOptions, memory *budget.Account) (spelled [2]*grammar.Grammar, err error) {
	mode := grammar.Chars
	q.unit = Characters
	for _, g := range grammars {
		if g.Mode() == grammar.Bytes {
			mode, q.unit = grammar.Bytes, Bytes
		}
	}
	skips := !uncut(grammars[0].Mode()) || !uncut(grammars[1].Mode())
	for _, g := range grammars {
		q.loose = q.loose || g.Mode() == grammar.Lex || skips && uncut(g.Mode()) && matchesBlank(g)
	}
	for side, g := range grammars {
		if spelled[side], err = spell(g, mode, q.loose); err != nil {
			return spelled, err
		}
		if err = chargeForms(memory, spelled[side]); err == nil && skips && !q.loose {
			q.glued[side], err = cyk.New(spelled[side], opts.parserOptions())
		}
		if err != nil {
			return spelled, err
		}
	}
	return spelled, nil
}

func (q *equality) levels(store *diagram.Store) (level, form.Len) {
	if !q.loose && form.Alike(q.forms[0], q.forms[1]) {
		return nil, -1
	}
	left, right := diagram.NewPhrases(store, q.forms[0]), diagram.NewPhrases(store, q.forms[1])
	suspects := diagram.Difference
	if q.loose {
		suspects = diagram.Union
	}
	return func(ctx context.Context, n form.Len) (*hit, error) {
		if n == 0 {
			return q.probe(ctx, nil)
		}
		a, errLeft := left.Words(n)
		b, errRight := right.Words(n)
		if err := cmp.Or(errLeft, errRight); err != nil {
			return nil, err
		}
		for word := range store.Words(store.Apply(suspects, a, b)) {
			if found, err := q.probe(ctx, word); found != nil || err != nil {
				return found, err
			}
			if q.spellable {
				return nil, fmt.Errorf("the grammars differ on a word of length %d, but not on its text", n)
			}
			if err := store.Charge(64 + len(word)); err != nil {
				return nil, err
			}
		}
		return nil, store.Err()
	}, max(left.Longest(), right.Longest())
}

func (q *equality) probe(ctx context.Context, word []lexer.Kind) (*hit, error) {
	text, ok := q.lexer.Join(word)
	if !ok {
		return nil, nil
	}
	if q.glued[0] != nil {
		side, err := onlySide(ctx, q.glued, text)
		if side == neither {
			return nil, err
		}
		if text, err = q.unglue(ctx, side, text); err != nil {
			return nil, err
		}
	}
	if side, err := onlySide(ctx, q.parsers, text); side == neither {
		return nil, err
	}
	return &hit{word, text}, nil
}

const neither = -1

// onlySide returns the side that accepts a text which the other rejects.
func onlySide(ctx context.Context, parsers [2]*cyk.Parser, text string) (int, error) {
	only := neither
	for side, parser := range parsers {
		verdict, err := parser.Check(ctx, text)
		if err != nil || verdict.Accepted && only != neither {
			return neither, err
		}
		if verdict.Accepted {
			only = side
		}
	}
	return only, nil
}

// unglue puts blanks between the terminals of a text, if its own grammar needs them.
func (q *equality) unglue(ctx context.Context, side int, text string) (string, error) {
	if verdict, err := q.parsers[side].Check(ctx, text); verdict.Accepted || err != nil {
		return text, err
	}
	spelled, err := treeOf(ctx, q.glued[side], text)
	if spelled == nil {
		return text, err
	}
	var b strings.Builder
	for leaf := range spelled.Root().Leaves() {
		if b.Len() > 0 && utf8.RuneStart(leaf.Text()[0]) {
			b.WriteByte(' ')
		}
		b.WriteString(leaf.Text())
	}
	return b.String(), nil
}
