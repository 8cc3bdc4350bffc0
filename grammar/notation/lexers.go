package notation

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/flex"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
	"github.com/cykit/cykit/grammar/notation/internal/tokenfile"
)

func readLexers(ctx context.Context, given []Source) ([]*tokenfile.File, error) {
	var files []*tokenfile.File
	for _, lexer := range given {
		if len(lexer.Text) > MaxFileSize {
			return nil, locate(&grammar.LimitError{
				Limit:   grammar.FileSizeLimit,
				Message: fmt.Sprintf("the lexer is larger than the limit of %d MiB", MaxFileSize>>20),
			}, lexer.Name, "")
		}
		if len(bytes.TrimSpace(lexer.Text)) == 0 {
			return nil, &grammar.Error{File: lexer.Name, Message: "the lexer is empty"}
		}
		d, err := decode(lexer.Text)
		if err != nil {
			return nil, locate(err, lexer.Name, "")
		}
		read := tokenfile.Read
		extension := strings.ToLower(filepath.Ext(lexer.Name))
		if flex.Detect(d.Text) || slices.Contains([]string{".l", ".ll", ".flex"}, extension) {
			read = flex.Read
		}
		file, err := read(d.Text, syntax.Options{Context: ctx})
		if err != nil {
			return nil, cmp.Or(ctx.Err(), locate(err, lexer.Name, d.Text))
		}
		file.Name = lexer.Name
		files = append(files, file)
	}
	return files, nil
}

// bind gives a grammar that was just read the tokens of the files. Its error has its file.
func (opts Options) bind(ctx context.Context, result *Result, files []*tokenfile.File) error {
	if len(files) == 0 {
		return nil
	}
	g := result.Grammar
	if !g.Tokens.Lexes() {
		g.Tokens = grammar.Lex
	}
	for _, file := range files {
		g.Tokens = cmp.Or(file.Mode, g.Tokens)
		for _, warning := range file.Warnings {
			warning.File = file.Name
			result.Warnings = append(result.Warnings, warning)
		}
	}
	g.Tokens = cmp.Or(opts.Tokens, g.Tokens)
	replaceHeads(g, opts.tokenNames)
	warnings, err := tokenfile.Bind(ctx, g, result.declared, files)
	if fault, ok := errors.AsType[*tokenfile.FileError](err); ok {
		return locate(fault.Err, fault.File.Name, fault.File.Text)
	}
	if err != nil {
		return err
	}
	result.Warnings = append(result.Warnings, warnings...)
	// The words whose case was freed may now be made by the rules of the files.
	changeTokenRules(g, func(r *grammar.TokenRule) {
		spells := func(word string) bool { return strings.EqualFold(word, g.Terminals[r.Terminal].Shown()) }
		if r.Dialect == grammar.GoDialect && slices.ContainsFunc(opts.IgnoreCase, spells) {
			r.Regexp = "(?i:" + r.Regexp + ")"
		}
	})
	return nil
}

// replaceHeads makes terminals of the nonterminals that the files define as tokens,
// as those are that an EBNF grammar spells out character by character.
func replaceHeads(g *grammar.Grammar, names []string) {
	replaced := map[grammar.Symbol]grammar.TerminalInfo{}
	for i, info := range g.Nonterminals {
		_, isToken := slices.BinarySearch(names, info.Shown())
		if n := grammar.Nonterminal(i); isToken && n != g.Start && !info.Hidden {
			replaced[n.Symbol()] = grammar.TerminalInfo{Form: grammar.Pattern, Text: info.Shown()}
		}
	}
	if len(replaced) > 0 && (g.Lexer == nil || len(g.Lexer.Rules) == 0) {
		replaceSymbols(g, replaced, nil)
	}
}
