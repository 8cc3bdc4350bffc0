package answer

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
)

// The verdicts come together and have no Stop button, so each gets an equal share of a fixed time.
const (
	verdictsTime = 20 * time.Second
	countTime    = time.Second
)

// A Verdict accepts an input, rejects it, or has a fault.
type Verdict struct {
	Accepted  bool       `json:"accepted"`
	Count     string     `json:"count,omitzero"` // of the trees, if they were counted in time
	Rejection *Rejection `json:"rejection,omitzero"`
	Fault     string     `json:"fault,omitzero"`
}

// A Rejection has the place and the cause, and the token at fault between its neighbours on the line.
type Rejection struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Cause  string `json:"cause"`
	Hint   string `json:"hint,omitzero"`
	Before string `json:"before"`
	Found  string `json:"found"`
	After  string `json:"after"`
}

func (j *job) verdicts(ctx context.Context) error {
	j.command("check", j.inputWords(j.Inputs...)...)
	parser, err := j.sharedParser(ctx)
	if err != nil {
		return err
	}
	explainer := cyk.NewExplainer(j.grammar(), parserOptions)
	var rows []handout.Row
	for _, input := range j.Inputs {
		v := newVerdict(ctx, parser, explainer, input, verdictsTime/time.Duration(len(j.Inputs)))
		j.answer.Verdicts = append(j.answer.Verdicts, v)
		rows = append(rows, handout.Row{handout.Typed(present.Quote(input)), handout.Plain(v.String())})
	}
	j.writers = asHandout(func(h *handout.Handout) { h.Table(1, handout.PlainRow("input", "verdict"), rows) })
	return nil
}

func newVerdict(
	ctx context.Context, parser *cyk.Parser, explainer *cyk.Explainer, input string, most time.Duration,
) Verdict {
	ctx, cancel := context.WithTimeout(ctx, most)
	defer cancel()
	verdict, err := parser.Check(ctx, input)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return Verdict{Fault: fmt.Sprintf("there was no verdict within %v", most.Round(100*time.Millisecond))}
	case err != nil:
		return Verdict{Fault: err.Error()}
	case verdict.Rejection != nil:
		return Verdict{Rejection: newRejection(ctx, explainer, input, verdict.Rejection)}
	}
	counting, stop := context.WithTimeout(ctx, countTime)
	defer stop()
	forest, err := parser.Parse(counting, input)
	if err != nil {
		return Verdict{Accepted: true}
	}
	return Verdict{Accepted: true, Count: countTrees(counting, forest)}
}

// countTrees returns digits or "infinite", or "" past a limit.
func countTrees(ctx context.Context, forest *cyk.Forest) string {
	count, err := forest.Count(ctx)
	if err != nil {
		return ""
	}
	return count.String()
}

func newRejection(ctx context.Context, explainer *cyk.Explainer, input string, r *cyk.Rejection) *Rejection {
	const around = 16 // characters
	before, rest := input[:r.Place.Offset], input[r.Place.Offset:]
	before = before[strings.LastIndexByte(before, '\n')+1:]
	if all := []rune(before); len(all) > around {
		before = "…" + string(all[len(all)-around:])
	}
	after, _, _ := strings.Cut(strings.TrimPrefix(rest, r.Found), "\n")
	if strings.Contains(r.Found, "\n") {
		after = ""
	}
	hint := strings.Replace(explainer.Hint(ctx, input, r), "'' or as an empty line", "an empty field", 1)
	return &Rejection{
		Line: r.Place.Line, Column: r.Place.Column, Cause: explainer.Sentence(r), Hint: hint,
		Before: escape.Terminal(before), Found: escape.Terminal(escape.Clip(r.Found, around)),
		After: escape.Terminal(escape.Clip(after, around)),
	}
}

func (v Verdict) String() string {
	switch r := v.Rejection; {
	case v.Accepted:
		return "accept"
	case r != nil:
		return fmt.Sprintf("reject at line %d, column %d: %s", r.Line, r.Column, r.Cause)
	}
	return v.Fault
}
