package syntax

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
	"github.com/dustin/go-humanize"

	"github.com/cykit/cykit/grammar"
)

// A Kind is a kind of token. The kinds of a [Parser] count from 0.
type Kind = lexer.TokenType

// Token returns a token for a [Parser].
func Token(kind Kind, text string, at Offset) lexer.Token {
	return lexer.Token{Type: kind, Value: text, Pos: lexer.Position{Offset: int(at)}}
}

// At returns the offset of a position that participle filled in.
func At(pos lexer.Position) Offset { return Offset(pos.Offset) }

// A Parser reads a T, as its participle tags describe, from the tokens of a
// hand-written lexer. It is built at its first use, and is safe to share.
type Parser[T any] struct {
	built func() *participle.Parser[T]
}

// NewParser returns a parser whose tags call the token kinds 0, 1... by the
// given names. It looks one token ahead.
func NewParser[T any](kinds ...string) *Parser[T] {
	return &Parser[T]{sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(kindNames(kinds)))
	})}
}

// Parse reads all the tokens, which come from text and stop at the offset end.
// Call it for one rule at a time: participle bounds the turns of a loop, and
// takes far more memory than the tree that is kept.
func (p *Parser[T]) Parse(text string, tokens []lexer.Token, end Offset) (*T, error) {
	if len(tokens) >= participle.MaxIterations {
		return nil, LimitError(text, At(tokens[0].Pos), grammar.RuleLimit,
			"one definition has more symbols than the limit of "+humanize.Comma(int64(participle.MaxIterations))+"; split it into several")
	}
	peeker, err := lexer.Upgrade(&tokenList{tokens, end})
	if err != nil {
		return nil, err
	}
	tree, err := p.built().ParseFromLexer(peeker)
	if err != nil {
		return nil, Reword(text, err)
	}
	return tree, nil
}

// Reword turns an error of participle, which speaks of Go types, into a
// [*grammar.Error] that speaks of the text. Other errors pass unchanged.
func Reword(text string, err error) error {
	if unexpected, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		found := "the end of the rule"
		if token := unexpected.Unexpected; !token.EOF() {
			found = Quote(token.Value)
		}
		at := At(unexpected.Unexpected.Pos)
		if m := expectedLiteral().FindStringSubmatch(unexpected.Message()); m != nil {
			return Errorf(text, at, "expected %s, found %s", m[1], found)
		}
		return Errorf(text, at, "did not expect %s here", found)
	}
	if other, ok := errors.AsType[participle.Error](err); ok {
		at := min(At(other.Position()), Offset(len(text)))
		rest, _, _ := strings.Cut(text[at:], "\n")
		if strings.TrimSpace(rest) == "" {
			return Errorf(text, at, "the rule ends too early")
		}
		return Errorf(text, at, "did not expect %s here", Quote(strings.Fields(rest)[0]))
	}
	return err
}

// expectedLiteral finds the token that participle wanted next, if there is just one.
var expectedLiteral = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\(expected ("(?:[^"\\]|\\.)+")(?: .*)?\)$`)
})

// quotedLength is the number of characters that [Quote] keeps.
const quotedLength = 40

// Quote returns the user's text as a message shows it: quoted, with control
// characters escaped, and cut short if it is long.
func Quote(text string) string {
	n := 0
	for i := range text {
		if n++; n > quotedLength {
			return strconv.Quote(text[:i]) + "..."
		}
	}
	return strconv.Quote(text)
}

// kindNames tells participle the names of the token kinds. It cuts no text.
type kindNames []string

func (k kindNames) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for i, name := range k {
		symbols[name] = Kind(i)
	}
	return symbols
}

func (kindNames) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type tokenList struct {
	rest []lexer.Token
	end  Offset
}

func (l *tokenList) Next() (lexer.Token, error) {
	if len(l.rest) == 0 {
		return Token(lexer.EOF, "", l.end), nil
	}
	next := l.rest[0]
	l.rest = l.rest[1:]
	return next, nil
}
