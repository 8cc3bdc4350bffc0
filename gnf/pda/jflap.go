package pda

// JFLAP reads plain text and has one character for each stack symbol, with Z at
// the bottom. Longer names get letters, which the label of q1 explains.

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/internal/casing"
	"github.com/cykit/cykit/internal/jff"
)

const (
	// maxTexts is the most texts that one terminal is spelled out into: every byte,
	// or a word of eight letters in either case.
	maxTexts = 256
	// maxMoves makes a file of about 100 MB, far more than JFLAP can open.
	maxMoves = 1_000_000
)

func (a *Automaton) writeJFLAP(w io.Writer) error {
	letters, legend, err := a.stackLetters()
	if err != nil {
		return err
	}
	file := &jff.Automaton{Type: jff.Pushdown, States: []jff.State{{}, {Label: legend}, {Final: true}}}
	texts := map[grammar.Terminal][]string{Nothing: {""}}
	mode := a.grammar.Mode()
	for _, t := range a.transitions {
		if _, ok := texts[t.Read]; !ok {
			if texts[t.Read], err = a.textsOf(t.Read, mode); err != nil {
				return err
			}
		}
		if len(file.Transitions)+len(texts[t.Read]) > maxMoves {
			return &grammar.LimitError{Limit: grammar.OutputLimit, Message: "a JFLAP file is limited to 1,000,000 transitions"}
		}
		move := jff.Transition{From: jff.StateID(t.From), To: jff.StateID(t.To), Pop: letters.top(t.Pop), Push: letters.join(t.Push, "")}
		for _, move.Read = range texts[t.Read] {
			file.Transitions = append(file.Transitions, move)
		}
	}
	return jff.Write(w, file)
}

// spareLetters are Latin, Cyrillic and Han: single UTF-16 units that fonts have.
var spareLetters = grammar.Ranges{{Lo: 'A', Hi: 'Y'}, {Lo: 'a', Hi: 'z'}, {Lo: 'А', Hi: 'я'}, {Lo: 0x4E00, Hi: 0x9FA5}}

func (a *Automaton) stackLetters() (letters spelling, legend string, err error) {
	names := a.grammar.Nonterminals
	letters.stack = append([]string{"Z"}, make([]string, len(names))...)
	taken := map[rune]bool{}
	for n := range names {
		if c, size := utf8.DecodeRuneInString(names[n].Name); size == len(names[n].Name) && spareLetters.Contains(c) {
			letters.stack[n+1], taken[c] = names[n].Name, true
		}
	}
	free := slices.DeleteFunc(members(spareLetters), func(c rune) bool { return taken[c] })
	var renamed []string
	for n := range names {
		if letters.stack[n+1] != "" {
			continue
		}
		if len(free) == 0 {
			return letters, "", &grammar.Error{Message: fmt.Sprintf("JFLAP has too few letters for %d stack symbols", len(names))}
		}
		letters.stack[n+1], free = string(free[0]), free[1:]
		renamed = append(renamed, letters.stack[n+1]+" = "+a.plain().top(grammar.Nonterminal(n)))
	}
	return letters, strings.Join(renamed, ", "), nil
}

func members(set grammar.Ranges) []rune {
	var all []rune
	for _, r := range set {
		for c := r.Lo; c <= r.Hi; c++ {
			all = append(all, c)
		}
	}
	return all
}

// textsOf lists what a terminal matches.
func (a *Automaton) textsOf(t grammar.Terminal, mode grammar.TokenMode) ([]string, error) {
	info := a.grammar.Terminals[t]
	refuse := func(cause string) ([]string, error) {
		return nil, &grammar.Error{Message: "JFLAP cannot read " + a.plain().read(t) + ": " + cause}
	}
	var choices [][]rune // for each character
	switch {
	case info.Form == grammar.Pattern && mode != grammar.Words:
		return refuse("it has no patterns; in the words token mode a pattern stands for its name")
	case info.Form == grammar.Class && mode == grammar.Bytes:
		choices = append(choices, members(info.Ranges.Minus(grammar.Ranges{{Lo: 0x100, Hi: unicode.MaxRune}})))
	case info.Form == grammar.Class:
		choices = append(choices, members(info.Ranges))
	case !info.IgnoreCase:
		return []string{info.Text}, nil
	default:
		for _, c := range info.Text {
			choices = append(choices, casing.Cases(c, true))
		}
	}
	texts := []string{""}
	for _, choice := range choices {
		if len(texts)*len(choice) > maxTexts {
			return refuse(fmt.Sprintf("it needs a transition for each text that matches, and there are more than %d", maxTexts))
		}
		var longer []string
		for _, text := range texts {
			for _, c := range choice {
				longer = append(longer, text+string(c))
			}
		}
		texts = longer
	}
	return texts, nil
}
