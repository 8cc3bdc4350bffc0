package lexer_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/lexer"
)

const (
	jsonString = `"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`
	jsonNumber = `-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?`
	jsonBlanks = `[ \t\r\n]+`
)

func jsonTokens() *grammar.Grammar {
	return lexGrammar(jsonBlanks, "{ } [ ] : , true false null", token("STRING", jsonString), token("NUMBER", jsonNumber))
}

// indentedJSON returns a document of about size bytes.
func indentedJSON(size int) string {
	var b strings.Builder
	b.WriteString("[\n")
	for i := 0; b.Len() < size; i++ {
		fmt.Fprintf(&b, "  {\n    \"id\": %d,\n    \"name\": \"Zoë \\\"%x\\\" %s\",\n    \"score\": %g,\n    \"tags\": [\n      %t,\n      null\n    ]\n  },\n",
			i, i*7919, strings.Repeat("lorem ", i*i%7), float64(i*31%1000)/8, i%3 == 0)
	}
	return b.String() + "  {}\n]\n"
}

func countTokens(lex *lexer.Lexer, input string) (count int) {
	var kinds [1024]lexer.Kind
	for s, n := lex.Scan(input), len(kinds); n == len(kinds); count += n {
		n = s.Read(kinds[:])
	}
	return count
}

func BenchmarkRead(b *testing.B) {
	const size = 1_000_000
	fill := func(text string) string { return strings.Repeat(text, size/len(text)) }
	words, text := vocabulary(100_000)
	anything := []grammar.TerminalInfo{class(0, unicode.MaxRune), class('0', '9')}
	for _, c := range []struct {
		name  string
		g     *grammar.Grammar
		input string
	}{
		{"bytes", alphabet(grammar.Bytes, anything...), indentedJSON(size)},
		{"chars", alphabet(grammar.Chars, anything...), indentedJSON(size)},
		{"chars/cyrillic", alphabet(grammar.Chars, anything...), fill("съешь ещё этих булок ")},
		{"words/glued", alphabet(grammar.Words, literals("a + * ( )")...), fill("a+(a*a)+")},
		{"words/spaced", alphabet(grammar.Words, literals("a + * ( )")...), fill("a + (a * a) + ")},
		{"words/id", alphabet(grammar.Words, literals("id + * ( )")...), fill("id+(id*id)+")},
		{"words/cyrillic", alphabet(grammar.Words, literals("съешь ещё этих булок")...), fill("съешь ещё этих булок ")},
		{"words/100000", alphabet(grammar.Words, words...), text},
		{"lex/json", jsonTokens(), indentedJSON(size)},
		{"lex/failing", lexGrammar("", "a", token("B", `a*b`)), fill("a")},
		{"lex/failing-tenfold", lexGrammar("", "a", token("B", `a*b`)), strings.Repeat(fill("a"), 10)},
	} {
		b.Run(c.name, func(b *testing.B) {
			lex := mustLexer(b, c.g)
			for b.Loop() {
				countTokens(lex, c.input)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(c.input)), "ns/byte")
		})
	}
}

// BenchmarkAgainstRegexp cuts 10 MB of JSON with the lex mode and with one
// alternation in package regexp, in the faster of two ways to use that.
func BenchmarkAgainstRegexp(b *testing.B) {
	input, lex := indentedJSON(10_000_000), mustLexer(b, jsonTokens())
	tokens := jsonString + "|" + jsonNumber + `|true|false|null|[{}\[\]:,]`
	anchored, free := regexp.MustCompile(`\A(?:`+tokens+"|"+jsonBlanks+")"), regexp.MustCompile(tokens)
	cutters := []func() int{
		func() int { return countTokens(lex, input) },
		func() int { return len(free.FindAllStringIndex(input, -1)) },
		func() (count int) {
			for rest := input; rest != ""; {
				text := anchored.FindString(rest)
				if rest = rest[len(text):]; text[0] > ' ' {
					count++
				}
			}
			return count
		},
	}
	want, times := len(kindsOf(lex, input)), make([]time.Duration, len(cutters))
	require.NotContains(b, kindsOf(lex, input), lexer.Unknown)
	for b.Loop() {
		for i, cut := range cutters {
			began := time.Now()
			require.Equal(b, want, cut())
			times[i] += time.Since(began)
		}
	}
	b.ReportMetric(float64(times[0])/float64(b.N*len(input)), "lex-ns/byte")
	b.ReportMetric(float64(slices.Min(times[1:]))/float64(b.N*len(input)), "regexp-ns/byte")
	b.ReportMetric(float64(slices.Min(times[1:]))/float64(times[0]), "times-faster")
}

func BenchmarkNew(b *testing.B) {
	words, _ := vocabulary(100_000)
	for _, c := range []struct {
		name string
		g    *grammar.Grammar
	}{
		{"small", alphabet(grammar.Words, literals("id + * ( )")...)},
		{"json", jsonTokens()},
		{"words/10000", alphabet(grammar.Words, words[:10_000]...)},
		{"words/100000", alphabet(grammar.Words, words...)},
		{"lex/10000", alphabet(grammar.Lex, words[:10_000]...)},
		{"lex/100000", alphabet(grammar.Lex, words...)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				mustLexer(b, c.g)
			}
		})
	}
}

func BenchmarkJoin(b *testing.B) {
	for _, g := range []*grammar.Grammar{alphabet(grammar.Words, literals("the dog +")...), lexGrammar(" ", "the +", token("ID", `\w+`))} {
		for _, size := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprint(g.Tokens, "/", size), func(b *testing.B) {
				lex := mustLexer(b, g)
				kinds := slices.Repeat(kindsOf(lex, "the dog + dog"), size/4)
				for b.Loop() {
					_, ok := lex.Join(kinds)
					require.True(b, ok)
				}
			})
		}
	}
}
