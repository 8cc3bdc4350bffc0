package textbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

// fillRanges writes out 0 | 1 | ... | 9, and alternatives such as 0..9 and [a-z].
func (r *reader) fillRanges(d *definition) error {
	if !slices.ContainsFunc(d.alternatives, func(a alternative) bool { return isDots(a.text) || rangeMembers(a.text) != "" }) {
		return nil
	}
	var filled []alternative
	for i, a := range d.alternatives {
		members := rangeMembers(a.text)
		switch last := len(d.alternatives) - 1; {
		case r.declared[a.text] != nil:
			members = ""
		case members != "" && len(a.text) == len("0-9"):
			r.warn(a.at, "%s was read as a range of characters; put blanks between three terminals", a.text)
		case !isDots(a.text) || i == 0:
		case i == last:
			r.warn(a.at, "the dots were left out, since nothing says what they stand for")
			continue
		default:
			ends := between(d.alternatives[i-1].text, d.alternatives[i+1].text)
			if ends == "" {
				return r.errorf(a.at, "dots can stand only between two digits or two letters in order, as in 0 | ... | 9")
			}
			if members = ends[1 : len(ends)-1]; members == "" {
				continue
			}
			if r.compact && unicode.IsUpper(rune(ends[0])) && r.lookup(ends[len(ends)-1:]) == nil {
				for j := len(filled) - 1; j >= 0 && len(filled[j].text) == 1 && unicode.IsUpper(rune(filled[j].text[0])); j-- {
					filled[j].text = r.shields.add(filled[j].text)
				}
				d.alternatives[i+1].text = r.shields.add(ends[len(ends)-1:])
			}
		}
		if members == "" {
			filled = append(filled, d.alternatives[i])
		}
		r.ruleCount += len(members)
		if err := typed.CheckRuleCount(r.file, r.ruleCount, r.source(a.at)); err != nil {
			return err
		}
		for _, c := range members {
			filled = append(filled, alternative{span{r.shields.add(string(c)), a.at}, a.weight})
		}
	}
	d.alternatives = filled
	return nil
}

func isDots(text string) bool { return len(text) > 1 && strings.Trim(text, ". ") == "" }

// between returns the digits or letters from one to another, or "".
func between(from, to string) string {
	for _, run := range []string{"0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"} {
		if i, j := strings.Index(run, from), strings.Index(run, to); len(from) == 1 && len(to) == 1 && 0 <= i && i < j {
			return run[i : j+1]
		}
	}
	return ""
}

// rangeMembers returns the characters of an alternative that is a range, or "".
func rangeMembers(text string) string {
	const longest = len("[a-zA-Z0-9_$]")
	if len(text) < len("0-9") || len(text) > longest || !strings.ContainsAny(text, "-.") || utf8.RuneCountInString(text) < len(text) {
		return ""
	}
	if isAmong(text, " 0-9 1-9 0-7 a-z A-Z a-f ") {
		return between(text[:1], text[2:])
	}
	if isDots(text[1:len(text)-1]) && strings.Contains(text, "..") {
		return between(text[:1], text[len(text)-1:])
	}
	if text[0] != '[' || text[len(text)-1] != ']' || strings.Contains(text, " ") {
		return ""
	}
	members, wide := "", false
	for inside := text[1 : len(text)-1]; inside != ""; {
		if len(inside) < 3 || inside[1] != '-' {
			members, inside = members+inside[:1], inside[1:]
			continue
		}
		run := between(inside[:1], inside[2:3])
		wide = wide || len(run) > 5 && !strings.Contains("BCDEST", inside[:1])
		members, inside = members+run, inside[3:]
	}
	if !wide {
		return ""
	}
	return members
}
