package answer

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/handout"
	"github.com/cykit/cykit/internal/testkit"
)

func typed(text string) Source { return Source{File: File{Text: text}} }

func run(t *testing.T, shell testkit.Shell, a Answer, line string) string {
	t.Helper()
	files := map[string]string{}
	for _, file := range a.Files {
		files[file.Name] = file.Text
	}
	return shell.Run(t, line, files)
}

func decode[T any](t *testing.T, lines string) (all []T) {
	t.Helper()
	for line := range strings.Lines(lines) {
		var value T
		require.NoError(t, json.Unmarshal([]byte(line), &value), line)
		all = append(all, value)
	}
	return all
}

func TestCommandsGiveTheSame(t *testing.T) {
	shell := testkit.NewShell(t)
	t.Run("quoting", func(t *testing.T) { testQuoting(t, shell) })
	t.Run("cases", func(t *testing.T) { testCases(t, shell) })
	t.Run("saved files", func(t *testing.T) { testSavedFiles(t, shell) })
	t.Run("settings", func(t *testing.T) { testSettings(t, shell) })
}

func testQuoting(t *testing.T, shell testkit.Shell) {
	pieces := strings.Split("a|7|-| |'|\"|\\|$|`|!|*|~|#|=|;|\n|\r|\t|\x1b|ε|\u202e|😀|$(echo x)", "|")
	rng := rand.New(rand.NewPCG(1, 2))
	words, line := []string{}, `printf '%s\0'`
	for range 2000 {
		word := ""
		for range rng.IntN(6) {
			word += pieces[rng.IntN(len(pieces))]
		}
		words, line = append(words, word), line+" "+quote(word)
	}
	assert.False(t, strings.ContainsFunc(line, isInvisible))
	assert.Equal(t, append(words, ""), strings.Split(shell.Run(t, line, nil), "\x00"))
}

// The recorded cases have grammars in most notations.
func testCases(t *testing.T, shell testkit.Shell) {
	compared := 0
	for _, c := range slices.Concat(testkit.Cases(t, "notations"), testkit.Cases(t, "traps")) {
		if len(c.Args) > 0 || len(c.Accept) == 0 {
			continue
		}
		var engine Engine
		q := Question{Grammar: Source{File: File{c.File, c.Grammar}}, Inputs: slices.Concat(c.Accept, c.Reject)}
		ask := func(kind Kind) Answer {
			q.Kind = kind
			return engine.Answer(q)
		}
		a := ask("verdicts")
		require.Len(t, a.Verdicts, len(q.Inputs), c.Name)
		checks := decode[struct {
			Accepted bool
			Error    struct{ Line, Column int }
		}](t, run(t, shell, a, a.Commands[0]+" --format json"))
		for i, v := range a.Verdicts {
			assert.Equal(t, []bool{i < len(c.Accept), checks[i].Accepted}, []bool{v.Accepted, v.Accepted}, c.Name)
			if r := v.Rejection; r != nil {
				assert.Equal(t, []int{checks[i].Error.Line, checks[i].Error.Column}, []int{r.Line, r.Column}, c.Name)
			}
		}
		q.Input = c.Accept[len(c.Accept)-1]
		if a := ask("table"); a.Fault == nil {
			assert.Equal(t, cellsOfCommand(t, run(t, shell, a, a.Commands[0]+" --steps --format json")), cellsOf(a.Table), c.Name)
			compared++
		} else {
			assert.Contains(t, []Cause{limit, ruleLimit}, a.Fault.Cause, c.Name)
		}
	}
	assert.GreaterOrEqual(t, compared, 35)
}

func describeCell(start, length, symbols, inTree int, splits []int) string {
	return fmt.Sprint(start, length, symbols, inTree, splits)
}

func cellsOf(table *Table) (cells []string) {
	for _, c := range table.Cells {
		splits, inTree := []int{}, 0
		for _, reason := range c.Reasons {
			splits = append(splits, reason[0])
		}
		for _, s := range c.Symbols {
			if s.InTree {
				inTree++
			}
		}
		if len(c.Symbols) > 0 {
			cells = append(cells, describeCell(c.Start, c.Length, len(c.Symbols), inTree, splits))
		}
	}
	return cells
}

