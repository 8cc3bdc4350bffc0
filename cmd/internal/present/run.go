package present

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/lexer"
	"github.com/cykit/cykit/lexer/dfa"
)

// A Run is the way of an input through a DFA.
type Run struct {
	Accepted bool        `json:"-"`
	States   []dfa.State `json:"states"`           // before and after each known token
	Unknown  string      `json:"unknown,omitzero"` // the token outside the alphabet at which it is stuck
	tokens   []string
}

// RunDFA takes an automaton over the lexer's alphabet.
func RunDFA(d *dfa.DFA, lex *lexer.Lexer, text string) Run {
	state := dfa.Start
	run := Run{States: []dfa.State{state}}
	for token := range lex.Tokens(text) {
		run.tokens = append(run.tokens, token.Text)
		if token.Kind == lexer.Unknown {
			run.Unknown = token.Text
			return run
		}
		state = d.Next(state, token.Kind.Letter())
		run.States = append(run.States, state)
	}
	run.Accepted = d.Accepting(state)
	return run
}

// String writes the states with the tokens between them.
func (r Run) String() string {
	var b strings.Builder
	fmt.Fprint(&b, r.States[0])
	for i, token := range r.tokens {
		quoted := escape.Terminal(strconv.Quote(token))
		if i+1 < len(r.States) {
			fmt.Fprintf(&b, " -%s-> %d", quoted, r.States[i+1])
		} else {
			fmt.Fprintf(&b, ", then %s is not in the alphabet", quoted)
		}
	}
	return b.String()
}
