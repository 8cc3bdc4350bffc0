package main

// These sections use other people's grammars, which their licences keep out of
// the repository.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/cykit/cykit/bench"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/lexer"
)

const publicFolder = "../shared/public/"

// publicJob reads a grammar, or returns the table that says why it cannot.
func (l *lab) publicJob(name string) (job, *table) {
	read, err := notation.ReadFile(publicFolder+name, notation.Options{})
	if err == nil {
		return job{name: name, grammar: read.Grammar, options: cyk.Options{Jobs: 1}, limit: longest}, nil
	}
	why := "missing"
	if _, absent := os.Stat(publicFolder + name); absent == nil {
		why, l.failures = "**failed**", append(l.failures, err)
	}
	t := newTable("grammar", "result")
	t.add("`"+publicFolder+name+"`", why)
	return job{}, t
}

func (l *lab) atis() []*table {
	j, absent := l.publicJob("atis/atis.cfg")
	if absent != nil {
		return []*table{absent}
	}
	sentences, err := os.ReadFile(publicFolder + "atis/atis_sentences.txt")
	if err != nil {
		l.failures = append(l.failures, err)
	}
	for line := range strings.Lines(string(sentences)) {
		if count, sentence, ok := strings.Cut(line, " : "); ok && !strings.HasPrefix(line, "#") {
			j.inputs, j.answers = append(j.inputs, strings.TrimSpace(sentence)), append(j.answers, count != "0")
		}
	}
	times := inTurns(l.checking(j, new(cyk.Verdict)), func() figure {
		seconds, _ := l.ask("Marpa", l.peers.Marpa, j)
		return seconds
	})
	parsing, marpa := times[0], times[1]
	whole := l.wholeCommand(1, 1, "check", publicFolder+j.name, "-l", l.file("atis", strings.Join(j.inputs, "\n")))
	nltk, answer := l.ask("NLTK", l.peers.NLTK, j)
	nltkWhole := nltk.with(answer.Process.Seconds())
	t := newTable(fmt.Sprintf("%d ATIS sentences", len(j.inputs)), "cyk", "peer", "peer ÷ cyk", "target")
	t.add("the whole command, against NLTK's whole process", whole.time(), nltkWhole.time(), nltkWhole.over(whole).atLeast(50), "≥ 50")
	t.add("parsing alone, against Marpa", parsing.time(), marpa.time(), marpa.over(parsing).atLeast(100), "≥ 100")
	t.add("parsing alone, against NLTK", parsing.time(), nltk.time(), nltk.over(parsing).number(), "")
	return []*table{t}
}

func (l *lab) imported() []*table {
	text := indentedJSON(10_000_000)
	return []*table{l.rfc8259(text), l.lexing(text), l.postgreSQL()}
}

func (l *lab) rfc8259(text string) *table {
	j, absent := l.publicJob("abnf/grammars/rfc8259-json.abnf")
	if absent != nil {
		return absent
	}
	j.inputs, j.answers = []string{indentedJSON(len(text) / 10)}, []bool{true}
	tenth, _ := l.check(j)
	tenth = tenth.over(j.tokens())
	j.inputs = []string{text}
	ours, _ := l.check(j)
	data := []byte(text)
	theirs := l.repeat(func(context.Context) error { return j.verify("json.Valid", json.Valid(data)) })
	peak := l.peakMemory(1, 1, "check", publicFolder+j.name, "-f", l.file("input", text))
	t := newTable("grammar", "cyk", "Go's `json.Valid`", "cyk ÷ `json.Valid` (≤ 30)", "a byte ÷ that at 1 MB (≤ 1.5)", "MiB (≤ 1,024)")
	t.add("RFC 8259 on 10 MB", ours.time(), theirs.time(), ours.over(theirs).atMost(30),
		ours.over(j.tokens()).over(tenth).atMost(1.5), peak.over(exactly(1<<20)).atMost(1024))
	return t
}

const (
	stringPattern = `"(?:[^"\\]|\\.)*"`
	numberPattern = `-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?`
)

func (l *lab) lexing(text string) *table {
	var lex *lexer.Lexer
	g, err := notation.Parse("%token STRING /" + stringPattern + "/\n%token NUMBER /" + numberPattern + "/\n%ignore /\\s+/\n" +
		`token -> STRING | NUMBER | "true" | "false" | "null" | "{" | "}" | "[" | "]" | ":" | ","`)
	if err == nil {
		lex, err = lexer.New(g)
	}
	// Searching skips the blanks, which is quicker than matching them.
	pattern := regexp.MustCompile(stringPattern + "|" + numberPattern + `|true|false|null|[{}\[\]:,]`)
	var want int
	theirs := l.repeat(func(context.Context) error {
		want = len(pattern.FindAllStringIndex(text, -1))
		return nil
	})
	kinds, spans := make([]lexer.Kind, 2048), make([]lexer.Span, 2048)
	ours := l.repeat(func(context.Context) error {
		if err != nil {
			return err
		}
		scanner, count := lex.Scan(text), 0
		for n := scanner.ReadSpans(kinds, spans); n > 0; n = scanner.ReadSpans(kinds, spans) {
			count += n
		}
		if count != want {
			return fmt.Errorf("%w: the lexer cut %d tokens, and regexp %d", bench.ErrWrongAnswer, count, want)
		}
		return nil
	})
	t := newTable("tokens", "`lex` mode", "Go's `regexp`", "`regexp` ÷ cyk (≥ 10)")
	t.add(comma(want)+" in the same 10 MB", ours.time(), theirs.time(), theirs.over(ours).atLeast(10))
	return t
}

func (l *lab) postgreSQL() *table {
	j, absent := l.publicJob("yacc/postgresql-18-pgpool.y")
	if absent != nil {
		return absent
	}
	ours := l.wholeCommand(1, 0, "check", publicFolder+j.name, "SELECT ICONST")
	theirs := l.within(longest, func(ctx context.Context) (float64, error) {
		path, pathErr := filepath.Abs(publicFolder + j.name)
		took, err := l.peers.CompileYacc(ctx, path)
		return took.Seconds(), errors.Join(pathErr, err)
	})
	t := newTable("grammar", "`cyk check` of one statement", "Bison, to C", "cyk ÷ Bison (≤ 1)")
	t.add("PostgreSQL", ours.time(), theirs.time(), ours.over(theirs).atMost(1))
	return t
}

// indentedJSON returns an array of nested records of about size bytes, indented by
// two blanks a level.
func indentedJSON(size int) string {
	rng := rand.New(rand.NewPCG(seed, 0))
	words := strings.Fields(`grammar rule "quoted" naïve table span 語 forest line\break token`)
	word := func() string { return words[rng.IntN(len(words))] }
	type place struct {
		Name   string
		Corner [2]float64
	}
	type record struct {
		ID     int
		Title  string
		Active bool
		Parent *int
		Tags   []string
		Places []place
	}
	var b strings.Builder
	for separator := "[\n  "; b.Len() < size; separator = ",\n  " {
		r := record{ID: rng.IntN(1e6), Title: word() + " " + word() + " " + word(), Active: rng.IntN(2) == 0, Tags: []string{}}
		for range rng.IntN(4) {
			r.Tags = append(r.Tags, word())
			r.Places = append(r.Places, place{word(), [2]float64{float64(rng.IntN(1e5)) / 100, -float64(rng.IntN(1e5)) / 1000}})
		}
		text, _ := json.MarshalIndent(r, "  ", "  ") // a record always has a JSON form
		b.WriteString(separator)
		b.Write(text)
	}
	return b.String() + "\n]\n"
}
