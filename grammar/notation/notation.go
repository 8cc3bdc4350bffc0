// Package notation reads grammars from text and writes them as text.
//
// [Read] takes a file as it was saved, in any [Notation], and finds out which
// from the file's extension or its content. [Write] prints a grammar so that
// Read gives back the same language and cuts an input in the same way.
package notation

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/tokenfile"
)

// A Notation is a way of writing grammars.
type Notation string

// The notations.
const (
	Auto     Notation = ""         // the file's extension decides, or else its content
	Textbook Notation = "textbook" // as on a slide, without quotes: S -> aSb | ε
	CFG      Notation = "cfg"      // with quoted terminals, classes, groups and repetitions
	NLTK     Notation = "nltk"     // NLTK's .cfg and .pcfg files, which have no escapes
	ABNF     Notation = "abnf"     // RFC 5234 and RFC 7405
	EBNF     Notation = "ebnf"     // in the W3C, ISO or Wirth style; it is not written
	GBNF     Notation = "gbnf"     // llama.cpp's
	Yacc     Notation = "yacc"     // yacc's and Bison's
	ANTLR    Notation = "antlr"    // ANTLR 4's; it is not written
	Lark     Notation = "lark"     // Lark's; it is not written
	Treebank Notation = "treebank" // trees in Penn's brackets; it is not written
	JFLAP    Notation = "jflap"    // JFLAP's XML
	JSON     Notation = "json"     // the whole model, with its helpers
	LaTeX    Notation = "latex"    // an array for a document
	Regex    Notation = "regex"    // a regular expression in Go's syntax; package dfa writes it
	Kleene   Notation = "kleene"   // one as in a course: (a+b)*abb + ε; package dfa writes it

	Automaton Notation = "automaton" // a finite or pushdown one, as a table or as δ lines; it is not written
)

// MaxFileSize is the size in bytes of the largest text that is read, with the files that it names.
const MaxFileSize = syntax.MaxFileSize

// Options say how to read a grammar. The zero value leaves all to the text.
type Options struct {
	// File names the text in errors, and its extension suggests a notation.
	File     string
	Notation Notation
	// Folder holds the files that the grammar names, such as those that it imports. Only
	// regular files are opened, and without a Folder none.
	Folder fs.FS
	// Start and Tokens override what the text says.
	Start  string
	Tokens grammar.TokenMode
	// Ignore adds regular expressions of text to skip between tokens. It
	// selects the [grammar.Lex] mode.
	Ignore []string
	// IgnoreCase lists literals that may match in either case.
	IgnoreCase []string
	// Indent names the tokens that are made of indentation. The grammar need not define them.
	Indent grammar.Indent
	// Lexers define the tokens. Each is a flex scanner, or %token and %ignore lines, and a later
	// one wins. They select the [grammar.Lex] mode, unless another is asked for.
	Lexers []Source
	// IgnorePrecedence reads a grammar's rules without the precedences of %left, %right and %nonassoc.
	IgnorePrecedence bool
	// Lexicon has a word on each line, with its tags and their counts or weights. Each
	// gives the tag a rule. It selects the [grammar.Split] mode, unless another is asked for.
	Lexicon  *Source
	Treebank TreebankOptions
	// AcceptBy overrides how a pushdown automaton accepts. If its text does not say, that is by [FinalState].
	AcceptBy Acceptance

	tokenNames []string // those that Lexers define
}

// A Source is a file that is read with a grammar.
type Source struct {
	Name string // for errors
	Text []byte
}

// A Result is a grammar that was read.
type Result struct {
	Grammar  *grammar.Grammar
	Notation Notation          // the one it was read as
	Warnings []grammar.Warning // in the order of the text
	Files    []string          // the paths of the other files that were read
	// Pushdown is the pushdown automaton that the grammar was made of, or nil.
	Pushdown *Pushdown

	sources  sources
	declared syntax.DeclaredTokens
}

// Locate returns a copy of a [*grammar.Error] about the grammar, with the file's
// name and the line at its place. Any other error is returned as it is.
func (r *Result) Locate(err error) error {
	fault, ok := errors.AsType[*grammar.Error](err)
	if !ok || r == nil || fault == nil || fault.File != "" {
		return err
	}
	located := *fault
	if r.sources.Files == nil {
		return &located
	}
	return r.sources.locate(&located, located.Place)
}

