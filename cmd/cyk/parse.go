package main

import (
	"context"
	"errors"
	"io"
	"iter"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/cyk/internal/inputs"
	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

type parseCall struct {
	*call
	all, best, cnf, forest bool
	fallback               bool
	max                    int // 0 if there is no --max
	shaping

	parser  *cyk.Parser
	several bool        // whether there may be more than one input
	noted   atomic.Bool // whether some input had a note about ambiguity
	written sync.Map    // the text of each rule that a note has spelled out
	// picture gathers the trees for SVG, which is one document.
	picture      []tree.Node
	pictureNodes int
}

func newParseCommand() *cobra.Command {
	var formats []string
	for _, format := range tree.Formats() {
		formats = append(formats, string(format))
	}
	c := &parseCall{call: newCall(&cobra.Command{
		Use:   "parse GRAMMAR [STRING...]",
		Short: "Print the parse tree of each input",
		Long: `Print a parse tree of each input, in the grammar's own rules. Where there are
several, each node takes its first rule that fits, and gives that rule's last
symbols as little text as it can; a note on standard error says where the first
such choice lies. --choose greedy takes the tree that a backtracking matcher would.

NAMES are nonterminals, patterns or quoted literals, parted by commas, and may have
* in them. A PATH has steps /name, for a child, and //name, for any depth.` + inputHelp,
		Example: `  cyk parse expr.cfg 'a+a*a'
  cyk parse -e 'E -> E+E | a' a+a+a --all --format svg -o trees.svg
  cyk parse json.abnf -f big.json --select //member/string
  cyk parse json.abnf -f big.json --leaf string,number --drop 'ws,begin-*,end-*' --format json
  cyk parse english.pcfg 'I saw her duck' --best --max 3 --format penn`,
	}, formats...)}
	c.takeInputs()
	c.takeEngine()
	c.takeMaxRules()
	flags := c.cmd.Flags()
	flags.BoolVar(&c.all, "all", false, "list every tree, or the cycle-free ones if there is no end of them")
	flags.Var(atLeast(1, &c.max), "max", "list at most `N` trees of each input")
	flags.BoolVar(&c.best, "best", false, "take the most probable tree of a weighted grammar; with --max, the N best")
	flags.BoolVar(&c.cnf, "cnf", false, "parse with the grammar's Chomsky normal form")
	flags.BoolVar(&c.forest, "forest", false, "write the shared forest of all the trees, as json (the default) or dot")
	flags.BoolVar(&c.fallback, "fallback", false, "give an input that has no tree a flat one, so that none is missing")
	c.takeShape()
	c.cmd.PreRunE = c.checkFlags
	return c.withGrammar(c.run)
}

func (c *parseCall) lists() bool { return c.all || c.max > 0 }

func (c *parseCall) checkFlags(*cobra.Command, []string) error {
	if !c.forest {
		return nil
	}
	if name := c.firstShapingFlag(); name != "" {
		return usageError("--forest holds every node of all the trees, so it does not go with --" + name)
	}
	if c.lists() || c.best {
		return usageError("--forest holds all the trees, so it does not go with --all, --max or --best")
	}
	if c.fallback {
		return usageError("--fallback gives a tree, so it does not go with --forest")
	}
	if !c.cmd.Flags().Changed("format") {
		c.format = string(tree.JSON)
	}
	if format := tree.Format(c.format); format != tree.JSON && format != tree.DOT {
		return usageError("--forest is written as json or dot, not as " + c.format)
	}
	return nil
}

func (c *parseCall) run(ctx context.Context, loaded *loadedGrammar) error {
	g := loaded.Grammar
	if c.best && !g.Weighted {
		return usageError(`--best needs a weight after each alternative, as in S -> "a" S [0.4] | "a" [0.6]`)
	}
	var err error
	if c.cnf {
		g, err = c.inNormalForm(ctx, g.Unshaped(), cnf.Options{DropWeights: !c.best})
		if err != nil {
			return err
		}
	}
	c.parser, err = c.newShapingParser(ctx, g)
	if err != nil {
		return err
	}
	c.several = c.mayHaveSeveralInputs()
	if c.forest || tree.Format(c.format) == tree.SVG {
		c.jobs = 1 // a forest is charged while it is written, and a picture is in order
	}
	answer := c.answer
	if c.fallback {
		answer = c.answerOrFallBack
	}
	err = c.answerEach(ctx, g, answer)
	if c.noted.Load() {
		c.warn("cyk: %s", "to pick a tree, use --choose greedy, or declare precedence with %left and %right")
	}
	if isAnswer(err) && len(c.picture) > 0 {
		if err := c.style().WriteSVG(c.out, c.picture...); err != nil {
			return err
		}
	}
	return err
}

func (c *parseCall) answer(ctx context.Context, in *input, out *reply) error {
	picture, pictureNodes := c.picture, c.pictureNodes
	err := c.showTrees(ctx, in, out)
	if err != nil && tree.Format(c.format) == tree.SVG {
		c.picture, c.pictureNodes = picture, pictureNodes
	}
	return err
}

// notesAmbiguity reports whether to say so where the one tree that is shown has rivals.
func (c *parseCall) notesAmbiguity() bool {
	return !c.best && !c.quiet && c.path == nil && c.parser.Grammar().Choose != grammar.Greedy
}

func (c *parseCall) showTrees(ctx context.Context, in *input, out *reply) error {
	if !c.forest && !c.lists() && !c.best && !c.notesAmbiguity() { // which needs no forest
		first, err := c.parser.Tree(ctx, in.Text)
		if err != nil {
			return err
		}
		c.putHeading(out)
		return c.show(cyk.WeightedTree{Tree: first}, 1, in, out)
	}
	forest, err := c.parser.Parse(ctx, in.Text)
	switch {
	case err != nil:
		return err
	case c.forest:
		return c.endLine(out, forest.Write(ctx, out, tree.Format(c.format), sourceFields(in, true)...))
	case c.lists():
		return c.showList(ctx, forest, in, out)
	}
	return c.showOne(ctx, forest, in, out)
}

func (c *parseCall) showOne(ctx context.Context, forest *cyk.Forest, in *input, out *reply) (err error) {
	var first cyk.WeightedTree
	var choice *cyk.Ambiguity
	if c.best {
		first, err = forest.Best(ctx)
	} else {
		first.Tree, err = forest.Tree(ctx)
	}
	// The walk that made the tree noted where to look, so in this order a choice is found cheaply.
	if err == nil && c.notesAmbiguity() {
		choice, err = forest.Ambiguity(ctx)
	}
	if err != nil {
		return err
	}
	c.putHeading(out)
	err = c.show(first, 1, in, out)
	if err == nil && choice != nil {
		c.noted.Store(true)
		out.Warn("%s: ambiguous: this is one of several trees, which --all lists. The first choice is at %v, where %s",
			in.Source(), choice.Place, describeChoice(c.parser.Grammar(), in.Text, choice))
		c.spellOutRules(choice, out)
	}
	return err
}

func (c *parseCall) showList(ctx context.Context, forest *cyk.Forest, in *input, out *reply) (err error) {
	infinite := false
	if c.best && c.max == 0 || !c.best && !c.quiet {
		infinite, err = forest.Infinite(ctx)
	}
	switch {
	case err != nil:
		return err
	case infinite && c.best:
		return usageError("there are infinitely many trees to rank: give --max N")
	}
	c.putHeading(out)
	if infinite {
		out.Warn("%s: there are infinitely many trees, since a nonterminal derives itself; "+
			"only the cycle-free ones are listed", in.Source())
	}
	number := 0
	for next, err := range c.trees(ctx, forest) {
		number++
		if err == nil {
			err = c.show(next, number, in, out)
		}
		if err != nil || number == c.max || c.out.unseen {
			return err
		}
	}
	return nil
}

// putHeading names the input, if it is one of several in a text for people.
func (c *parseCall) putHeading(out *reply) {
	if c.several && tree.Format(c.format) == tree.Text && c.path == nil {
		out.putVerdict(true)
	}
}

// endLine ends the line of JSON that an error may have cut short, so that the
// error's own object can be read.
func (c *parseCall) endLine(out *reply, err error) error {
	if errors.Is(err, context.DeadlineExceeded) && c.writesJSON() {
		out.put("\n")
	}
	return err
}

// trees yields all the trees, in the order that the flags ask for.
func (c *parseCall) trees(ctx context.Context, forest *cyk.Forest) iter.Seq2[cyk.WeightedTree, error] {
	if c.best {
		return forest.Ranked(ctx)
	}
	return present.Unweighted(forest.Trees(ctx))
}

func (c *call) mayHaveSeveralInputs() bool {
	return len(c.texts)+len(c.files) != 1 || len(c.files) == 1 && c.files[0].value.Form != inputs.File
}

// sourceFields returns the members that begin every JSON answer.
func sourceFields(in *input, accepted bool) []tree.Field {
	fields := []tree.Field{
		{Name: "source", Value: escape.AppendJSON(nil, in.Source())},
		{Name: "accepted", Value: strconv.AppendBool(nil, accepted)},
	}
	if in.Expect != inputs.Either && accepted != (in.Expect == inputs.Accept) {
		fields = append(fields, tree.Field{Name: "unexpected", Value: []byte("true")})
	}
	return fields
}

// show writes an input's tree of the given number, from 1.
func (c *parseCall) show(t cyk.WeightedTree, number int, in *input, out *reply) error {
	out.hasTree = true
	format := tree.Format(c.format)
	if c.writesJSON() {
		return c.endLine(out, c.write(t.Tree, c.fields(t, number, in), in, out))
	}
	if number > 1 && c.takesSeveralLines() {
		out.put("\n")
	}
	if c.best && format == tree.Text {
		out.put(present.Probability(t.LogProbability), "\n")
	} else if c.best {
		out.Warn("%s: %s", in.Source(), present.Probability(t.LogProbability))
	}
	return c.write(t.Tree, nil, in, out)
}

// takesSeveralLines reports whether trees must be parted by an empty line.
func (c *parseCall) takesSeveralLines() bool {
	format := tree.Format(c.format)
	return format == tree.Text || format == tree.Leftmost || format == tree.Rightmost
}

// write writes a tree, or what --select finds in it.
func (c *parseCall) write(t *tree.Tree, fields []tree.Field, in *input, out *reply) error {
	if c.path != nil {
		return c.writeMatches(t, fields, in, out)
	}
	return c.writeNode(t.Root(), fields, out)
}

func (c *parseCall) writeNode(n tree.Node, fields []tree.Field, out *reply) error {
	if tree.Format(c.format) == tree.SVG {
		return c.gather(n)
	}
	return c.style().Write(out, n, fields...)
}

func (c *parseCall) fields(t cyk.WeightedTree, number int, in *input) []tree.Field {
	fields := sourceFields(in, true)
	if tree.Format(c.format) == tree.Nodes { // every line has them, so they are few
		fields = fields[:1]
		if c.lists() {
			fields = append(fields, tree.Field{Name: "tree", Value: strconv.AppendInt(nil, int64(number), 10)})
		}
	}
	if c.best {
		fields = append(fields, tree.Field{Name: "log_probability", Value: []byte(logInJSON(t.LogProbability))})
	}
	return fields
}

// gather keeps a tree for the picture, or returns the error of one too large.
func (c *parseCall) gather(n tree.Node) error {
	if c.pictureNodes+n.Len() > tree.MaxSVGNodes {
		return c.style().WriteSVG(io.Discard, append(c.picture, n)...)
	}
	c.picture, c.pictureNodes = append(c.picture, n), c.pictureNodes+n.Len()
	return nil
}