func cellsOfCommand(t *testing.T, output string) (cells []string) {
	type cell struct {
		Start, Length int
		Symbols       []string
		InTree        []string `json:"in_tree"`
		Reasons       []struct{ Split int }
	}
	for _, c := range decode[struct{ Cells []cell }](t, output)[0].Cells {
		splits := []int{}
		for _, reason := range c.Reasons {
			splits = append(splits, reason.Split)
		}
		if len(c.Symbols) > 0 {
			cells = append(cells, describeCell(c.Start, c.Length, len(c.Symbols), len(c.InTree), splits))
		}
	}
	return cells
}

// wordsOf returns an outline's text, to compare it with the command's without the layout.
func wordsOf(parts []handout.Part) (words []string) {
	for _, part := range parts {
		words = append(words, strings.Fields(part.Text+" "+strings.Join(slices.Concat(part.Rows...), " "))...)
	}
	return words
}

func testSavedFiles(t *testing.T, shell testkit.Shell) {
	sums, regular := typed("E -> E+E | T\nT -> (E) | a | ε"), typed("/(a|b)*ab/")
	weighted := typed(`S -> S S [0.3] | "a" [0.5] | "a" "a" [0.2]`)
	machine := typed("start: p; accept: q; δ(p, a, Z) = (p, AZ); δ(p, b, A) = (q, ε)")
	for _, c := range []struct {
		q          Question
		svg, latex string // what to add to the first command, if it can write the format
	}{
		{Question{Kind: "table", Grammar: sums, Input: "a+a", Classic: true}, "--format svg", "--format latex"},
		{Question{Kind: "table", Grammar: weighted, Input: "aab"}, "--format svg", "--format latex"},
		{Question{Kind: "table", Grammar: sums, Input: "a+a", Blank: true}, "--format svg", "--format latex"},
		{Question{Kind: "properties", Grammar: sums, Parser: "lalr1"}, "", "--format latex"},
		{Question{Kind: "tree", Grammar: sums, Input: "a+a+a", Collapse: true}, "--format svg", "--format latex"},
		{Question{Kind: "tree", Grammar: weighted, Input: "aaa"}, "--format svg", "--format latex"},
		{Question{Kind: "tree", Grammar: sums, Input: "a+a", Show: "rightmost"}, "", "--format rightmost-latex"},
		{Question{Kind: "forms", Grammar: sums, Goal: "cnf"}, "", "--format latex"},
		{Question{Kind: "forms", Grammar: weighted, Goal: "gnf", Classic: true}, "", "--format latex"},
		{Question{Kind: "forms", Grammar: sums, Goal: "simplify"}, "", "--format latex"},
		{Question{Kind: "forms", Grammar: sums, Goal: "left-recursion"}, "", "--format latex"},
		{Question{Kind: "forms", Grammar: sums, Goal: "left-factor"}, "", "--format latex"},
		{Question{Kind: "automata", Grammar: sums}, "--format svg", "--format tikz"},
		{Question{Kind: "automata", Grammar: machine}, "--format svg", "--format tikz"},
		{Question{Kind: "automata", Grammar: sums, Automaton: greibach}, "--format svg", "--format tikz"},
		{Question{Kind: "automata", Grammar: sums, Automaton: classes}, "", "--format latex"},
		{Question{Kind: "automata", Grammar: regular}, "--steps=false --format svg", "--steps=false --format tikz"},
		{Question{Kind: "automata", Grammar: regular, Automaton: "nfa"}, "--steps=false --stage nfa --format svg", ""},
		{Question{Kind: "pumping", Grammar: sums, Input: "((a))"}, "--format svg", "--format latex"},
		{Question{Kind: "properties", Grammar: sums}, "", "--format latex"},
		{Question{Kind: "ambiguity", Grammar: sums, Seconds: 60}, "--format svg", "--format latex"},
		{Question{Kind: "ambiguity", Grammar: regular, Seconds: 1}, "", ""},
		{Question{Kind: "compare", Grammar: sums, Other: Other{File: regular.File}, Seconds: 60}, "", ""},
		{Question{Kind: "words", Grammar: typed(`S -> "<&" S | "\\%" | ε`)}, "", ""},
		{Question{Kind: "verdicts", Grammar: sums, Inputs: []string{"a", "", "</text>\n$#"}}, "", ""},
	} {
		var engine Engine
		a := engine.Answer(c.q)
		require.Nil(t, a.Fault, "%+v", c.q)
		for _, line := range a.Commands {
			assert.NotEmpty(t, run(t, shell, a, line), line)
		}
		if a.Document != nil && c.q.Kind != "pumping" {
			assert.Equal(t, strings.Fields(run(t, shell, a, a.Commands[0])), wordsOf(a.Document.Parts))
		}
		for format, flags := range map[Format]string{"svg": c.svg, "latex": c.latex} {
			c.q.Save = format
			saved := engine.Answer(c.q)
			require.Nil(t, saved.Fault, "%+v", c.q)
			require.NotEmpty(t, saved.Text)
			if flags != "" {
				assert.Equal(t, run(t, shell, a, a.Commands[0]+" "+flags), saved.Text, a.Commands[0])
			}
			if format == "svg" {
				assertXML(t, saved.Text)
			}
		}
	}
}

