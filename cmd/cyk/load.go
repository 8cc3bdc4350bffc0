package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/cyk/internal/inputs"
	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
)

// maxWarnings is how many of a grammar's warnings are shown beside other output.
const maxWarnings = 10

// grammarFlags say where the grammar is and how to read it.
type grammarFlags struct {
	inline           []placed[grammarSource]
	reading          notation.Options
	notation, tokens string
	lexiconPath      string
	lexerPaths       []string
	// keepWarnings stops loadGrammar from printing warnings, for a command that
	// shows them itself.
	keepWarnings bool
}

// A grammarSource is a path, "-" for standard input, or the text of -e.
type grammarSource struct {
	name   string
	text   string
	inline bool
}

// A loadedGrammar is a grammar, with its name for messages.
type loadedGrammar struct {
	*notation.Result
	name string
}

// notationNames are those that can be read.
var notationNames = []string{"textbook", "cfg", "nltk", "abnf", "ebnf", "gbnf", "yacc", "antlr", "lark", "treebank",
	"jflap", "json", "latex", "automaton", "regex", "kleene"}

func (c *call) takeGrammar() {
	flags := c.cmd.Flags()
	flags.FuncP("grammar", "e", "the grammar's `TEXT`, in place of GRAMMAR", func(text string) error {
		source := grammarSource{name: "-e", text: text, inline: true}
		c.inline = append(c.inline, placed[grammarSource]{source, flags.NArg()})
		return nil
	})
	flags.StringVar(&c.reading.Start, "start", "", "start from the nonterminal `NAME`")
	c.choiceFlag(&c.notation, "notation", "read the grammar as `NAME`", notationNames...)
	c.choiceFlag(&c.tokens, "tokens", "cut inputs in this `MODE`",
		string(grammar.Words), string(grammar.Chars), string(grammar.Bytes), string(grammar.Lex),
		string(grammar.Context), string(grammar.Split), string(grammar.Tagged))
	flags.StringArrayVar(&c.lexerPaths, "lexer", nil,
		"take the tokens from `FILE`: flex, or %token lines; a later one wins")
	flags.StringArrayVar(&c.reading.Ignore, "ignore", nil, "skip text that matches `REGEXP` between tokens")
	flags.StringSliceVar(&c.reading.IgnoreCase, "ignore-case", nil, "let the literals `WORD,...` match in either case")
	flags.Func("indent", "make the last two of the tokens `NEWLINE,INDENT,DEDENT` from the indentation after the first",
		func(list string) error {
			indent, ok := present.ParseIndent(list)
			if !ok {
				return errors.New("give the names of three tokens, such as NEWLINE,INDENT,DEDENT")
			}
			c.reading.Indent = indent
			return nil
		})
	flags.BoolVar(&c.reading.IgnorePrecedence, "ignore-precedence", false,
		"read the rules without their %left, %right and %nonassoc")
	c.choiceFlag((*string)(&c.reading.AcceptBy), "accept-by",
		"let a pushdown automaton that is read accept by this `KIND` of state or stack",
		string(notation.FinalState), string(notation.EmptyStack))
	c.takeTreebank()
}

// withGrammar is does, for work on the call's one grammar.
func (c *call) withGrammar(work func(context.Context, *loadedGrammar) error) *cobra.Command {
	return c.does(func(ctx context.Context, args []string) error {
		loaded, err := c.loadGrammar(ctx, args)
		if err != nil {
			return err
		}
		return work(ctx, loaded)
	})
}

// loadGrammar reads the call's one grammar, prints its warnings, and keeps the
// arguments that follow it as inputs. Several -e are the lines of one grammar.
func (c *call) loadGrammar(ctx context.Context, args []string) (*loadedGrammar, error) {
	var source grammarSource
	switch {
	case len(c.inline) > 0:
		source = c.inline[0].value
		for _, line := range c.inline[1:] {
			source.text += "\n" + line.value.text
		}
	case len(args) == 0:
		return nil, usageError("no grammar: give a file, - for standard input, or -e 'S -> aSb | ε'")
	default:
		source, args = grammarSource{name: args[0]}, args[1:]
	}
	if len(args) > 0 && !c.takesTexts {
		return nil, usageError(fmt.Sprintf("unexpected argument %q: cyk %s takes one grammar", args[0], c.cmd.Name()))
	}
	c.texts = append(c.texts, args...)
	loaded, err := c.readGrammar(ctx, source, c.reading.Start)
	if err == nil && !c.keepWarnings {
		c.printWarnings(loaded.name, loaded.Warnings)
	}
	return loaded, err
}

