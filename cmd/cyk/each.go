package main

// What a batch does for each input, whatever the command.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

// timeLimit is the limit of --timeout-each. Unlike a context's error, it does not end the batch.
const timeLimit grammar.Limit = "time for one input"

// limitingTime holds each answer to --timeout-each.
func (c *call) limitingTime(answer answerFunc) answerFunc {
	if c.timeoutEach == 0 {
		return answer
	}
	c.raisedBy[timeLimit] = "--timeout-each"
	return func(ctx context.Context, in *input, out *reply) error {
		limited, cancel := context.WithTimeout(ctx, c.timeoutEach)
		defer cancel()
		err := answer(limited, in, out)
		if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
			message := fmt.Sprintf("the time limit of %s for one input was reached", c.timeoutEach)
			return &grammar.LimitError{Limit: timeLimit, Message: message}
		}
		return err
	}
}

// parserFor returns a parser. Under --timeout-each it has built its tables already, which
// otherwise would count against the first input, and start again for each that is cut short.
func (c *call) parserFor(ctx context.Context, g *grammar.Grammar, opts cyk.Options) (*cyk.Parser, error) {
	parser, err := cyk.NewContext(ctx, g, opts)
	if err == nil && c.timeoutEach > 0 {
		_, _ = parser.Check(ctx, "") // an error will come again
		_, _ = parser.Parse(ctx, "")
	}
	return parser, err
}

// warningOfCuts tells of an input with a word that is cut into several. That is what the
// words mode is for, but seldom what a grammar with a lexicon wants.
func (c *call) warningOfCuts(g *grammar.Grammar, answer answerFunc) answerFunc {
	if c.quiet || c.tokens != "" || g.Mode() != grammar.Words || !hasLexicon(g) {
		return answer
	}
	alphabet := sync.OnceValue(func() map[string]bool {
		words := make(map[string]bool, len(g.Terminals))
		for _, t := range g.Terminals {
			words[t.Text] = true
		}
		return words
	})
	// Most batches have no word that is both unknown and more than letters, and need no second lexer.
	mayBeCut := func(text string) bool {
		for word := range strings.FieldsSeq(text) {
			if len(word) > 1 && strings.ContainsFunc(word, isNoLetter) && !alphabet()[word] {
				return true
			}
		}
		return false
	}
	newLexer := sync.OnceValues(func() (*lexer.Lexer, error) { return lexer.New(g) })
	return func(ctx context.Context, in *input, out *reply) error {
		if mayBeCut(in.Text) {
			lex, _ := newLexer() // the command has made the same one
			for pieces := range lex.Cuts(in.Text) {
				out.Warn("%s: warning: %s; --tokens split keeps words whole", in.Source(), describeCut(pieces))
				break
			}
		}
		return answer(ctx, in, out)
	}
}

func isNoLetter(c rune) bool { return !unicode.IsLetter(c) }

// hasLexicon reports whether a grammar looks like a natural language's. A third of its terminals
// are words that are a whole body, no operator stands in a longer body, and it is large or has weights.
func hasLexicon(g *grammar.Grammar) bool {
	const large = 100 // words
	isOperator := func(s grammar.Symbol) bool {
		return s.IsTerminal() && strings.ContainsAny(g.Name(s), "+*=<>|([{")
	}
	isWord := make([]bool, len(g.Terminals))
	words := 0
	for i := range g.Rules {
		r := &g.Rules[i]
		if !r.IsLexical() {
			if slices.ContainsFunc(r.Body, isOperator) {
				return false
			}
			continue
		}
		t := r.Body[0].Terminal()
		if text := g.Terminals[t].Text; !isWord[t] && len(text) > 1 && strings.ContainsFunc(text, isSmallLetter) {
			isWord[t] = true
			words++
		}
	}
	return words > 1 && 3*words >= len(g.Terminals) && (g.Weighted || words > large)
}

// isSmallLetter takes in the scripts without case. A terminal in capitals is more likely a token's name.
func isSmallLetter(c rune) bool { return unicode.IsLetter(c) && !unicode.IsUpper(c) }

func describeCut(pieces []lexer.Token) string {
	const listed = 6
	var word strings.Builder
	var texts []string
	for i, piece := range pieces {
		word.WriteString(piece.Text)
		if i < listed {
			texts = append(texts, present.Quote(piece.Text))
		} else if i == listed {
			texts = append(texts, "...")
		}
	}
	return fmt.Sprintf("%s at %v is no word of the grammar, and was cut into %s",
		present.Quote(word.String()), pieces[0].Place, strings.Join(texts, " "))
}
