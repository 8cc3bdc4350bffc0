package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/cykit/cykit/bench"
	"github.com/cykit/cykit/bench/internal/peers"
	"github.com/cykit/cykit/bench/internal/suite"
	"github.com/cykit/cykit/bench/internal/timing"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
)

const (
	seed = 1
	// allowance is for how long a measurement is repeated, and longest is the most
	// that it may take, unless it says otherwise.
	allowance = 200 * time.Millisecond
	longest   = 90 * time.Second
)

// A lab takes measurements, on one core unless one asks for more.
type lab struct {
	ctx      context.Context
	folder   string
	dryRun   bool
	peers    *peers.Workshop
	failures []error
}

func newLab(ctx context.Context, folder string, dryRun bool) (*lab, error) {
	workshop, err := peers.NewWorkshop(folder)
	if err != nil {
		return nil, err
	}
	l := &lab{ctx: ctx, folder: folder, dryRun: dryRun, peers: workshop}
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", l.program(), "./cmd/cyk").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("cannot build cyk: %w\n%s", err, output)
	}
	runtime.GOMAXPROCS(1)
	return l, nil
}

func (l *lab) program() string { return filepath.Join(l.folder, "cyk") }

// within measures under a time limit. What is not a missing peer or a limit also
// fails the whole run.
func (l *lab) within(limit time.Duration, measure func(context.Context) (float64, error)) figure {
	ctx, cancel := context.WithTimeout(l.ctx, limit)
	defer cancel()
	value, err := measure(ctx)
	_, refused := errors.AsType[*grammar.LimitError](err)
	switch {
	case err == nil:
		return figure{value: value}
	case errors.Is(err, peers.ErrMissing):
		return figure{absent: err.Error()}
	case refused:
		return figure{absent: "**refused**"}
	case ctx.Err() != nil:
		return figure{absent: "over " + timing.Format(limit.Seconds())}
	}
	l.failures = append(l.failures, err)
	return figure{absent: "**failed**"}
}

// A job is inputs for a grammar, with the way to run them.
type job struct {
	name    string
	source  string // the grammar's text
	grammar *grammar.Grammar
	inputs  []string
	answers []bool // that every parser must give
	options cyk.Options
	limit   time.Duration
}

// suiteJob returns a job with one member.
func (l *lab) suiteJob(w suite.Workload, length int) job {
	g, err := w.Grammar()
	if err != nil {
		panic(err) // the suite's tests read every grammar
	}
	text := w.Input(length, seed)
	parser, err := cyk.New(g, cyk.Options{Jobs: 1})
	if err == nil && !w.Certain {
		text, err = w.Member(l.ctx, parser, length, seed)
	}
	if err != nil {
		l.failures = append(l.failures, fmt.Errorf("%s: %w", w.Name, err))
	}
	return job{w.Name, w.Text, g, []string{text}, []bool{true}, cyk.Options{Jobs: 1}, longest}
}

func (j job) on(engine cyk.Engine) job {
	j.options.Engine = engine
	return j
}

func (j job) upTo(limit time.Duration) job {
	j.limit = limit
	return j
}

func (j job) tokens() figure { return exactly(len(j.inputs[0])) }

func (j job) verify(who string, answers ...bool) error {
	if !slices.Equal(answers, j.answers) {
		return fmt.Errorf("%w: %s on %s", bench.ErrWrongAnswer, who, j.name)
	}
	return nil
}

// onParser times work, each time on a new parser, whose caches are empty.
func (l *lab) onParser(j job, work func(context.Context, *cyk.Parser) error) figure {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(j.options.Jobs))
	return l.within(j.limit, func(limited context.Context) (float64, error) {
		ctx := limited
		return median(timing.RepeatFresh(allowance,
			func() (*cyk.Parser, error) { return timing.ReadyParser(l.ctx, j.grammar, j.options) },
			func(parser *cyk.Parser) error {
				defer func() { ctx = l.ctx }() // the limit is for one run
				return work(ctx, parser)
			}))
	})
}

// check times membership, and also returns the last verdict.
func (l *lab) check(j job) (figure, cyk.Verdict) {
	var verdict cyk.Verdict
	answers := make([]bool, len(j.inputs))
	seconds := l.onParser(j, func(ctx context.Context, parser *cyk.Parser) (err error) {
		for i, input := range j.inputs {
			if verdict, err = parser.Check(ctx, input); err != nil {
				return err
			}
			answers[i] = verdict.Accepted
		}
		return j.verify("cyk", answers...)
	})
	return seconds, verdict
}

// checking returns a measure of membership, which leaves its verdict in last.
func (l *lab) checking(j job, last *cyk.Verdict) func() figure {
	return func() (seconds figure) {
		seconds, *last = l.check(j)
		return seconds
	}
}

// inTurns takes some measures in turn, round after round, and returns the median
// of each. A ratio near its target then does not hang on how a shared machine's
// speed drifted between them. A measure that gives no figure is not taken again.
func inTurns(measures ...func() figure) []figure {
	const rounds = 5
	figures, samples := make([]figure, len(measures)), make([]timing.Samples, len(measures))
	for range rounds {
		for i, measure := range measures {
			if figures[i].absent == "" {
				figures[i] = measure()
				samples[i] = append(samples[i], figures[i].value)
				figures[i].value = samples[i].Median()
			}
		}
	}
	return figures
}

// repeat times work that needs no new state.
func (l *lab) repeat(work func(context.Context) error) figure {
	return l.within(longest, func(ctx context.Context) (float64, error) {
		return median(timing.Repeat(allowance, func() error { return work(ctx) }))
	})
}

// ask times a peer, and also returns its answer.
func (l *lab) ask(name string, peer func(context.Context, peers.Job) (peers.Answer, error), j job) (figure, peers.Answer) {
	var answer peers.Answer
	seconds := l.within(j.limit, func(ctx context.Context) (_ float64, err error) {
		answer, err = peer(ctx, peers.Job{Grammar: j.grammar, Inputs: j.inputs, Words: len(j.inputs) > 1, Allowance: allowance})
		if err == nil {
			err = j.verify(name, answer.Accepted...)
		}
		return median(answer.Seconds, err)
	})
	return seconds, answer
}

func median(samples timing.Samples, err error) (float64, error) {
	if err != nil {
		return 0, err
	}
	return samples.Median(), nil
}

// with returns a value that came with f, and is absent if f is.
func (f figure) with(value float64) figure { return figure{value, f.absent} }

// file saves text in the lab's folder, and returns its path.
func (l *lab) file(name, text string) string {
	path := filepath.Join(l.folder, name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		l.failures = append(l.failures, err)
	}
	return path
}

func denseWorkloads() []suite.Workload {
	return slices.DeleteFunc(suite.All(), func(w suite.Workload) bool { return !w.Dense })
}