// Each setting decides the verdict, so a flag that the command lacked would show.
func testSettings(t *testing.T, shell testkit.Shell) {
	yacc := File{"-sum.y", "%token N\n%nonassoc '<'\n%%\ne : e '<' e | N ;"}
	lexer := []Companion{{File{"sum.l", "%%\n[0-9]+ return N;\n. return yytext[0];\n"}, lexerRole}}
	for _, c := range []struct {
		source Source
		input  string
	}{
		{Source{File: File{Text: "S -> aT\nT -> b"}, Start: "T"}, "b"},
		{Source{File: File{Text: "a+b"}, Notation: "kleene"}, "b"},
		{Source{File: File{Text: `S -> "the" "dog"`}, Tokens: "chars"}, "thedog"},
		{Source{File: File{Text: `S -> "a" "b"`}, Ignore: "-+"}, "-a--b"},
		{Source{File: File{Text: "start: p; accept: q; δ(p, a, Z) = (p, ε)"}, AcceptBy: "empty"}, "a"},
		{Source{File: yacc, Companions: lexer, IgnorePrecedence: true}, "1<2<3"},
		{Source{File: File{Text: "S -> N V [0.5] | V [0.5]"}, Companions: []Companion{{File{"w", "I N 1\nrun V 1\n"}, lexiconRole}}}, "I run"},
		{Source{File: File{"P.g4", "parser grammar P; options { tokenVocab=L; } s : A+ EOF ;"},
			Companions: []Companion{{File{"L.g4", `lexer grammar L; A : 'a' '\r\n' ;`}, "import"}}}, strings.Repeat("a\r\n", 200)},
		{Source{File: File{"input-1.txt", `S -> "-a"`}}, "-a"},
		{Source{File: File{Text: strings.Repeat("# long\n", 100) + `S -> "a"`}, Tokens: "chars"}, "a"},
		{typed(strings.Repeat("# long\n", 100) + `S -> "\x00"`), "\x00"},
	} {
		a := new(Engine).Answer(Question{Kind: "verdicts", Grammar: c.source, Inputs: []string{c.input}})
		require.Nil(t, a.Fault, c.source.Text)
		assert.True(t, a.Verdicts[0].Accepted, c.source.Text)
		assert.Regexp(t, "^accept ", run(t, shell, a, a.Commands[0]), a.Commands[0])

		q := Question{Kind: "compare", Grammar: c.source, Other: Other{File{cmp.Or(c.source.Name, "grammar.txt"), `S -> T; T -> "other"`}, "cfg", "T"}, Seconds: 60}
		if a := new(Engine).Answer(q); a.Finding != nil {
			summary := strings.NewReplacer("the first grammar", "the reference", "the second", "this").Replace(a.Finding.Summary)
			assert.Contains(t, run(t, shell, a, a.Commands[0]), summary)
		} else {
			assert.NotNil(t, a.Reading.Error, c.source.Text)
		}
	}
}
