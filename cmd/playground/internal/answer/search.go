package answer

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/internal/handout"
)

// A glance finds the witness of most classroom grammars in a few milliseconds.
const (
	glanceLength = 6
	glanceTime   = 200 * time.Millisecond
)

// A Finding is the result of a search for a witness. It has witnesses, or a proof that there is none, or neither.
type Finding struct {
	Summary   string    `json:"summary"`
	Details   []string  `json:"details,omitzero"`
	Proved    bool      `json:"proved"`
	Witnesses []Witness `json:"witnesses,omitzero"`
}

// A Witness is a tree of a word that was found.
type Witness struct {
	Caption string `json:"caption"`
	Tree    Tree   `json:"tree"`
	// Node is the one to look at: where two trees part, or else the root.
	Node int `json:"node"`
	// Own is whether the tree is of the page's grammar, and not of the one it is compared with.
	Own bool `json:"own"`
}

func (j *job) searchOptions() (opts language.SearchOptions, flags []string) {
	timeout := time.Duration(max(j.Seconds, 1)) * time.Second
	opts = language.SearchOptions{Timeout: timeout, MaxMemory: maxMemory, Progress: j.progress}
	if j.Glance {
		opts.MaxLength, opts.Timeout, opts.Progress = new(glanceLength), glanceTime, nil
		return opts, []string{"--max-length", strconv.Itoa(glanceLength)}
	}
	return opts, []string{"--timeout", timeout.String()}
}

func (j *job) ambiguity(ctx context.Context) error {
	opts, flags := j.searchOptions()
	j.command("ambiguity", flags...)
	report, err := language.FindAmbiguity(ctx, j.grammar(), opts)
	if err != nil {
		return err
	}
	finding := newFinding(present.Ambiguity(report), report.Coverage, report.Proof)
	found := report.Ambiguity
	if found == nil {
		return j.conclude(finding, nil)
	}
	finding.Details = append(present.Fork(j.grammar(), found), finding.Details...)
	name := j.grammar().Nonterminals[found.Fork.Symbol].Shown()
	for i, t := range found.Trees {
		node := findNode(t, name, found.Fork.Place.Offset, found.Fork.End)
		finding.Witnesses = append(finding.Witnesses, Witness{Caption: fmt.Sprint("tree ", i+1), Node: node, Own: true})
	}
	return j.conclude(finding, found.Trees[:])
}

// findNode returns the number in preorder of the first node with a name and a span, or of the root.
func findNode(t *tree.Tree, name string, start, end int) int {
	number := 0
	for n := range t.Root().Preorder() {
		if from, to := n.Span(); from == start && to == end && n.Name() == name {
			return number
		}
		number++
	}
	return 0
}

// Other is a grammar to compare with. It shares all other settings, as in the command.
type Other struct {
	File
	Notation notation.Notation `json:"notation"`
	Start    string            `json:"start"`
}

// compare takes the page's grammar as the reference. The answer has the reading of the other.
func (j *job) compare(ctx context.Context) error {
	source := j.source
	source.File, source.Start, source.Notation = j.Other.File, j.Other.Start, j.Other.Notation
	other := j.other.replacedBy(ctx, source)
	j.other = other
	j.answer.Reading = other.reading(ctx)
	if other.err != nil {
		return nil
	}
	opts, flags := j.searchOptions()
	if j.source.Start != "" {
		flags = append(flags, "--reference-start", j.source.Start)
	}
	if j.source.Notation != "" || source.Notation != "" {
		flags = append(flags, "--reference-notation", cmp.Or(string(j.source.Notation), "auto"))
	}
	j.addCommand(slices.Concat([]string{"equiv"},
		j.grammarWords(j.source.File, "grammar"), j.grammarWords(source.File, "second"), source.flags(), flags))
	comparison, err := language.Compare(ctx, j.grammar(), other.grammar(), opts)
	if err != nil {
		return err
	}
	sides := present.Sides{Reference: "the first grammar", Other: "the second grammar"}
	finding := newFinding(present.Comparison(comparison, sides, false), comparison.Coverage, comparison.Proof)
	var trees []*tree.Tree
	for _, c := range present.Differences(comparison) {
		d := c.Difference
		finding.Witnesses = append(finding.Witnesses, Witness{Caption: "only in " + sides.Deriving(d), Own: d.InReference})
		trees = append(trees, d.Tree)
	}
	return j.conclude(finding, trees)
}

func newFinding(summary string, coverage language.Coverage, proof language.Proof) *Finding {
	finding := &Finding{Summary: summary, Proved: proof != "" || coverage.CheckedLength == language.Unbounded}
	if note := present.SearchLimit(coverage, error.Error); note != "" {
		finding.Details = []string{note}
	}
	return finding
}

// conclude gives each witness its tree. The trees are what is saved, or without any the summary.
func (j *job) conclude(finding *Finding, trees []*tree.Tree) (err error) {
	for i, t := range trees {
		text := j.Other.Text
		if finding.Witnesses[i].Own {
			text = j.source.Text
		}
		finding.Witnesses[i].Tree, err = newTree(t, text)
		if err != nil {
			return err
		}
	}
	j.answer.Finding = finding
	if len(trees) == 0 {
		j.writers = asHandout(func(h *handout.Handout) { h.Paragraph(finding.Summary) })
		return nil
	}
	j.svg = func(w io.Writer) error { return tree.WriteSVG(w, trees...) }
	j.latex = func(w io.Writer) error {
		for i, t := range trees {
			if i > 0 {
				fmt.Fprintln(w)
			}
			if err := tree.Write(w, t, tree.LaTeX); err != nil {
				return err
			}
		}
		return nil
	}
	return nil
}
