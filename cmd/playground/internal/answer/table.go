package answer

import (
	"context"
	"io"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
)

const (
	// maxTableTokens keeps a table to 1,830 cells, which a page lays out at once.
	maxTableTokens = 60
	maxReasons     = 200_000
	// maxListedRules is the size of the largest normal form that is listed whole beside its table.
	maxListedRules = 200
)

// A Table is the CYK triangle, with all that explains it.
type Table struct {
	Accepted  bool     `json:"accepted"`
	Verdict   string   `json:"verdict"`
	Converted bool     `json:"converted"` // whether the grammar was not in Chomsky normal form
	Tokens    []string `json:"tokens"`
	Cells     []Cell   `json:"cells"` // in the order of filling: by length, and then by start
	// Rules has all of the normal form if Whole, and otherwise those that the cells use.
	Rules []Rule `json:"rules"`
	Whole bool   `json:"whole"`
}

// A Cell has the nonterminals that derive a span of tokens.
type Cell struct {
	Start   int          `json:"start"`
	Length  int          `json:"length"`
	Symbols []CellSymbol `json:"symbols"`
	// Reasons are pairs: the length of the left part, or 0 for a terminal, and an index into Table.Rules.
	Reasons [][2]int `json:"reasons"`
}

// A CellSymbol is a nonterminal in a cell.
type CellSymbol struct {
	Text   string `json:"text"`
	InTree bool   `json:"inTree,omitzero"`
}

func (j *job) cnfOptions() (opts cnf.Options, flags []string) {
	opts = cnf.Options{Order: cnf.Compact, DropWeights: true, MaxRules: maxRules}
	if j.Classic {
		opts.Order, flags = cnf.Classic, []string{"--order", string(cnf.Classic)}
	}
	return opts, flags
}

func (j *job) table(ctx context.Context) error {
	opts, flags := j.cnfOptions()
	if j.Blank {
		flags = append(flags, "--blank")
	}
	j.command("table", append(j.inputWords(j.Input), flags...)...)
	parser, err := j.sharedParser(ctx)
	if err != nil {
		return err
	}
	tokens, err := parser.Tokens(ctx, j.Input)
	if err != nil {
		return err
	}
	if len(tokens) > maxTableTokens {
		return tooMany("the input", maxTableTokens, "tokens")
	}
	g, err := present.InNormalForm(ctx, j.grammar(), opts)
	if err != nil {
		return err
	}
	table, err := cyk.NewTable(ctx, g, j.Input, parserOptions)
	if err != nil {
		return err
	}
	shown := &Table{
		Accepted: table.Rejection() == nil, Verdict: present.TableVerdict(table), Converted: g != j.grammar(),
		Tokens: []string{}, Cells: []Cell{}, Rules: []Rule{}, Whole: len(g.Rules) <= maxListedRules,
	}
	if g.Name(g.Start.Symbol()) != j.grammar().Name(j.grammar().Start.Symbol()) {
		shown.Verdict += ". " + g.FormatSymbol(g.Start.Symbol()) + " is the new start symbol"
	}
	if err := shown.fill(table); err != nil {
		return err
	}
	j.answer.Table = shown
	in := func(format tree.Format) writer {
		return func(w io.Writer) error { return cyk.TableStyle{Format: format, Blank: j.Blank}.Write(ctx, w, table) }
	}
	j.writers = writers{svg: in(tree.SVG), latex: in(tree.LaTeX)}
	return nil
}

func (t *Table) fill(table *cyk.Table) error {
	g := table.Grammar()
	indexes := map[grammar.RuleID]int{}
	indexOf := func(id grammar.RuleID) int {
		if _, listed := indexes[id]; !listed {
			indexes[id] = len(t.Rules)
			t.Rules = append(t.Rules, spellRule(g, id))
		}
		return indexes[id]
	}
	if t.Whole {
		for _, ids := range g.RulesByHead() {
			for _, id := range ids {
				indexOf(id)
			}
		}
	}
	for _, token := range table.Tokens() {
		t.Tokens = append(t.Tokens, escape.Clip(handout.Token(token), present.LabelLength))
	}
	inTree, reasons := treeEntries(table.Tree()), 0
	for length := 1; length <= len(t.Tokens); length++ {
		for start := range len(t.Tokens) - length + 1 {
			cell := Cell{start, length, []CellSymbol{}, [][2]int{}}
			for _, n := range table.Cell(start, length) {
				marked := inTree[entry{n.Symbol(), start, start + length}]
				cell.Symbols = append(cell.Symbols, CellSymbol{spellSymbol(g, n.Symbol()).Text, marked})
			}
			for _, reason := range table.Reasons(start, length) {
				cell.Reasons = append(cell.Reasons, [2]int{reason.Split, indexOf(reason.Rule)})
			}
			reasons += len(cell.Reasons)
			if reasons > maxReasons {
				return tooMany("the table", maxReasons, "uses of a rule")
			}
			t.Cells = append(t.Cells, cell)
		}
	}
	return nil
}

// An entry is a symbol over a span of tokens.
type entry struct {
	symbol     grammar.Symbol
	start, end int
}

func treeEntries(t *tree.Tree) map[entry]bool {
	entries := map[entry]bool{}
	if t != nil {
		for n := range t.Root().Preorder() {
			start, end := n.Tokens()
			entries[entry{n.Symbol(), start, end}] = true
		}
	}
	return entries
}
