package notation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/treebank"
)

// MaxTreebankSize is [MaxFileSize] for a [Treebank] that the options or its extension
// name as one. Its grammar is far smaller than its text.
const MaxTreebankSize = 256 << 20

// TreebankOptions say how a [Treebank] becomes rules.
type TreebankOptions struct {
	// Parent makes a phrase's rules depend on its parent's label. Trees do not show it.
	Parent bool
	// Markov, if not nil, makes a long body one child at a time, each choice knowing so many
	// children. A phrase may then have a body that the treebank lacks. Trees do not show it.
	Markov *int
	// FunctionTags keeps NP-SBJ apart from NP.
	FunctionTags bool
}

// MaxSize returns the size in bytes of the largest text that is read with these options.
func (opts Options) MaxSize() int {
	if opts.Notation == Treebank || opts.Notation == Auto && byExtension(opts.File) == Treebank {
		return MaxTreebankSize
	}
	return MaxFileSize
}

// isTreebank reports whether a text is to be read as trees.
func (opts Options) isTreebank(text string) bool {
	if opts.Notation != Auto {
		return opts.Notation == Treebank
	}
	n := cmp.Or(findNotes(text).notation, byExtension(opts.File))
	return n == Treebank || n == Auto && treebank.Detect(text)
}

// readLinguistic reads a treebank, or rules with counts beside a lexicon. For any other
// text, the result and the error are nil.
func (opts Options) readLinguistic(ctx context.Context, text string, lexicon *treebank.Lexicon) (*Result, error) {
	reading := syntax.Options{Context: ctx, Start: opts.Start}
	var got *syntax.Result
	var err error
	n := Textbook // as for every layout without quotes
	switch isTreebank := opts.isTreebank(text); {
	case isTreebank && lexicon != nil:
		return nil, errors.New("a treebank has its own words, and takes no lexicon")
	case isTreebank:
		n = Treebank
		got, err = treebank.Read(text, treebank.Options(opts.Treebank), reading)
	case opts.Treebank != TreebankOptions{}:
		return nil, errors.New("this is no treebank, so it takes none of --parent, --markov and --function-tags")
	case lexicon != nil && opts.Notation == Auto:
		got, err = lexicon.ReadRules(text, reading)
	}
	if got == nil || err != nil {
		return nil, err
	}
	result := &Result{Grammar: got.Grammar, Notation: n, Warnings: got.Warnings}
	return result, opts.apply(result)
}

// readLexicon returns nil if there is no lexicon. Its errors and warnings name its own file.
func (opts Options) readLexicon(ctx context.Context) (*treebank.Lexicon, []grammar.Warning, error) {
	if opts.Lexicon == nil {
		return nil, nil, nil
	}
	name := opts.Lexicon.Name
	if len(opts.Lexicon.Text) > MaxFileSize {
		message := fmt.Sprintf("the lexicon is larger than the limit of %d MiB", MaxFileSize>>20)
		return nil, nil, locate(&grammar.LimitError{Limit: grammar.FileSizeLimit, Message: message}, name, "")
	}
	d, err := decode(opts.Lexicon.Text)
	if err != nil {
		return nil, nil, locate(errors.New("cannot read the lexicon: "+err.Error()), name, "")
	}
	lexicon, err := treebank.ReadLexicon(d.Text, syntax.Options{Context: ctx})
	if err != nil {
		return nil, nil, locate(err, name, d.Text)
	}
	warnings := encodingWarnings(d, &grammar.Grammar{Terminals: []grammar.TerminalInfo{{Text: d.Text}}})
	for i := range warnings {
		warnings[i].File = name
	}
	return lexicon, warnings, nil
}

// joinLexicon adds a lexicon, if there is one, to rules that were read in any notation.
func joinLexicon(lexicon *treebank.Lexicon, result *Result) error {
	if lexicon == nil {
		return nil
	}
	joined := &syntax.Result{Grammar: result.Grammar, Warnings: result.Warnings}
	err := lexicon.Join(joined, false)
	result.Warnings = joined.Warnings
	return err
}

// unusedClasses lists the terminals of %unknown that no rule has, as after a slip in spelling one.
func unusedClasses(g *grammar.Grammar) (names []string) {
	if len(g.Unknown) == 0 {
		return nil
	}
	isUsed := make([]bool, len(g.Terminals))
	for i := range g.Rules {
		for _, s := range g.Rules[i].Body {
			if s.IsTerminal() {
				isUsed[s.Terminal()] = true
			}
		}
	}
	for t, info := range g.Terminals {
		isClass := func(class grammar.UnknownWord) bool { return class.Terminal == info.Text }
		if !isUsed[t] && slices.ContainsFunc(g.Unknown, isClass) {
			names = append(names, info.Text)
		}
	}
	return names
}
