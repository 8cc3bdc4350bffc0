package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/grammar"
)

// unambiguous is the one form of --require that takes a search.
const unambiguous = "unambiguous"

// A ruleForm is any other, with what a row says of a grammar that has it, and of one that has not.
type ruleForm struct {
	form      language.Form
	has, lack string
}

var ruleForms = []ruleForm{
	{language.CNF, "in CNF", "not in CNF"},
	{language.GNF, "in GNF", "not in GNF"},
	{language.NoEmpty, "no empty rule", "an empty rule"},
	{language.NoUnit, "no unit rule", "a unit rule"},
	{language.NoUseless, "no useless rule", "a useless rule"},
	{language.NoLeftRecursion, "no left recursion", "left recursion"},
}

// takeRequire adds --require, which repeats and takes a list.
func (c *equivCall) takeRequire() {
	var choices []string
	for _, f := range ruleForms {
		choices = append(choices, string(f.form))
	}
	choices = append(choices, unambiguous)
	parse := func(list string) ([]string, bool) {
		forms := c.require
		for form := range strings.SplitSeq(list, ",") {
			if !slices.Contains(choices, form) {
				return nil, false
			}
			if !slices.Contains(forms, form) {
				forms = append(forms, form)
			}
		}
		return forms, true
	}
	show := func(forms []string) string { return strings.Join(forms, ",") }
	c.cmd.Flags().Var(parsed[[]string]{&c.require, parse, show, listWithOr(choices)}, "require",
		"also check that each grammar has the `FORM`, and repeat for more: "+listWithOr(choices))
	_ = c.cmd.RegisterFlagCompletionFunc("require", cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// A formCheck is the result of one --require.
type formCheck struct {
	Form    string       `json:"form"`
	InForm  bool         `json:"in_form"`
	BadRule present.Rule `json:"bad_rule,omitzero"`
	findingJSON

	verdict  string
	coverage language.Coverage // of a search
}

// checkForms takes the report on the grammar's ambiguity, if that is required.
func (c *equivCall) checkForms(g *grammar.Grammar, report *language.AmbiguityReport) ([]formCheck, error) {
	var checks []formCheck
	for _, name := range c.require {
		if name == unambiguous {
			if report.Err != nil {
				return nil, report.Err
			}
			checks = append(checks, ambiguityCheck(g, report))
			continue
		}
		check, err := ruleCheck(g, language.Form(name))
		if err != nil {
			return nil, err
		}
		checks = append(checks, check)
	}
	return checks, nil
}

func ruleCheck(g *grammar.Grammar, form language.Form) (formCheck, error) {
	bad, err := language.CheckForm(g, form)
	words := ruleForms[slices.IndexFunc(ruleForms, func(f ruleForm) bool { return f.form == form })]
	check := formCheck{Form: string(form), InForm: bad == grammar.NoRule, verdict: words.has}
	if !check.InForm {
		check.BadRule = present.NewRule(g, bad)
		if form != language.CNF && form != language.GNF { // scripts know the text that those two have
			check.BadRule.Text = g.FormatWritten(bad)
		}
		check.verdict = words.lack + ": " + check.BadRule.String()
	}
	return check, err
}

func ambiguityCheck(g *grammar.Grammar, report *language.AmbiguityReport) formCheck {
	check := formCheck{
		Form: unambiguous, InForm: report.Ambiguity == nil,
		findingJSON: newFindingJSON(witnessOf(report), report.Coverage, report.Proof),
		verdict:     present.Ambiguity(report), coverage: report.Coverage,
	}
	if !check.InForm {
		check.BadRule = present.NewRule(g, report.Ambiguity.Fork.Rules[0])
	}
	return check
}
