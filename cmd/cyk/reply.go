package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"golang.org/x/sys/cpu"

	"github.com/cykit/cykit/cmd/cyk/internal/batch"
	"github.com/cykit/cykit/cmd/cyk/internal/inputs"
	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/internal/escape"
)

// A reply takes the answer to one input of a batch.
type reply struct {
	*batch.Writer
	call      *call
	explainer explainer
	answer    answerFunc
	ctx       context.Context
	in        *input
	tally     tally
	hasTree   bool // whether parse has written one for the input

	named          *inputs.Source // whose name the next two hold
	jsonName, name string

	_ cpu.CacheLinePad // keeps two workers' replies apart
}

// handle is a batch.AnswerFunc.
func (r *reply) handle(in *input) error {
	r.in = in
	r.tally.inputs++
	err := cmp.Or(in.Err, r.ctx.Err())
	if err == nil {
		err = r.answer(r.ctx, in, r)
	}
	if rejection, ok := errors.AsType[*cyk.Rejection](err); ok {
		r.reject(rejection)
	} else if err != nil && !errors.Is(err, exitNo) {
		return r.fail(err)
	}
	r.tally.answers++
	r.count(err == nil)
	return nil
}

// fail reports an input that has no answer. It returns err if that ends the batch.
func (r *reply) fail(err error) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	r.tally.status = r.tally.status.worse(statusOf(err))
	if r.call.writesJSON() {
		r.beginObject("null")
		r.put(",", r.call.errorMember(err), "}\n")
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	r.Note(escape.Terminal(r.in.Source()+": "+r.call.describe(err)) + "\n")
	return nil
}

// put writes some short texts.
func (r *reply) put(texts ...string) {
	for _, text := range texts {
		r.Text = append(r.Text, text...)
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
	return inputs.Expectation(r.call.expect)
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
		r.Text = strconv.AppendInt(append(r.Text, ':'), int64(r.in.Line), 10)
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
	if len(text) > present.LabelLength {
		text = escape.Clip(text, present.LabelLength)
	}
	r.put(`"`, escape.Terminal(text), `"`)
}

// putVerdict writes the line that begins with accept or reject.
func (r *reply) putVerdict(accepted bool) {
	r.put(r.call.verdictWord(accepted), " ")
	r.putLabel()
	if r.unexpected(accepted) {
		r.put(" ", r.call.out.paint(yellow, "(unexpected)"))
	}
	r.put("\n")
}

func (c *call) verdictWord(accepted bool) string {
	if accepted {
		return c.out.paint(green, "accept")
	}
	return c.out.paint(red, "reject")
}

// writesJSON reports whether the output is JSON lines, in which a rejection or a
// failure has an object of its own.
func (c *call) writesJSON() bool { return c.format == "json" || c.format == "nodes" }

// reject writes the usual rejection. In a format that is for another program, it
// goes to standard error.
func (r *reply) reject(rejection *cyk.Rejection) {
	switch {
	case r.call.out.unseen:
	case r.call.writesJSON():
		r.beginJSON(false)
		r.putErrorJSON(rejection)
		r.put("}\n")
	case r.call.format == "text":
		r.putVerdict(false)
		r.put(r.explainer.text(r.ctx, r.in.Text, rejection))
	default:
		r.warnRejection(rejection)
	}
}

// putErrorJSON writes ,"error":{...} into an open object.
func (r *reply) putErrorJSON(rejection *cyk.Rejection) {
	r.put(`,"error":`)
	r.Text = r.explainer.appendJSON(r.ctx, r.Text, r.in.Text, rejection)
}

// warnRejection prints the text of a rejection on standard error, unless -q is given.
func (r *reply) warnRejection(rejection *cyk.Rejection) {
	if !r.call.quiet {
		r.Note("reject " + escape.Terminal(r.in.Source()) + "\n" + r.explainer.text(r.ctx, r.in.Text, rejection))
	}
}

// unreadable returns the error of an input that could not be read, with its source.
func unreadable(in *input) error { return fmt.Errorf("%s: %w", in.Source(), in.Err) }
