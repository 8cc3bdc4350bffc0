package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"golang.org/x/sys/cpu"

	"github.com/cykit/cykit/cmd/cyk/internal/inputs"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/internal/escape"
)

const (
	pageSize = 64 << 10
	// labelLength is how many characters of an input stand for it in text.
	labelLength = 60
)

// A page is some output, with the lines for standard error that fall within it.
type page struct {
	text  []byte
	notes []pageNote
}

type pageNote struct {
	after int // bytes of the text
	lines string
}

func (p *page) note(lines string) { p.notes = append(p.notes, pageNote{len(p.text), lines}) }

// A reply takes the answer to one input of a batch. It is an io.Writer that
// streams: a long answer waits in Write until the earlier ones are printed.
type reply struct {
	batch *batch
	task  *task
	ctx   context.Context
	in    *input
	page  page
	tally tally
	beat  int64 // when a page was last sent

	named          *inputs.Source // whose name the next two hold
	jsonName, name string

	_ cpu.CacheLinePad // keeps two workers' replies apart
}

// handle answers one input, and reports whether to go on.
func (r *reply) handle(ctx context.Context, in *input) bool {
	if len(in.Text) > slowInput {
		r.send()
	}
	r.in, r.ctx = in, ctx
	err := in.Err
	if err == nil {
		if err = ctx.Err(); err == nil {
			err = r.batch.answer(ctx, in, r)
		}
	}
	if err == nil {
		r.count(true)
	} else if rejection, ok := errors.AsType[*cyk.Rejection](err); ok {
		r.reject(rejection)
		r.count(false)
	} else if errors.Is(err, exitNo) {
		r.count(false)
	} else {
		r.fail(err)
	}
	r.sendIfDue()
	return r.tally.stopped == nil
}

// fail reports an input that has no answer.
func (r *reply) fail(err error) {
	status := statusOf(err)
	r.tally.status = r.tally.status.worse(status)
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		r.tally.stopped = err
	}
	if errors.Is(err, context.Canceled) {
		return
	}
	message := r.batch.describe(err)
	if r.batch.writesJSON() {
		kind := `"io"`
		if status == exitLimit {
			kind = `"limit"`
		}
		r.beginObject("null")
		r.put(`,"error":{"kind":`, kind, `,"message":`, escape.JSON(message), "}}\n")
	}
	if r.tally.stopped == nil {
		r.page.note(escape.Terminal(r.in.Source()+": "+message) + "\n")
	}
}

// Write fails only when the batch has stopped.
func (r *reply) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := min(len(rest), pageSize)
		r.page.text, rest = append(r.page.text, rest[:n]...), rest[n:]
		r.sendIfDue()
	}
	return len(p), r.ctx.Err()
}

// put writes some short texts.
func (r *reply) put(texts ...string) {
	for _, text := range texts {
		r.page.text = append(r.page.text, text...)
	}
}

func (r *reply) putNumber(n int) { r.page.text = strconv.AppendInt(r.page.text, int64(n), 10) }

// warn prints a line on standard error, in its turn, unless -q is given.
func (r *reply) warn(format string, args ...any) {
	if !r.batch.quiet {
		r.page.note(escape.Terminal(fmt.Sprintf(format, args...)) + "\n")
	}
}

func (r *reply) sendIfDue() {
	if len(r.page.text) >= pageSize || r.beat != r.batch.beats.Load() {
		r.send()
	}
}

// send hands the page to the printer. If the printer has stopped, the process is
// about to end.
func (r *reply) send() {
	r.beat = r.batch.beats.Load()
	if len(r.page.text) == 0 && len(r.page.notes) == 0 {
		return
	}
	r.task.pages <- r.page
	r.page = page{}
	select {
	case r.page.text = <-r.batch.spare:
	default:
	}
}

// unexpected reports whether an answer goes against --expect or the input's case.
func (r *reply) unexpected(accepted bool) bool {
	expect := r.expectation()
	return expect != inputs.Either && accepted != (expect == inputs.Accept)
}

