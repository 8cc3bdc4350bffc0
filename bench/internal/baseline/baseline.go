// Package baseline is the CYK algorithm of the textbook, written with care but
// with none of cykit's ideas. The engines' speed is given relative to it.
//
// A cell is one word, with a bit for each nonterminal. Rules are indexed by their
// left child, and a split with an empty cell is skipped. The table is kept by row
// and by column, so that the inner loop reads both in order. It takes cubic time,
// and 8n² bytes for n tokens.
package baseline

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/budget"
	"github.com/cykit/cykit/lexer"
)

// A cell is a set of nonterminals.
type cell uint64

const (
	cellBits = 64
	// maxRules is twice what the nonterminals of one cell can have as binary rules.
	maxRules = 2 * cellBits * cellBits * cellBits
)

// A rule stands for all rules with the same body.
type rule struct{ right, heads cell }

// A Parser answers for one grammar.
type Parser struct {
	lexer    *lexer.Lexer
	byLeft   [cellBits][]rule
	byKind   []cell
	start    cell
	hasEmpty bool
	limit    budget.Bytes
}

// New converts g to Chomsky normal form, which must have at most 64 nonterminals,
// and only terminals of one token. A table may take limit bytes.
func New(ctx context.Context, g *grammar.Grammar, limit budget.Bytes) (*Parser, error) {
	converted, err := cnf.Convert(ctx, g, cnf.Options{DropWeights: true, MaxRules: maxRules})
	if err != nil {
		return nil, err
	}
	g = converted.Grammar
	if len(g.Nonterminals) > cellBits {
		return nil, fmt.Errorf("the baseline holds %d nonterminals, and the CNF has %d", cellBits, len(g.Nonterminals))
	}
	lex, err := lexer.New(g)
	if err != nil {
		return nil, err
	}
	p := &Parser{lexer: lex, byKind: make([]cell, lex.NumKinds()), start: 1 << g.Start, limit: limit}
	for _, r := range g.Rules {
		switch len(r.Body) {
		case 0:
			p.hasEmpty = true
		case 1:
			spelling := lex.Spelling(r.Body[0].Terminal())
			if len(spelling) != 1 {
				return nil, fmt.Errorf("the baseline takes terminals of one token, and %s has %d", g.FormatSymbol(r.Body[0]), len(spelling))
			}
			for _, kind := range spelling[0] {
				p.byKind[kind] |= 1 << r.Head
			}
		default:
			p.addPair(1<<r.Head, r.Body[0].Nonterminal(), 1<<r.Body[1].Nonterminal())
		}
	}
	return p, nil
}

func (p *Parser) addPair(head cell, left grammar.Nonterminal, right cell) {
	rules := p.byLeft[left]
	if i := slices.IndexFunc(rules, func(r rule) bool { return r.right == right }); i >= 0 {
		rules[i].heads |= head
	} else {
		p.byLeft[left] = append(rules, rule{right, head})
	}
}

// Memory returns the size of the table for so many tokens.
func Memory(tokens int) budget.Bytes { return 8 * budget.Bytes(tokens) * budget.Bytes(tokens+1) }

// Accepts reports whether the input is in the language.
func (p *Parser) Accepts(ctx context.Context, input string) (bool, error) {
	kinds := make([]lexer.Kind, len(input)+1)
	scanner := p.lexer.Scan(input)
	n := 0
	for read := scanner.Read(kinds); read > 0; read = scanner.Read(kinds[n:]) {
		n += read
	}
	if n == 0 {
		return p.hasEmpty, nil
	}
	if err := budget.NewPool(p.limit).Open().Take(Memory(min(n, 1<<29)), "the baseline's table"); err != nil {
		return false, err
	}
	// The span from token i to token j, both included, is rows[i][j-i] and columns[j][i].
	rows, columns := make([][]cell, n), make([][]cell, n)
	for i := range n {
		rows[i], columns[i] = make([]cell, n-i), make([]cell, i+1)
		rows[i][0] = p.byKind[kinds[i]]
		columns[i][i] = rows[i][0]
	}
	for width := 1; width < n; width++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		for i, j := 0, width; j < n; i, j = i+1, j+1 {
			rows[i][width] = p.combine(rows[i][:width], columns[j][i+1:])
			columns[j][i] = rows[i][width]
		}
	}
	return rows[0][n-1]&p.start != 0, nil
}

// combine returns the cell of a span from the two cells at each of its splits.
func (p *Parser) combine(lefts, rights []cell) cell {
	var heads cell
	rights = rights[:len(lefts)]
	for k, left := range lefts {
		right := rights[k]
		if left == 0 || right == 0 {
			continue
		}
		for ; left != 0; left &= left - 1 {
			for _, r := range p.byLeft[bits.TrailingZeros64(uint64(left))%cellBits] {
				if right&r.right != 0 {
					heads |= r.heads
				}
			}
		}
	}
	return heads
}
