package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/escape"
)

// What ambiguity and equiv share.

// A searchCall is a call that looks for a witness.
type searchCall struct {
	*call
	maxLength int
	seed      uint64
	trees     bool
}

func newSearchCall(cmd *cobra.Command, formats ...string) *searchCall {
	c := &searchCall{call: newCall(cmd, formats...), maxLength: unset}
	c.ownTimeout(language.DefaultTimeout, "stop after `TIME` and report the length that was finished; 0 is never")
	cmd.Flags().Var(atLeast(0, &c.maxLength), "max-length", "check the words up to length `N`, and no others")
	cmd.Flags().Uint64Var(&c.seed, "seed", 0, "the `SEED` of the random words")
	cmd.Flags().BoolVar(&c.trees, "trees", false, "draw each witness's trees, also where there are several grammars")
	return c
}

// whileReading returns a context for reading the grammars. It outlasts --timeout a
// little, so that even a short one gets a report.
func (c *searchCall) whileReading(ctx context.Context) (context.Context, context.CancelFunc) {
	if c.timeout <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, c.timeout+graceAfterTimeout)
}

// searchOptions returns what the flags ask for, with the time that is left.
func (c *searchCall) searchOptions(begun time.Time) language.SearchOptions {
	opts := language.SearchOptions{Timeout: -1, Seed: c.seed, Jobs: c.jobs, MaxMemory: c.maxMemory}
	if c.maxLength != unset {
		opts.MaxLength = &c.maxLength
	}
	if c.timeout > 0 {
		opts.Timeout, opts.Progress = max(1, c.timeout-time.Since(begun)), c.progress("searching")
	}
	return opts
}

// shortfall returns why a search without a witness did not reach --max-length,
// or nil if it did or there is none.
func (c *searchCall) shortfall(coverage language.Coverage) error {
	if c.maxLength == unset || coverage.Limit == nil {
		return nil
	}
	return &grammar.LimitError{Message: fmt.Sprintf(
		"checked up to length %d of %d: %s", coverage.CheckedLength, c.maxLength, c.describe(coverage.Limit))}
}

// noteLimit names a limit that ended a search, unless that was only the time.
func (c *searchCall) noteLimit(name string, coverage language.Coverage) {
	if note := present.SearchLimit(coverage, c.describe); note != "" {
		c.warn("%s: %s", name, note)
	}
}

// A findingJSON says what a search found, and how far it went.
type findingJSON struct {
	Shortest      *bool          `json:"shortest,omitzero"`
	Word          []string       `json:"word,omitzero"`
	Text          *string        `json:"text,omitzero"`
	CheckedLength *int           `json:"checked_length,omitzero"`
	Complete      bool           `json:"complete,omitzero"`
	Proof         language.Proof `json:"proof,omitzero"`
}

func findingMembers(w *language.Witness, coverage language.Coverage, proof language.Proof) string {
	return escape.JSONMembers(newFindingJSON(w, coverage, proof))
}

// newFindingJSON takes a nil witness if none was found.
func newFindingJSON(w *language.Witness, coverage language.Coverage, proof language.Proof) findingJSON {
	finding := findingJSON{Complete: coverage.CheckedLength == language.Unbounded || proof != "", Proof: proof}
	if w != nil {
		finding.Shortest, finding.Word, finding.Text = &w.Shortest, append([]string{}, w.Word...), &w.Text
	}
	if w == nil || !w.Shortest {
		finding.CheckedLength = &coverage.CheckedLength
	}
	return finding
}
