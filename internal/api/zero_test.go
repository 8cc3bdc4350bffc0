// Package api tests the exported API of all the public packages together.
package api

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"path"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/bench"
	"github.com/cykit/cykit/cnf"
	"github.com/cykit/cykit/cnf/steps"
	"github.com/cykit/cykit/cyk"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/gnf"
	"github.com/cykit/cykit/gnf/pda"
	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation"
	"github.com/cykit/cykit/grammar/summary"
	"github.com/cykit/cykit/internal/testkit"
	"github.com/cykit/cykit/lexer"
	"github.com/cykit/cykit/lexer/dfa"
)

// functions are the exported functions. Methods are found from the types of the samples.
var functions = []any{
	grammar.PlaceAt, grammar.NewRanges, grammar.ParseChoice, grammar.ParseTokenMode,
	notation.Parse, notation.ParseContext, notation.Read, notation.ReadContext, notation.ReadFile,
	notation.ReadFileContext, notation.Write, notation.Caveats,
	cnf.Binarize, cnf.Check, cnf.Convert, cnf.Simplify, steps.Write,
	gnf.Check, gnf.Convert, gnf.RemoveLeftRecursion, gnf.Simplify, pda.New, pda.Expand, pda.NewMachine,
	lexer.New, lexer.NewContext, dfa.FromGrammar, dfa.WriteExpression, dfa.NewNFA,
	cyk.Kernel, cyk.New, cyk.NewContext, cyk.NewExplainer, cyk.NewTable, cyk.Pump, cyk.WithProgress,
	tree.Formats, tree.ParsePath, tree.Write, tree.WriteSVG,
	language.CheckForm, language.FindAmbiguities,
	language.Compare, language.CompareAll, language.Distinguish,
	language.FindAmbiguity, language.NewGenerator,
	language.NewGeneratorContext, bench.ParseTask, bench.Run, bench.Suite, summary.New,
	summary.NewWithoutClasses,
	summary.WriteTable,
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// samples returns a working value of each type that has methods or that a call needs to get anywhere.
func samples(ctx context.Context) []any {
	const input = "aaa"
	read := must(notation.Read([]byte(`S -> A A [1]; A -> "a" [0.5] | "a" "a" [0.5]`), notation.Options{}))
	g := read.Grammar
	lex := must(lexer.New(g))
	p := must(cyk.New(g, cyk.Options{}))
	forest := must(p.Parse(ctx, input))
	derived := must(forest.Tree(ctx))
	converted := must(cnf.Convert(ctx, g, cnf.Options{Steps: true}))
	automaton := must(pda.New(must(gnf.Convert(ctx, g, gnf.Options{})).Grammar, cyk.Options{}))
	return []any{
		input, []byte("S -> a"),
		g, new(grammar.Builder), &grammar.Error{}, &grammar.LimitError{}, must(g.Lookahead(ctx)),
		g.Shortest(func(grammar.Terminal) grammar.Length { return 1 }), grammar.NewRanges(grammar.Range{Hi: 'a'}),
		g.Start, g.Start.Symbol(), grammar.Terminal(0), g.Nonterminals[0], g.Terminals[0],
		g.Rules[0].Origin, g.Rules[0].Origin.Place, g.Mode(), g.Shape, &grammar.Markup{},
		grammar.Indent{Newline: "NEWLINE", Indent: "INDENT", Dedent: "DEDENT"},
		cyk.Score{}, read, notation.CFG, must(summary.New(ctx, read)), cyk.NewExplainer(g, cyk.Options{}),
		converted, converted.Steps[0], must(cnf.Binarize(ctx, g, cnf.BinaryOptions{})), steps.Text,
		steps.Style{Format: steps.LaTeX}, summary.LALR1,
		automaton, must(automaton.Run(ctx, input)), pda.State(0), pda.Text,
		automaton.Machine(), must(automaton.Machine().Run(ctx, input)),
		lex, new(lex.Scan(input)), lexer.Kind(1), make([]lexer.Kind, 1),
		lex.Alphabet(), must(dfa.FromGrammar(ctx, g, lex.Alphabet(), dfa.Options{})), dfa.NewNFA(),
		&dfa.SelfEmbeddingError{}, dfa.Text,
		must(p.Begin(ctx)), p, forest, must(forest.Count(ctx)), must(forest.Ambiguity(ctx)), must(p.Check(ctx, "b")).Rejection,
		must(cyk.NewTable(ctx, converted.Grammar, input, cyk.Options{})),
		cyk.TableStyle{Format: tree.Text, Steps: true},
		must(cyk.Pump(ctx, must(notation.Parse("S -> aS | a")), input, cyk.Options{})),
		derived, derived.Root(), tree.JSON, tree.Style{Format: tree.Lisp}, must(tree.ParsePath("//*")),
		must(language.NewGenerator(g, language.GeneratorOptions{})), &language.LengthError{},
		must(language.Distinguish(ctx, g, 2, language.DistinguishOptions{})),
		bench.Report{{}}, bench.Text,
		g.Rules[0], notation.Options{},
	}
}

// numbers are the types that number the members of a receiver. A zero receiver has no member 0, and to ask for one
// is the caller's fault, as with an empty slice.
var numbers = []reflect.Type{
	reflect.TypeFor[grammar.Nonterminal](), reflect.TypeFor[grammar.Terminal](), reflect.TypeFor[grammar.Symbol](),
	reflect.TypeFor[grammar.RuleID](), reflect.TypeFor[lexer.Kind](), reflect.TypeFor[[]lexer.Kind](),
	reflect.TypeFor[dfa.State](), reflect.TypeFor[dfa.Letter](), reflect.TypeFor[cnf.BinaryRule](),
}

type argument struct {
	label string
	value reflect.Value
}

// A call is a function, or a method with its receiver as the first parameter.
type call struct {
	name     string
	function reflect.Value
	isMethod bool
}

func calls(ctx context.Context) (all []call) {
	for _, f := range functions {
		function := reflect.ValueOf(f)
		all = append(all, call{name: path.Base(runtime.FuncForPC(function.Pointer()).Name()), function: function})
	}
	// An instance of a generic function does not know its name.
	all = append(all, call{name: "tree.Fold", function: reflect.ValueOf(tree.Fold[int])})
	for _, sample := range samples(ctx) {
		receiver := reflect.TypeOf(sample)
		for method := range receiver.Methods() {
			all = append(all, call{strings.TrimPrefix(receiver.String(), "*") + "." + method.Name, method.Func, true})
		}
	}
	return all
}

// choices returns what is tried for a parameter: a sample, and each way to be nil or zero.
func choices(ctx context.Context, t reflect.Type, samples []any) (all []argument) {
	switch t {
	case reflect.TypeFor[context.Context](): // which package context forbids to be nil
		return []argument{{"ctx", reflect.ValueOf(ctx)}}
	case reflect.TypeFor[io.Writer]():
		return []argument{{"w", reflect.ValueOf(io.Discard)}, {"nil", reflect.Zero(t)}}
	}
	if i := slices.IndexFunc(samples, func(sample any) bool { return reflect.TypeOf(sample) == t }); i >= 0 {
		all = append(all, argument{"sample", reflect.ValueOf(samples[i])})
	}
	switch t.Kind() {
	case reflect.Pointer:
		return append(all, argument{"&zero", reflect.New(t.Elem())}, argument{"nil", reflect.Zero(t)})
	case reflect.Slice:
		for _, element := range choices(ctx, t.Elem(), samples) {
			all = append(all, argument{"{" + element.label + "}", reflect.Append(reflect.Zero(t), element.value)})
		}
	}
	return append(all, argument{"zero", reflect.Zero(t)})
}

// argumentLists returns every combination of the choices for c's parameters.
func (c call) argumentLists(ctx context.Context) [][]argument {
	lists := [][]argument{nil}
	samples := samples(ctx)
	for parameter := range c.function.Type().Ins() {
		var longer [][]argument
		for _, list := range lists {
			for _, choice := range choices(ctx, parameter, samples) {
				longer = append(longer, append(slices.Clip(list), choice))
			}
		}
		lists = longer
	}
	return slices.DeleteFunc(lists, c.excused)
}

// excused reports whether a method that cannot return an error is called on nil, or for a member that is not there.
func (c call) excused(arguments []argument) bool {
	if !c.isMethod || arguments[0].label == "sample" || strings.Contains(c.function.Type().String(), "error") {
		return false
	}
	isNumber := func(a argument) bool { return slices.Contains(numbers, a.value.Type()) }
	return arguments[0].label == "nil" || slices.ContainsFunc(arguments[1:], isNumber)
}

// try makes the call, takes the first item of each iterator that it returns, and says how it panicked, if it did.
func (c call) try(arguments []argument) (failure string) {
	var labels []string
	var values []reflect.Value
	for _, a := range arguments {
		labels, values = append(labels, a.label), append(values, a.value)
	}
	defer func() {
		if cause := recover(); cause != nil {
			failure = fmt.Sprintf("%s(%s): %v", c.name, strings.Join(labels, ", "), cause)
		}
	}()
	invoke := c.function.Call
	if c.function.Type().IsVariadic() {
		invoke = c.function.CallSlice
	}
	for _, result := range invoke(values) {
		if result.Kind() == reflect.Func {
			stop := func([]reflect.Value) []reflect.Value { return []reflect.Value{reflect.ValueOf(false)} }
			result.Call([]reflect.Value{reflect.MakeFunc(result.Type().In(0), stop)})
		}
	}
	return ""
}

func TestNoCallPanicsOnNilOrZero(t *testing.T) {
	for _, c := range calls(t.Context()) {
		t.Run(c.name, func(t *testing.T) {
			// A search or a benchmark may have no end of its own.
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
			defer cancel()
			lists := c.argumentLists(ctx)
			require.NotEmpty(t, lists)
			for _, arguments := range lists {
				if failure := c.try(arguments); failure != "" {
					t.Error(failure)
				}
			}
		})
	}
}

func TestEveryExportedCallIsTried(t *testing.T) {
	tried := map[string]bool{}
	for _, c := range calls(t.Context()) {
		tried[c.name] = true
	}
	found := 0
	for _, pattern := range []string{"*/*.go", "*/*/*.go"} {
		paths, err := filepath.Glob(filepath.Join(testkit.Root(t), pattern))
		require.NoError(t, err)
		for _, path := range paths {
			for _, name := range exportedCalls(t, path) {
				assert.True(t, tried[name], "add %s to functions, or its receiver to samples", name)
				found++
			}
		}
	}
	assert.Greater(t, found, len(functions))
}

// exportedCalls lists what a file adds to the API, as "package.Function" and "package.Type.Method".
func exportedCalls(t *testing.T, path string) (names []string) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	require.NoError(t, err)
	inInternal := filepath.Base(filepath.Dir(filepath.Dir(path))) == "internal"
	if inInternal || strings.HasSuffix(path, "_test.go") || file.Name.Name == "main" {
		return nil
	}
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || !function.Name.IsExported() {
			continue
		}
		if function.Recv == nil {
			names = append(names, file.Name.Name+"."+function.Name.Name)
			continue
		}
		receiver := function.Recv.List[0].Type
		if pointer, ok := receiver.(*ast.StarExpr); ok {
			receiver = pointer.X
		}
		if name, ok := receiver.(*ast.Ident); ok && name.IsExported() {
			names = append(names, file.Name.Name+"."+name.Name+"."+function.Name.Name)
		}
	}
	return names
}