// Parse reads a grammar from a string, and drops any warnings.
func Parse(text string) (*grammar.Grammar, error) { return ParseContext(context.Background(), text) }

// ParseContext is [Parse] with a context, as in [ReadContext].
func ParseContext(ctx context.Context, text string) (*grammar.Grammar, error) {
	result, err := ReadContext(ctx, []byte(text), Options{})
	if err != nil {
		return nil, err
	}
	return result.Grammar, nil
}

// ReadFile is [Read] for a file. The path serves as opts.File if that is empty,
// and its folder as opts.Folder if that is nil.
func ReadFile(path string, opts Options) (*Result, error) {
	return ReadFileContext(context.Background(), path, opts)
}

// ReadFileContext is [ReadFile] with a context, as in [ReadContext].
func ReadFileContext(ctx context.Context, path string, opts Options) (*Result, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if opts.File == "" {
		opts.File = path
	}
	source, err := io.ReadAll(io.LimitReader(file, int64(opts.MaxSize())+1))
	if err != nil {
		return nil, err
	}
	if opts.Folder == nil {
		opts.Folder = os.DirFS(filepath.Dir(path))
	}
	return ReadContext(ctx, source, opts)
}

// Read reads a grammar in UTF-8, UTF-16 or Latin-1, with any kind of line end.
// Places refer to the text once it is in UTF-8 with line feeds. The error is a
// [*grammar.Error] or a [*grammar.LimitError].
func Read(source []byte, opts Options) (*Result, error) {
	return ReadContext(context.Background(), source, opts)
}

// ReadContext is [Read], but stops soon after ctx is done and returns its error.
// A nil context is never done.
func ReadContext(ctx context.Context, source []byte, opts Options) (*Result, error) {
	if ctx == nil {
		ctx = context.Background()
	}
	if len(source) > opts.MaxSize() {
		return nil, locate(&grammar.LimitError{
			Limit:   grammar.FileSizeLimit,
			Message: fmt.Sprintf("the grammar is larger than the limit of %d MiB", opts.MaxSize()>>20),
		}, opts.File, "")
	}
	d, err := decode(source)
	if err != nil {
		return nil, locate(err, opts.File, "")
	}
	lexicon, lexiconWarnings, err := opts.readLexicon(ctx)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	lexers, err := readLexers(ctx, opts.Lexers)
	if err != nil {
		return nil, err
	}
	opts.tokenNames = tokenfile.Names(lexers)
	sources := newSources(d.Text, opts)
	result, err := readGrammarOrAutomaton(ctx, d.Text, sources.Files, lexicon, opts)
	if stopped := ctx.Err(); stopped != nil {
		return nil, stopped // even with a result: a notation that was being tried may have been cut short
	}
	if err != nil {
		return nil, sources.splitError(err)
	}
	if result.Notation == GBNF && (d.Wide || bytes.HasPrefix(source, []byte("\uFEFF"))) {
		result.Warnings = append(result.Warnings, grammar.Warning{
			Place:   grammar.Place{Line: 1, Column: 1},
			Message: "llama.cpp refuses a byte-order mark, and any encoding but UTF-8",
		})
	}
	result.sources = sources
	result.Warnings = tidy(slices.Concat(
		encodingWarnings(d, result.Grammar), accentWarnings(d.Text, result), result.Warnings))
	sources.splitResult(result)
	result.Warnings = append(result.Warnings, lexiconWarnings...)
	if err := opts.bind(ctx, result, lexers); err != nil {
		return nil, err
	}
	return result, nil
}

// locate adds the file's name and the line of its text to an error.
func locate(err error, file, text string) error {
	if limit, ok := errors.AsType[*grammar.LimitError](err); ok {
		if file != "" && limit.Place.Known() {
			limit.Message = file + ":" + limit.Message
		} else if file != "" {
			limit.Message = file + ": " + limit.Message
		}
		return limit
	}
	fault, ok := errors.AsType[*grammar.Error](err)
	if !ok {
		fault = &grammar.Error{Message: err.Error()}
	}
	fault.File = file
	if at := fault.Place.Offset; fault.Place.Known() && 0 <= at && at <= len(text) {
		fault.Excerpt, _, _ = strings.Cut(text[strings.LastIndexByte(text[:at], '\n')+1:], "\n")
	}
	return fault
}
