package notation

// A reader sees a grammar and the files that it names as one text: see [syntax.Files].
// Here each place goes back to the file that holds it.

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/syntax"
)

// sources are the texts that a grammar was read from.
type sources struct {
	file string // the grammar's own, as the caller named it
	*syntax.Files
}

func newSources(text string, opts Options) sources {
	textOf := func(source []byte) (string, error) {
		d, err := decode(source)
		return d.Text, err
	}
	return sources{opts.File, syntax.NewFiles(opts.Folder, filepath.Base(opts.File), text, textOf)}
}

// path returns the name that messages give to a file beside the grammar.
func (s sources) path(part syntax.Part) string {
	return filepath.Join(filepath.Dir(s.file), filepath.FromSlash(part.Name))
}

// split returns the file that holds a place of the joined text, or "" for the grammar's own, and
// the place with that file's line. The offset stays as it is, so that it still tells the file.
func (s sources) split(place grammar.Place) (string, grammar.Place) {
	part, ok := s.PartAt(place)
	if !ok {
		return "", place
	}
	place.Line -= part.Start.Line - 1
	return s.path(part), place
}

// splitError is [sources.split] for the place of an error, which it then locates.
func (s sources) splitError(err error) error {
	var place grammar.Place
	if limit, ok := errors.AsType[*grammar.LimitError](err); ok && limit.Place.Known() {
		cause := strings.TrimPrefix(limit.Message, limit.Place.String())
		_, place = s.split(limit.Place)
		limit.Place, limit.Message = place, place.String()+cause
	} else if fault, ok := errors.AsType[*grammar.Error](err); ok {
		_, place = s.split(fault.Place)
		fault.Place = place
	}
	return s.locate(err, place)
}

// locate names the file that holds a place in an error.
func (s sources) locate(err error, place grammar.Place) error {
	if part, ok := s.PartAt(place); ok {
		return locate(err, s.path(part), s.Text())
	}
	return locate(err, s.file, s.Text())
}

// splitResult is [sources.split] for all the places of a result.
func (s sources) splitResult(result *Result) {
	if len(s.Parts()) == 0 {
		return
	}
	for _, part := range s.Parts() {
		result.Files = append(result.Files, s.path(part))
	}
	for i := range result.Warnings {
		w := &result.Warnings[i]
		w.File, w.Place = s.split(w.Place)
	}
	g := result.Grammar
	for i := range g.Rules {
		_, g.Rules[i].Origin.Place = s.split(g.Rules[i].Origin.Place)
	}
	for i := range g.Nonterminals {
		_, g.Nonterminals[i].Origin.Place = s.split(g.Nonterminals[i].Origin.Place)
	}
}
