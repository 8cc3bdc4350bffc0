package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cykit/cykit/cmd/internal/present"
	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/cyk/tree"
	"github.com/cykit/cykit/internal/escape"
)

var equivColumns = []string{"source", "differs", "text", "length", "in_reference", "shortest", "checked_length", "unit",
	"in_form", "bad_rule", "tree", "error", "proof", "converse_text", "failed_forms"}

// An equivRow is one grammar and what was found about it.
type equivRow struct {
	call *equivCall
	name string
	language.Comparison
	forms []formCheck // one for each of --require
}

func (r *equivRow) verdict() (string, colour) {
	sides := present.Sides{Reference: "the reference", Other: "this grammar"}
	parts := []string{present.Comparison(&r.Comparison, sides, r.call.dropEmpty)}
	for _, form := range r.forms {
		parts = append(parts, form.verdict)
	}
	if r.Difference != nil || len(r.failedForms()) > 0 {
		return strings.Join(parts, "; "), red
	}
	return strings.Join(parts, "; "), green
}

func (r *equivRow) writeTrees() error {
	for _, c := range present.Differences(&r.Comparison) {
		if err := tree.Write(r.call.out, c.Difference.Tree, tree.Text); err != nil {
			return err
		}
	}
	return nil
}

// comparisonMembers puts the tree in by itself, since encoding/json refuses deep ones.
func comparisonMembers(c *language.Comparison) string {
	d := c.Difference
	if d == nil {
		return `"differs":false,` + findingMembers(nil, c.Coverage, c.Proof)
	}
	members := fmt.Sprintf(`"differs":true,%s,"in_reference":%t,"tree":%s`,
		findingMembers(&d.Witness, c.Coverage, c.Proof), d.InReference, d.Tree.AppendJSON(nil))
	if c.Converse != nil {
		members += `,"converse":{` + comparisonMembers(c.Converse) + "}"
	}
	return members
}

func (r *equivRow) jsonMembers() string {
	rest := struct {
		Unit    language.Unit `json:"unit"`
		Form    string        `json:"form,omitzero"`
		InForm  *bool         `json:"in_form,omitzero"`
		BadRule present.Rule  `json:"bad_rule,omitzero"`
		Forms   []formCheck   `json:"forms,omitzero"`
	}{Unit: r.Unit, Form: strings.Join(r.call.require, ","), BadRule: r.firstBadRule(), Forms: r.forms}
	if r.forms != nil {
		rest.InForm = new(len(r.failedForms()) == 0)
	}
	return comparisonMembers(&r.Comparison) + "," + escape.JSONMembers(rest)
}

func (r *equivRow) failedForms() (names []string) {
	for _, form := range r.forms {
		if !form.InForm {
			names = append(names, form.Form)
		}
	}
	return names
}

// firstBadRule returns the zero rule if no form has one.
func (r *equivRow) firstBadRule() present.Rule {
	i := slices.IndexFunc(r.forms, func(form formCheck) bool { return !form.InForm })
	if i < 0 {
		return present.Rule{}
	}
	return r.forms[i].BadRule
}

func (r *equivRow) cells() map[string]string {
	cells := findingCells(nil, r.Coverage, r.Proof)
	if d := r.Difference; d != nil {
		cells = findingCells(&d.Witness, r.Coverage, r.Proof)
		cells["tree"], cells["in_reference"] = d.Tree.String(), strconv.FormatBool(d.InReference)
	}
	if r.Converse != nil && r.Converse.Difference != nil {
		cells["converse_text"] = asSpreadsheetText(r.Converse.Difference.Text)
	}
	cells["differs"], cells["unit"] = strconv.FormatBool(r.Difference != nil), string(r.Unit)
	if r.forms != nil {
		cells["in_form"], cells["bad_rule"] = strconv.FormatBool(len(r.failedForms()) == 0), r.firstBadRule().String()
		cells["failed_forms"] = strings.Join(r.failedForms(), " ")
	}
	return cells
}

func (r *equivRow) status() exitStatus {
	status := r.call.searchStatus(r.name, r.Coverage, r.Difference != nil)
	for _, form := range r.forms {
		status = status.worse(r.call.searchStatus(r.name+": "+form.Form, form.coverage, !form.InForm))
	}
	return status
}