func (r *reply) expectation() inputs.Expectation {
	if r.in.Expect != inputs.Either {
		return r.in.Expect
	}
	return inputs.Expectation(r.batch.expect)
}

func (r *reply) count(accepted bool) {
	switch {
	case r.unexpected(accepted):
		r.tally.unexpected++
	case r.expectation() != inputs.Either:
		r.tally.expected++
		return
	case accepted:
		return
	}
	r.tally.status = r.tally.status.worse(exitNo)
}

func (r *reply) learnName() {
	if from := r.in.From; r.named != from {
		quoted := escape.JSON(from.Name)
		r.named, r.name, r.jsonName = from, escape.Terminal(from.Name), quoted[:len(quoted)-1]
	}
}

func (r *reply) putLine() {
	if r.in.Line > 0 {
		r.put(":")
		r.putNumber(r.in.Line)
	}
}

// beginJSON writes {"source":"...","accepted":true and leaves the object open.
func (r *reply) beginJSON(accepted bool) {
	r.beginObject(strconv.FormatBool(accepted))
	if r.unexpected(accepted) {
		r.put(`,"unexpected":true`)
	}
}

func (r *reply) beginObject(accepted string) {
	r.learnName()
	r.put(`{"source":`, r.jsonName)
	r.putLine()
	r.put(`","accepted":`, accepted)
}

// putLabel names the input for people: an argument by its text, a file by its
// path, and a line by both.
func (r *reply) putLabel() {
	form := r.in.From.Form
	if form != inputs.Argument {
		r.learnName()
		r.put(r.name)
		r.putLine()
		if form == inputs.File {
			return
		}
		r.put(" ")
	}
	text := r.in.Text
	if len(text) > labelLength {
		text = escape.Clip(text, labelLength)
	}
	r.put(`"`, escape.Terminal(text), `"`)
}

// putVerdict writes the line that begins with accept or reject.
func (r *reply) putVerdict(accepted bool) {
	if accepted {
		r.put(r.batch.out.paint(green, "accept"), " ")
	} else {
		r.put(r.batch.out.paint(red, "reject"), " ")
	}
	r.putLabel()
	if r.unexpected(accepted) {
		r.put(" ", r.batch.out.paint(yellow, "(unexpected)"))
	}
	r.put("\n")
}

// writesJSON reports whether the output is JSON lines, in which a rejection or a
// failure has an object of its own.
func (c *call) writesJSON() bool { return c.format == "json" || c.format == "nodes" }

// reject writes the usual rejection. In a format that is for another program, it
// goes to standard error.
func (r *reply) reject(rejection *cyk.Rejection) {
	b := r.batch
	switch {
	case b.out.unseen:
	case b.writesJSON():
		r.beginJSON(false)
		r.putErrorJSON(rejection)
		r.put("}\n")
	case b.format == "text":
		r.putVerdict(false)
		r.put(b.explainer.text(r.ctx, r.in.Text, rejection))
	default:
		r.warnRejection(rejection)
	}
}

// putErrorJSON writes ,"error":{...} into an open object.
func (r *reply) putErrorJSON(rejection *cyk.Rejection) {
	r.put(`,"error":`)
	r.page.text = r.batch.explainer.appendJSON(r.ctx, r.page.text, r.in.Text, rejection)
}

// warnRejection prints the text of a rejection on standard error, unless -q is given.
func (r *reply) warnRejection(rejection *cyk.Rejection) {
	if !r.batch.quiet {
		r.page.note("reject " + escape.Terminal(r.in.Source()) + "\n" + r.batch.explainer.text(r.ctx, r.in.Text, rejection))
	}
}

// unreadable returns the error of an input that could not be read, with its source.
func unreadable(in *input) error { return fmt.Errorf("%s: %w", in.Source(), in.Err) }
