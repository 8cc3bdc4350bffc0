package answer

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"reflect"
	"testing/fstest"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/textfile"
)

// A File has a name without a folder. A grammar that was typed has none.
type File struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// A Role is what a file is to the grammar beside it. Unless the grammar imports it, that is also its flag.
type Role string

const (
	lexerRole   Role = "lexer"
	lexiconRole Role = "lexicon"
)

// A Companion is a file beside a grammar.
type Companion struct {
	File
	Role Role `json:"role"`
}

// A Source is a grammar's text, and how to read it. The settings are those of the command's flags.
type Source struct {
	File
	Companions       []Companion         `json:"companions"`
	Notation         notation.Notation   `json:"notation"`
	Start            string              `json:"start"`
	Tokens           grammar.TokenMode   `json:"tokens"`
	Ignore           string              `json:"ignore"`
	Indent           string              `json:"indent"`
	AcceptBy         notation.Acceptance `json:"acceptBy"`
	IgnorePrecedence bool                `json:"ignorePrecedence"`
}

// decodeFile gives the text of a file that the user opens.
func decodeFile(content []byte) Answer {
	file, err := textfile.Decode(content)
	a := Answer{Text: file.Text, Fault: newFault(err)}
	if len(file.Guessed) > 0 {
		a.Note = "is not UTF-8, so it was read as Latin-1, which gives " + present.Quote(string(file.Guessed))
	}
	return a
}

// A folder holds a grammar's companions.
type folder struct{ files fstest.MapFS }

// notOpenedError is for people who have the file, and have not yet given it to the page.
type notOpenedError struct{}

func (notOpenedError) Error() string { return "the page does not have it; drop it here too" }
func (notOpenedError) Unwrap() error { return fs.ErrNotExist }

func (f folder) Open(name string) (fs.File, error) {
	file, err := f.files.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		err = &fs.PathError{Op: "open", Path: name, Err: notOpenedError{}}
	}
	return file, err
}

// loaded is a source that was read, or has an error.
type loaded struct {
	source Source
	result *notation.Result
	err    error

	// These are nil until they are needed.
	read   *Reading
	parser *cyk.Parser
	other  *loaded // the last that it was compared with
}

// replacedBy returns l if that is of the source already. It may be nil.
func (l *loaded) replacedBy(ctx context.Context, source Source) *loaded {
	if l != nil && reflect.DeepEqual(l.source, source) {
		return l
	}
	return load(ctx, source)
}

func load(ctx context.Context, source Source) *loaded {
	l := &loaded{source: source}
	opts, err := source.options()
	if err == nil {
		l.result, err = notation.ReadContext(ctx, []byte(source.Text), opts)
	}
	l.err = err
	return l
}

func (s Source) options() (notation.Options, error) {
	files := fstest.MapFS{}
	opts := notation.Options{
		File: cmp.Or(s.Name, "grammar"), Folder: folder{files}, Notation: s.Notation, Start: s.Start, Tokens: s.Tokens,
		AcceptBy: s.AcceptBy, IgnorePrecedence: s.IgnorePrecedence,
	}
	for _, c := range s.Companions {
		file := notation.Source{Name: c.Name, Text: []byte(c.Text)}
		files[c.Name] = &fstest.MapFile{Data: file.Text}
		switch c.Role {
		case lexerRole:
			opts.Lexers = append(opts.Lexers, file)
		case lexiconRole:
			opts.Lexicon = &file
		}
	}
	if s.Ignore != "" {
		opts.Ignore = []string{s.Ignore}
	}
	if s.Indent != "" {
		indent, ok := present.ParseIndent(s.Indent)
		if !ok {
			return opts, errors.New("indentation needs the names of three tokens, such as NEWLINE,INDENT,DEDENT")
		}
		opts.Indent = indent
	}
	return opts, nil
}

// flags returns those that make the command read the source as options does.
func (s Source) flags() (flags []string) {
	for _, flag := range [][2]string{
		{"notation", string(s.Notation)}, {"start", s.Start}, {"tokens", string(s.Tokens)},
		{"ignore", s.Ignore}, {"indent", s.Indent}, {"accept-by", string(s.AcceptBy)},
	} {
		if flag[1] != "" {
			flags = append(flags, "--"+flag[0], flag[1])
		}
	}
	if s.IgnorePrecedence {
		flags = append(flags, "--ignore-precedence")
	}
	for _, c := range s.Companions {
		if c.Role == lexerRole || c.Role == lexiconRole {
			flags = append(flags, "--"+string(c.Role), pathOf(c.Name))
		}
	}
	return flags
}

func (l *loaded) grammar() *grammar.Grammar { return l.result.Grammar }

func (l *loaded) sharedParser(ctx context.Context) (_ *cyk.Parser, err error) {
	if l.parser == nil {
		l.parser, err = cyk.NewContext(ctx, l.grammar(), parserOptions)
	}
	return l.parser, err
}
