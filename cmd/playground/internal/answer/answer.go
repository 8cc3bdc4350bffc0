// Package answer is the playground's side of the library. It takes a view's question and
// gives what the view shows, with the cyk commands that give the same. The page's file
// protocol.ts mirrors the types here.
//
// Positions in an input are in UTF-16 code units, as JavaScript counts.
package answer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"

	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/summary"
)

// The limits are far below the command's: a phone ends a page that takes about a gigabyte,
// and a page that is given more than it can lay out freezes.
const (
	maxMemory = 256 << 20
	maxRules  = 50_000
	maxOutput = 8 << 20 // bytes of an answer, or of a file that is saved
)

var parserOptions = cyk.Options{MaxMemory: maxMemory}

// A Kind of question is mostly the name of a view.
type Kind string

// A Question has a kind, a grammar, and the settings of that kind.
type Question struct {
	Kind    Kind   `json:"kind"`
	Grammar Source `json:"grammar"`
	// Save asks for the result as a file, in place of what the view shows.
	Save Format `json:"save"`

	Bytes     []byte         `json:"bytes"`  // of a file to decode
	Inputs    []string       `json:"inputs"` // to give verdicts on
	Input     string         `json:"input"`
	Classic   bool           `json:"classic"` // the order or the method of a conversion
	Blank     bool           `json:"blank"`   // whether a table is saved without its answers
	Tree      int            `json:"tree"`    // from 1
	Show      Show           `json:"show"`
	Collapse  bool           `json:"collapse"`
	Goal      Goal           `json:"goal"`
	Automaton Automaton      `json:"automaton"`
	Parser    summary.Parser `json:"parser"` // whose table is shown in place of the properties
	Random    bool           `json:"random"`
	Length    int            `json:"length"`
	Seed      uint64         `json:"seed"`
	Seconds   int            `json:"seconds"` // for a search
	Glance    bool           `json:"glance"`  // at short words only, to show something at once
	Other     Other          `json:"other"`   // the grammar to compare with
}

// An Answer has a fault, or else the fields that its kind of question fills.
type Answer struct {
	Fault *Fault `json:"fault,omitzero"`
	// Commands give the same result in bash, in a folder that has the Files.
	Commands []string `json:"commands,omitzero"`
	Files    []File   `json:"files,omitzero"`

	Note       string          `json:"note,omitzero"` // on how a file was decoded
	Text       string          `json:"text,omitzero"` // that was decoded, or is to be saved
	Reading    *Reading        `json:"reading,omitzero"`
	Verdicts   []Verdict       `json:"verdicts,omitzero"`
	Table      *Table          `json:"table,omitzero"`
	Trees      *Trees          `json:"trees,omitzero"`
	Document   *Document       `json:"document,omitzero"`
	Properties json.RawMessage `json:"properties,omitzero"` // as cyk info writes them
	Words      *Words          `json:"words,omitzero"`
	Finding    *Finding        `json:"finding,omitzero"`
}

// A Fault says why there is no answer.
type Fault struct {
	Cause   Cause  `json:"cause"`
	Message string `json:"message"`
}

// A Cause is a kind of fault.
type Cause string

const (
	badGrammar Cause = "grammar"
	rejected   Cause = "rejected" // the question needs a word of the language
	limit      Cause = "limit"
	ruleLimit  Cause = "rules" // of a conversion
	noResult   Cause = "none"  // the grammar or the input does not have what was asked for
)

// An Engine answers one question at a time. It keeps the last grammar, which most questions
// share, and the last result, which may be saved next and may have taken minutes.
type Engine struct {
	// Progress, if not nil, is told what share of a search's time has passed.
	Progress func(done float64)

	loaded *loaded
	last   *job
}

// A job is a question while it is answered, and afterwards.
type job struct {
	Question
	*loaded
	progress func(done float64)

	answer Answer
	writers
}

var kinds = map[Kind]func(*job, context.Context) error{
	"verdicts": (*job).verdicts, "table": (*job).table, "tree": (*job).trees, "forms": (*job).forms,
	"automata": (*job).automata, "properties": (*job).properties, "words": (*job).words,
	"pumping": (*job).pumping, "ambiguity": (*job).ambiguity, "compare": (*job).compare,
}

// AnswerJSON is [Engine.Answer] for a question and an answer in JSON.
func (e *Engine) AnswerJSON(question []byte) []byte {
	var q Question
	var encoded []byte
	err := json.Unmarshal(question, &q)
	if err == nil {
		encoded, err = json.Marshal(e.Answer(q))
	}
	// Escapes can double a saved file, which has its own limit.
	if len(encoded) > maxOutput && q.Save == "" {
		err = errTooLarge
	}
	if err != nil {
		encoded, _ = json.Marshal(Answer{Fault: newFault(err)})
	}
	return encoded
}

// Answer answers a question. It takes no context: the page stops it by ending its worker.
func (e *Engine) Answer(q Question) Answer {
	if q.Kind == "decode" {
		return decodeFile(q.Bytes)
	}
	ctx := context.Background()
	if next := e.loaded.replacedBy(ctx, q.Grammar); next != e.loaded {
		e.loaded, e.last = next, nil
	}
	if q.Kind == "read" {
		return Answer{Reading: e.loaded.reading(ctx)}
	}
	if e.loaded.err != nil {
		return Answer{Fault: &Fault{badGrammar, e.loaded.err.Error()}}
	}
	format := q.Save
	q.Save = ""
	if format == "" || e.last == nil || !reflect.DeepEqual(e.last.Question, q) {
		e.last = nil // so that its memory serves the next
		e.last = e.run(ctx, q)
	}
	if format == "" || e.last.answer.Fault != nil {
		return e.last.answer
	}
	text, err := e.last.save(format)
	return Answer{Text: text, Fault: newFault(err)}
}

func (e *Engine) run(ctx context.Context, q Question) *job {
	j := &job{Question: q, loaded: e.loaded, progress: e.Progress}
	for _, c := range q.Grammar.Companions { // these come first, since they must keep their names
		j.need(c.File)
	}
	if work := kinds[q.Kind]; work != nil {
		j.answer.Fault = newFault(work(j, ctx))
	} else {
		j.answer.Fault = newFault(unknown("question", q.Kind))
	}
	return j
}

// newFault returns nil for no error.
func newFault(err error) *Fault {
	if err == nil {
		return nil
	}
	if reached, ok := errors.AsType[*grammar.LimitError](err); ok {
		if reached.Limit == grammar.RuleLimit {
			return &Fault{ruleLimit, err.Error()}
		}
		return &Fault{limit, err.Error()}
	}
	if errors.As(err, new(*cyk.Rejection)) {
		return &Fault{rejected, err.Error()}
	}
	if fault, ok := errors.AsType[*grammar.Error](err); ok {
		return &Fault{noResult, fault.Message}
	}
	return &Fault{noResult, err.Error()}
}

var errTooLarge = &grammar.LimitError{
	Limit: grammar.OutputLimit, Message: "the result is larger than " + humanize.IBytes(maxOutput),
}

// tooMany is the error of a result that has more of something than a page can show.
func tooMany(subject string, most int64, things string) error {
	return &grammar.LimitError{
		Limit: grammar.OutputLimit, Message: fmt.Sprintf("%s has more than %s %s", subject, humanize.Comma(most), things),
	}
}

func unknown[Name ~string](what string, name Name) error {
	return fmt.Errorf("there is no %s named %q", what, name)
}
