package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/lexer"
	"github.com/cykit/cykit/lexer/dfa"
)

func newDFACommand() *cobra.Command {
	c := newCall(&cobra.Command{
		Use:   "dfa GRAMMAR",
		Short: "Make the minimal DFA, and show the Myhill-Nerode classes",
		Long: `Make the minimal deterministic finite automaton of a right-linear, left-linear or
otherwise non-self-embedding grammar, a finite automaton or a regular expression.
Its states are the Myhill-Nerode classes. Each is shown with its shortest word, and
each pair with a shortest suffix that is accepted after just one of the two.

The formats regex and kleene write the language as a short regular expression.
The formats svg and tikz draw the automaton, and need no other program. With
--stage they draw the NFA as it was read, or the result of the subset construction.
With --run, the exit status is 1 if a string is rejected.

A self-embedding grammar is refused, although its language may be regular. But
--distinguish takes any grammar, and gives N words in different classes. The exit
status is then 1 if the language has fewer classes, and 3 if the search gives up.`,
		Example: `  cyk dfa -e 'S -> bS | aA; A -> bA | aS | ε'
  cyk dfa nfa.jff --format jflap -o minimal.jff
  cyk dfa nfa.jff --format regex
  cyk dfa nfa.jff --steps --format latex
  cyk dfa nfa.jff --stage nfa --format tikz
  cyk dfa rfc3986.abnf --start dec-octet --format svg -o octet.svg
  cyk dfa -e 'S -> aaaS | ε' --run aaa --run aaaa
  cyk dfa -e 'S -> aSb | ε' --distinguish 4`,
	}, string(dfa.Text), string(dfa.JSON), string(dfa.DOT), "jff", string(dfa.JFLAP),
		string(dfa.LaTeX), string(dfa.SVG), string(dfa.TikZ), string(dfa.Regex), string(dfa.Kleene))
	flags := c.cmd.Flags()
	flags.StringArrayVar(&c.texts, "run", nil,
		"show the states that `STRING` passes through, in place of the automaton")
	var shown dfa.WriteOptions
	flags.BoolVar(&shown.Suffixes, "suffixes", false,
		"give a separating suffix for each pair of classes, however many they are")
	flags.BoolVar(&shown.OmitDead, "omit-dead", false, "draw no dead state, and no move to it")
	shown.Stage = dfa.MinimalStage
	c.choiceFlag((*string)(&shown.Stage), "stage", "draw the automaton of this `STAGE`",
		string(dfa.NFAStage), string(dfa.SubsetsStage), string(dfa.MinimalStage))
	opts := dfa.Options{MaxStates: dfa.DefaultMaxStates}
	flags.BoolVar(&opts.Steps, "steps", false, "show the subset construction and the merging of states")
	words := 0
	flags.Var(atLeast(1, &words), "distinguish",
		"find `N` words with a separating suffix for each pair, for any grammar")
	flags.Var(atLeast(1, &opts.MaxStates), "max-states", "refuse an automaton that needs more than `N` states")
	return c.withGrammar(func(ctx context.Context, loaded *loadedGrammar) error {
		format := dfa.Format(c.format)
		if c.format == "jff" {
			format = dfa.JFLAP
		}
		if err := c.checkDFAFlags(); err != nil {
			return err
		}
		if words > 0 {
			return c.distinguish(ctx, loaded, words, opts.MaxStates)
		}
		lex, err := lexer.NewContext(ctx, loaded.Grammar)
		if err != nil {
			return err
		}
		c.raisedBy[grammar.StateLimit] = "--max-states"
		if format == dfa.Regex || format == dfa.Kleene {
			return c.writeExpression(ctx, loaded, lex.Alphabet(), format, opts)
		}
		opts.Steps = opts.Steps || shown.Stage != dfa.MinimalStage
		d, err := dfa.FromGrammar(ctx, loaded.Grammar, lex.Alphabet(), opts)
		switch {
		case err != nil:
			return loaded.Locate(err)
		case len(c.texts) > 0:
			return c.answerEach(ctx, loaded.Grammar, dfaRunner{d, lex, c.writesJSON()}.answer)
		}
		return d.Write(ctx, c.out, format, shown)
	})
}

func (c *call) writeExpression(
	ctx context.Context, loaded *loadedGrammar, alphabet dfa.Alphabet, format dfa.Format, opts dfa.Options,
) error {
	if err := dfa.WriteExpression(ctx, c.out, loaded.Grammar, alphabet, format, opts); err != nil {
		return loaded.Locate(err)
	}
	isWord := func(letter dfa.LetterInfo) bool { return len(letter.Chars) == 0 }
	if format == dfa.Regex && alphabet.Mode != grammar.Chars && slices.ContainsFunc(alphabet.Letters, isWord) {
		c.warn("the expression matches the tokens with no blanks between them; --format kleene keeps them apart")
	}
	return nil
}

// checkDFAFlags refuses a flag that the format, or another flag, would leave without effect.
func (c *call) checkDFAFlags() error {
	tables := []string{"text", "json", "latex"}
	var given []string
	for _, flag := range []struct {
		name     string
		formats  []string
		excludes []string
	}{
		{"run", []string{"text", "json"}, nil},
		{"suffixes", tables, nil},
		{"steps", tables, []string{"run"}},
		{"distinguish", tables, []string{"run", "steps"}},
		{"omit-dead", []string{"svg", "tikz", "dot", "jflap", "jff"}, nil},
		{"stage", []string{"svg", "tikz"}, nil},
	} {
		set := c.cmd.Flags().Lookup(flag.name)
		if !set.Changed || set.Value.String() == "false" {
			continue
		}
		if !slices.Contains(flag.formats, c.format) {
			return usageError(fmt.Sprintf("--%s goes with the formats %s, not %s",
				flag.name, english.WordSeries(flag.formats, "and"), c.format))
		}
		for _, other := range flag.excludes {
			if slices.Contains(given, other) {
				return usageError(fmt.Sprintf("--%s and --%s cannot be used together", other, flag.name))
			}
		}
		given = append(given, flag.name)
	}
	return nil
}

func (c *call) distinguish(ctx context.Context, loaded *loadedGrammar, words, maxStates int) error {
	if words > language.MaxDistinguished {
		return usageError(fmt.Sprintf("--distinguish takes at most %d words", language.MaxDistinguished))
	}
	opts := language.DistinguishOptions{Parser: c.parserOptions(), MaxStates: maxStates}
	found, err := language.Distinguish(ctx, loaded.Grammar, words, opts)
	if err != nil {
		return loaded.Locate(err)
	}
	if err := found.Write(c.out, dfa.Format(c.format)); err != nil {
		return err
	}
	switch {
	case found.GaveUp():
		return exitLimit
	case len(found.Words) < words:
		return exitNo
	}
	return nil
}

type dfaRunner struct {
	dfa  *dfa.DFA
	lex  *lexer.Lexer
	json bool
}

// answer is an answerFunc.
func (r dfaRunner) answer(_ context.Context, in *input, out *reply) error {
	run := present.RunDFA(r.dfa, r.lex, in.Text)
	if r.json {
		out.beginJSON(run.Accepted)
		out.put(",", escape.JSONMembers(run), "}\n")
	} else {
		out.putVerdict(run.Accepted)
		out.put("  ", run.String(), "\n")
	}
	if !run.Accepted {
		return exitNo
	}
	return nil
}
