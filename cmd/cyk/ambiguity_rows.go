package main

import (
	"context"
	"strconv"
	"time"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
)

var ambiguityColumns = []string{"source", "ambiguous", "text", "length", "shortest", "checked_length", "proof",
	"tree_1", "tree_2", "error"}

func (c ambiguityCall) readSeveral(ctx context.Context, paths []string) ([]*submission, error) {
	if c.format != "text" && c.format != "json" && c.format != "csv" {
		return nil, usageError("--format " + c.format + " is for one grammar: for several, use text, json or csv")
	}
	sources, err := c.grammarSources(paths)
	if err != nil {
		return nil, err
	}
	return c.readSubmissions(ctx, sources, "")
}

func (c ambiguityCall) runRows(ctx context.Context, all []*submission, begun time.Time) error {
	grammars, indexes := c.grammarsOf(all)
	reports, err := language.FindAmbiguities(ctx, grammars, c.searchOptions(begun))
	if err != nil {
		return err
	}
	rows := make([]row, len(all))
	for i, at := range indexes {
		rows[at], all[at].err = ambiguityRow{c, all[at].loaded, &reports[i]}, reports[i].Err
	}
	return c.answerRows(all, rows, ambiguityColumns)
}

// An ambiguityRow is one grammar and what was found about it.
type ambiguityRow struct {
	call   ambiguityCall
	loaded *loadedGrammar
	*language.AmbiguityReport
}

func (r ambiguityRow) verdict() (string, colour) {
	if r.Ambiguity != nil {
		return present.Ambiguity(r.AmbiguityReport), red
	}
	return present.Ambiguity(r.AmbiguityReport), green
}

func (r ambiguityRow) writeTrees() error { return r.call.writeTrees(r.loaded.Grammar, r.Ambiguity) }

func (r ambiguityRow) jsonMembers() string {
	return ambiguityMembers(r.loaded.Grammar, r.AmbiguityReport)
}

func (r ambiguityRow) cells() map[string]string {
	cells := findingCells(witnessOf(r.AmbiguityReport), r.Coverage, r.Proof)
	cells["ambiguous"] = strconv.FormatBool(r.Ambiguity != nil)
	if r.Ambiguity != nil {
		cells["tree_1"], cells["tree_2"] = r.Ambiguity.Trees[0].String(), r.Ambiguity.Trees[1].String()
	}
	return cells
}

func (r ambiguityRow) status() exitStatus {
	return r.call.searchStatus(r.loaded.name, r.Coverage, r.Ambiguity != nil)
}
