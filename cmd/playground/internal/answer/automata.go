package answer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/gnf/pda"
	"github.com/cykit/cykit/lexer"
	"github.com/cykit/cykit/lexer/dfa"
)

const (
	maxStates          = 5_000
	distinguishedWords = 5
)

// An Automaton is a [dfa.Stage] or one of these. Without one, the grammar decides.
type Automaton string

const (
	pushdown Automaton = "pushdown" // the one that was read, or that expands the user's rules
	greibach Automaton = "greibach" // the pushdown automaton of the normal form
	classes  Automaton = "classes"  // words in different Myhill-Nerode classes
)

// A Run is that of an automaton on the input.
type Run struct {
	Accepted bool     `json:"accepted"`
	Lines    []string `json:"lines"`
}

func (j *job) automata(ctx context.Context) error {
	switch stage := dfa.Stage(j.Automaton); {
	case j.Automaton == "":
		if j.result.Pushdown == nil && j.finite(ctx, dfa.MinimalStage) == nil {
			return nil
		}
		j.answer = Answer{Files: j.answer.Files}
		return j.pushdown(ctx, pushdown)
	case j.Automaton == pushdown, j.Automaton == greibach:
		return j.pushdown(ctx, j.Automaton)
	case j.Automaton == classes:
		return j.distinguish(ctx)
	case stage == dfa.NFAStage, stage == dfa.SubsetsStage, stage == dfa.MinimalStage:
		return j.finite(ctx, stage)
	}
	return unknown("automaton", j.Automaton)
}

func (j *job) finite(ctx context.Context, stage dfa.Stage) error {
	j.command("dfa", "--steps")
	lex, err := lexer.NewContext(ctx, j.grammar())
	if err != nil {
		return err
	}
	automaton, err := dfa.FromGrammar(ctx, j.grammar(), lex.Alphabet(), dfa.Options{Steps: true, MaxStates: maxStates})
	if err != nil {
		return err
	}
	j.command("dfa", "--stage", string(stage), "--format", string(dfa.SVG))
	in := func(format dfa.Format) writer {
		return func(w io.Writer) error { return automaton.Write(ctx, w, format, dfa.WriteOptions{Stage: stage}) }
	}
	j.writers = writers{in(dfa.Text), in(dfa.SVG), in(dfa.TikZ)}
	d, err := j.document()
	if err != nil {
		return err
	}
	d.Automaton = Automaton(stage)
	if stage == dfa.MinimalStage && j.canRun(d) { // the run has the minimal automaton's numbers
		j.command("dfa", "--run", j.Input)
		run := present.RunDFA(automaton, lex, j.Input)
		d.Run = &Run{run.Accepted, []string{run.String()}}
	}
	return nil
}

func (j *job) pushdown(ctx context.Context, kind Automaton) error {
	opts := gnf.Options{DropWeights: true, MaxRules: maxRules}
	if kind == greibach {
		opts.Method = gnf.Compact
	} else if j.result.Pushdown == nil {
		opts.Method = present.ExpandMethod
	}
	var flags []string
	if opts.Method != "" {
		flags = []string{"--method", string(opts.Method)}
	}
	j.command("pda", flags...)
	machine, _, err := present.Pushdown(ctx, j.result, opts, parserOptions)
	if err != nil {
		return err
	}
	in := func(format pda.Format) writer {
		return func(w io.Writer) error { return machine.Write(ctx, w, format) }
	}
	j.writers = writers{in(pda.Text), in(pda.SVG), in(pda.TikZ)}
	d, err := j.document()
	if err != nil {
		return err
	}
	d.Automaton = kind
	if !j.canRun(d) {
		return nil
	}
	j.command("pda", append(flags, "--run", j.Input)...)
	d.Run, err = runPushdown(ctx, machine, j.Input)
	if err != nil {
		d.Notes = append(d.Notes, "there is no run: "+err.Error())
	}
	return nil
}

// canRun reports whether the input suits --run, which takes no file. If not, it says so in d.
func (j *job) canRun(d *Document) bool {
	if !fitsInline(j.Input) {
		d.Notes = append(d.Notes, fmt.Sprintf("a run is shown only for a text of up to %d bytes", longestInline))
	}
	return fitsInline(j.Input)
}

func runPushdown(ctx context.Context, machine *pda.Machine, input string) (*Run, error) {
	trace, err := machine.Run(ctx, input)
	if errors.As(err, new(*cyk.Rejection)) {
		return &Run{Lines: []string{}}, nil
	} else if err != nil {
		return nil, err
	}
	text, err := writer(func(w io.Writer) error { return trace.Write(w, pda.Text) }).capture()
	if err != nil {
		return nil, err
	}
	return &Run{true, strings.Split(strings.TrimSuffix(text, "\n"), "\n")}, nil
}

func (j *job) distinguish(ctx context.Context) error {
	j.command("dfa", "--distinguish", strconv.Itoa(distinguishedWords))
	opts := language.DistinguishOptions{Parser: parserOptions, MaxStates: maxStates}
	found, err := language.Distinguish(ctx, j.grammar(), distinguishedWords, opts)
	if err != nil {
		return err
	}
	j.text = func(w io.Writer) error { return found.Write(w, dfa.Text) }
	j.latex = func(w io.Writer) error { return found.Write(w, dfa.LaTeX) }
	d, err := j.document()
	if err == nil {
		d.Automaton = classes
	}
	return err
}