// grammarSources takes each argument and each -e as a grammar of its own, in the
// order of the command line. It fails if the output would overwrite one.
func (c *call) grammarSources(args []string) ([]grammarSource, error) {
	files := make([]grammarSource, len(args))
	for i, path := range args {
		if err := c.out.protect(path); err != nil {
			return nil, err
		}
		files[i].name = path
	}
	if len(c.inline) > 1 {
		for i := range c.inline {
			c.inline[i].value.name = "-e:" + strconv.Itoa(i+1)
		}
	}
	return inCallOrder(c.inline, 0, files), nil
}

// readGrammar reads a grammar as the flags say, but with the given start symbol,
// if any. It prints nothing.
func (c *call) readGrammar(ctx context.Context, source grammarSource, start string) (*loadedGrammar, error) {
	return c.readGrammarAs(ctx, source, start, notation.Notation(c.notation))
}

// readGrammarAs is readGrammar with a notation in the place of the flag's.
func (c *call) readGrammarAs(
	ctx context.Context, source grammarSource, start string, in notation.Notation,
) (*loadedGrammar, error) {
	if err := c.readLexicon(ctx); err != nil {
		return nil, err
	}
	if err := c.readLexers(ctx); err != nil {
		return nil, err
	}
	opts := c.reading
	opts.File, opts.Start = source.name, start
	opts.Notation, opts.Tokens = in, grammar.TokenMode(c.tokens)
	opts.Folder = os.DirFS(filepath.Dir(source.name)) // the current one for -e and standard input
	text := []byte(source.text)
	if !source.inline {
		var err error
		text, err = c.readGrammarFile(ctx, source.name, "the grammar", opts.MaxSize())
		if err != nil {
			return nil, err
		}
	}
	result, err := notation.ReadContext(ctx, text, opts)
	if err != nil {
		return nil, err
	}
	for _, path := range result.Files {
		if err := c.out.protect(path); err != nil {
			return nil, err
		}
	}
	return &loadedGrammar{result, source.name}, nil
}

// readGrammarFile reads a grammar or a part of one, up to one byte more than it may have.
func (c *call) readGrammarFile(ctx context.Context, path, use string, maxSize int) ([]byte, error) {
	if err := c.claim(path, use); err != nil {
		return nil, err
	}
	var text []byte
	err := await(ctx, func() (err error) {
		text, err = readAtMost(path, int64(maxSize)+1)
		return err
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), unreadableGrammar(path, use, err))
	}
	return text, nil
}

func readAtMost(path string, size int64) ([]byte, error) {
	if path == "-" {
		return io.ReadAll(io.LimitReader(os.Stdin, size))
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, size))
}

// An unreadableError is about a grammar's file, and not about its text.
type unreadableError struct{ fault *grammar.Error }

func (e unreadableError) Error() string { return e.fault.Error() }
func (e unreadableError) Unwrap() error { return e.fault }

func unreadableGrammar(path, use string, err error) error {
	message := "cannot read " + use + ": " + inputs.Cause(err).Error()
	hasArrow := strings.Contains(path, "->") || strings.Contains(path, "→") || strings.Contains(path, "::=")
	if hasArrow && errors.Is(err, fs.ErrNotExist) {
		message += "; put -e before a grammar's own text"
	} else if (strings.Contains(path, ")*") || strings.Contains(path, "|")) && errors.Is(err, fs.ErrNotExist) {
		message += "; put -e before an expression's own text"
	}
	return unreadableError{&grammar.Error{File: path, Message: message}}
}

// claim is called before a file is read for some use. It refuses the file of -o,
// and a second use of standard input.
func (c *call) claim(path, use string) error {
	if path == "-" {
		if c.stdinUse != "" {
			return usageError(fmt.Sprintf("standard input can be read only once, and is wanted for %s and for %s",
				c.stdinUse, use))
		}
		c.stdinUse = use
	}
	return c.out.protect(path)
}

func (c *call) printWarnings(name string, warnings []grammar.Warning) {
	for i, w := range warnings {
		if i == maxWarnings && len(warnings) > maxWarnings+1 {
			c.warn("%s: %d more warnings; cyk info lists them all", name, len(warnings)-i)
			return
		}
		c.warn("%v", &grammar.Error{File: cmp.Or(w.File, name), Place: w.Place, Message: "warning: " + w.Message})
	}
}
