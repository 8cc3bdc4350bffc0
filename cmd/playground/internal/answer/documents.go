package answer

// The views that show what the library writes for people, or its JSON.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cnf/steps"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/grammar/summary"
	"github.com/cykit/cykit/internal/handout"
)

// maxPicture is how many bytes of SVG a browser draws without a pause.
const maxPicture = 200_000

// A Document is some working, perhaps with a picture.
type Document struct {
	Parts   []handout.Part `json:"parts"`
	Picture string         `json:"picture,omitzero"` // as SVG
	Notes   []string       `json:"notes,omitzero"`   // warnings, or why there is no picture
	// Grammar is the result of a conversion, in a notation that reads back.
	Grammar   string    `json:"grammar,omitzero"`
	Automaton Automaton `json:"automaton,omitzero"` // the one that is shown
	Run       *Run      `json:"run,omitzero"`
}

// document lays out the job's text, and draws its SVG if it has one.
func (j *job) document() (*Document, error) {
	var outline handout.Outline
	if err := j.text(&outline); err != nil {
		return nil, err
	}
	d := &Document{Parts: outline.Parts()}
	if j.svg != nil {
		picture, err := j.svg.capture()
		switch {
		case err != nil:
			d.Notes = append(d.Notes, "there is no picture: "+err.Error())
		case len(picture) > maxPicture:
			d.Notes = append(d.Notes, "the picture is too large to show here, but it can be saved as SVG")
		default:
			d.Picture = picture
		}
	}
	j.answer.Document = d
	return d, nil
}

// A Goal is what a conversion leads to: "cnf", "gnf", "simplify", or one pass of that.
type Goal string

func (j *job) forms(ctx context.Context) error {
	style := steps.Style{Bare: true}
	result, err := j.convert(ctx, &style)
	if err != nil {
		return err
	}
	in := func(format steps.Format) writer {
		style := style
		style.Format = format
		return func(w io.Writer) error { return style.Write(w, result) }
	}
	j.writers = writers{text: in(steps.Text), latex: in(steps.LaTeX)}
	d, err := j.document()
	if err != nil {
		return err
	}
	for _, w := range result.Warnings[:min(len(result.Warnings), maxWarnings)] {
		d.Notes = append(d.Notes, w.Message)
	}
	d.Grammar, err = writer(func(w io.Writer) error { return notation.Write(w, result.Grammar, notation.CFG) }).capture()
	return err
}

// convert also heads the style. Weights are dropped, since not every conversion can keep them.
func (j *job) convert(ctx context.Context, style *steps.Style) (*cnf.Result, error) {
	g := j.grammar()
	command := func(name string, flags ...string) {
		if g.Weighted {
			flags = append(flags, "--drop-weights")
		}
		j.command(name, append(flags, "--steps", "--bare")...)
	}
	opts := gnf.Options{Method: gnf.Compact, Steps: true, DropWeights: true, MaxRules: maxRules}
	if j.Classic {
		opts.Method = gnf.Classic
	}
	switch j.Goal {
	case "cnf":
		opts, flags := j.cnfOptions()
		opts.Steps = true
		command("cnf", flags...)
		style.Heading = present.MethodHeading("Chomsky normal form", "order", j.Classic)
		return cnf.Convert(ctx, g, opts)
	case "gnf":
		command("gnf", "--method", string(opts.Method))
		style.Heading = present.MethodHeading("Greibach normal form", "method", j.Classic)
		return gnf.Convert(ctx, g, opts)
	case "simplify":
		command("simplify")
		return gnf.Simplify(ctx, g, opts)
	case Goal(gnf.LeftRecursion):
		command("simplify", "--pass", string(j.Goal), "--method", string(opts.Method))
		style.Heading = present.MethodHeading("Without left recursion", "method", j.Classic)
		return gnf.Simplify(ctx, g, opts, gnf.LeftRecursion)
	case Goal(cnf.LeftFactor):
		command("simplify", "--pass", string(j.Goal))
		return gnf.Simplify(ctx, g, opts, cnf.LeftFactor)
	}
	return nil, unknown("conversion", j.Goal)
}

func (j *job) pumping(ctx context.Context) error {
	j.command("pump", j.inputWords(j.Input)...)
	cut, err := cyk.Pump(ctx, j.grammar(), j.Input, parserOptions)
	if errors.Is(err, cyk.ErrNoRepeat) {
		return fmt.Errorf("%w; %s", err, present.PumpAdvice(j.grammar()))
	} else if err != nil {
		return err
	}
	if cut.Outer.Len() > maxTreeNodes {
		return tooMany("the tree", maxTreeNodes, "nodes")
	}
	in := func(format tree.Format) writer { return func(w io.Writer) error { return cut.Write(w, format) } }
	j.writers = writers{in(tree.Text), in(tree.SVG), in(tree.LaTeX)}
	d, err := j.document()
	if err == nil {
		d.Parts = d.Parts[:len(d.Parts)-2] // the tree as text and its heading, for which the picture stands
	}
	return err
}

func (j *job) properties(ctx context.Context) error {
	if j.Parser != "" {
		return j.parserTable(ctx)
	}
	j.command("info")
	s, err := summary.New(ctx, j.result)
	if err != nil {
		return err
	}
	j.text = func(w io.Writer) error { return s.WriteText(ctx, w, summary.TextOptions{File: j.source.Name}) }
	j.latex = func(w io.Writer) error { return s.WriteLaTeX(ctx, w) }
	object, err := writer(func(w io.Writer) error { return s.WriteJSON(ctx, w) }).capture()
	if err == nil {
		j.answer.Properties = []byte(strings.TrimSpace(object))
	}
	return err
}

func (j *job) parserTable(ctx context.Context) error {
	j.command("info", "--table", string(j.Parser))
	j.text = func(w io.Writer) error { return summary.WriteTable(ctx, w, j.grammar(), j.Parser, false) }
	j.latex = func(w io.Writer) error { return summary.WriteTable(ctx, w, j.grammar(), j.Parser, true) }
	_, err := j.document()
	return err
}
