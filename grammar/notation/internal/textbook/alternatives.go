package textbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

func (r *reader) cutAlternatives() error {
	r.dropRuleNumbers()
	r.dropTerminators()
	hasBars := slices.ContainsFunc(r.definitions, func(d definition) bool { return strings.Contains(r.body(&d).text, "|") })
	slashes := !hasBars && r.slashesSeparate()
	hasAnd := strings.Contains(r.text, "&&")
	for i := range r.definitions {
		d := &r.definitions[i]
		for _, part := range r.splitAtBars(r.body(d), hasAnd) {
			for _, part := range r.splitAtOtherMarks(part, slashes, hasBars) {
				d.alternatives = append(d.alternatives, alternative{part.trim(), 1})
			}
		}
	}
	if err := r.readWeights(); err != nil {
		return err
	}
	for i := range r.definitions {
		if err := r.fillRanges(&r.definitions[i]); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) body(d *definition) span { return span{r.text[d.from:d.to], d.from}.trim() }

// dropRuleNumbers drops numbers such as (1) at the ends of the lines, if a wide
// gap sets them off or every definition has the next one.
func (r *reader) dropRuleNumbers() {
	number := func(d *definition) (rest span, wide, ok bool) {
		body := r.body(d)
		text := strings.TrimRightFunc(strings.TrimSuffix(body.text, ")"), typed.IsDigit)
		rest = body.upTo(max(0, len(text)-1)).trim()
		ok = strings.HasSuffix(body.text, ")") && len(text) < len(body.text)-1 && strings.HasSuffix(text, "(") &&
			rest.text != "" && rest.end() < body.at+len(text)-1 && !strings.HasSuffix(rest.text, "|")
		return rest, ok && (body.at+len(text)-rest.end() > 2 || r.text[rest.end()] == '\t'), ok
	}
	all := len(r.definitions) > 1 && !slices.ContainsFunc(r.definitions, func(d definition) bool { _, _, ok := number(&d); return !ok })
	for i := range r.definitions {
		d := &r.definitions[i]
		if rest, wide, _ := number(d); all || wide {
			if !all {
				r.warn(rest.end(), "a number in brackets after a wide gap was read as the number of the rule")
			}
			d.to = rest.end()
		}
	}
}

// dropTerminators drops a semicolon, full stop or comma that ends the
// definitions. It is a terminal unless all of them have it.
func (r *reader) dropTerminators() {
	n := len(r.definitions)
	if n == 0 {
		return
	}
	ending := func(i int) string {
		text := r.body(&r.definitions[i]).text
		if last := text[max(0, len(text)-1):]; last != "" && strings.Contains(";.,", last) && !strings.HasSuffix(text, "..") {
			return last
		}
		return ""
	}
	mark, last := ending(0), ending(n-1)
	listed := mark != "" && (last == mark || last == "." || last == "" && (mark == "," || n > 2))
	sure := false
	for i := range n {
		listed = listed && (i == n-1 || ending(i) == mark)
		sure = sure || ending(i) != "" && endsInEpsilon(r.body(&r.definitions[i]).text)
	}
	final := r.body(&r.definitions[n-1])
	endsSentence := last == "." && len(final.text) > 1 && !strings.ContainsAny(final.text[len(final.text)-2:], " |") && strings.Count(r.text[r.definitions[0].from:final.end()], ".") == 1
	for i := range n {
		d := &r.definitions[i]
		body, mark := r.body(d), ending(i)
		switch {
		case mark == "":
			continue
		case endsInEpsilon(body.text), strings.Contains(r.separators, mark), listed && (sure || n > 2 && last != ""), i == n-1 && mark == "." && r.separators != "":
		case listed && !strings.HasSuffix(strings.TrimRight(body.text[:len(body.text)-1], " "), "|"), listed && n > 1, endsSentence && i == n-1:
			r.warn(body.end()-1, "%q was read as the end of the rule; %%terminals %q makes it a terminal", mark, mark)
		default:
			continue
		}
		d.to = body.end() - 1
	}
}

func endsInEpsilon(body string) bool {
	body = strings.TrimRight(body[:len(body)-1], " \t\n")
	return typed.IsEpsilon(body[strings.LastIndexAny(body, " |/\t")+1:]) && !strings.HasSuffix(body, "λ") || strings.HasSuffix(body, "| λ")
}

func (r *reader) splitAtBars(body span, hasAnd bool) []span {
	var parts []span
	spaced := strings.Contains(body.text, " | ")
	hasSingle := strings.Count(body.text, "|") > 2*strings.Count(body.text, "||")
	start := 0
	for i := 0; i < len(body.text); i++ {
		if c := body.text[i]; c != '|' && c != lineBar {
			continue
		}
		before, after := body.text[start:i], body.text[i+1:]
		if body.text[i] == '|' && strings.HasPrefix(after, "|") {
			if r.isOrOperator(strings.TrimRight(before, " "), strings.TrimLeft(after[1:], " "), body.at+i, hasAnd || hasSingle && spaced) {
				i++
				continue
			}
			parts, start = append(parts, body.upTo(i).from(start)), i+2
			i++
			continue
		}
		if left := strings.TrimSpace(before[max(0, len(before)-longestHead):]); spaced && body.text[i] == '|' && strings.HasSuffix(before, left) && r.lookup(left) != nil &&
			strings.HasPrefix(after, left) && (len(after) == len(left) || after[len(left)] == ' ') {
			r.warn(body.at+i, "the bar in %s|%s was read as a terminal; write \\| to say so", left, left)
			continue
		}
		parts, start = append(parts, body.upTo(i).from(start)), i+1
	}
	return append(parts, body.from(start))
}

// isOrOperator decides whether || is a terminal or parts two alternatives.
func (r *reader) isOrOperator(before, after string, at int, likely bool) bool {
	if likely || r.declared["||"] != nil {
		return true
	}
	left := before[strings.LastIndexByte(before, ' ')+1:]
	if r.lookup(left) != nil && r.lookup(after[:headLength(after[:min(len(after), longestHead)])]) != nil {
		r.warn(at, "|| was read as a terminal; one bar parts alternatives")
		return true
	}
	r.warn(at, `|| was read as one bar between alternatives; %%terminals "||" makes it a terminal`)
	return false
}

// slashesSeparate decides, for a text without bars, whether / parts
// alternatives. It does not if that would give a rule A -> A, one alternative
// twice, an empty one, or one with half of a pair of brackets.
func (r *reader) slashesSeparate() bool {
	first, sure, divides := -1, false, false
	for i := range r.definitions {
		body := r.body(&r.definitions[i])
		slash := strings.IndexByte(body.text, '/')
		if slash < 0 {
			continue
		}
		if first < 0 {
			first = body.at + slash
		}
		previous := ""
		for part := range strings.SplitSeq(body.text, "/") {
			part = strings.TrimSpace(part)
			sure = sure || typed.IsEpsilon(part)
			divides = divides || part == "" || part == previous || part == r.definitions[i].head.text || strings.HasSuffix(part, "<") ||
				strings.Count(part, "(") != strings.Count(part, ")") && len(part) > 1
			previous = part
		}
	}
	if first < 0 || divides || r.declared["/"] != nil || r.hasSlashedHead() {
		return false
	}
	if !sure {
		r.warn(first, `/ was read as a bar between alternatives; %%terminals "/" makes it a terminal`)
	}
	return true
}

func (r *reader) hasSlashedHead() bool {
	return slices.ContainsFunc(r.definitions, func(d definition) bool { return strings.Contains(d.head.text, "/") })
}

// splitAtOtherMarks cuts an alternative at slashes, commas, plus signs or "or"
// if that sets an ε free, which no terminal would stand next to.
func (r *reader) splitAtOtherMarks(text span, slashes, hasBars bool) []span {
	if slashes {
		return splitAt(text, "/")
	}
	if strings.ContainsAny(text.text, "ελ") || strings.Contains(text.text, "eps") {
		for _, mark := range []string{"/", ",", " or ", "+"} {
			parts := splitAt(text, mark)
			if len(parts) > 1 && slices.ContainsFunc(parts, func(p span) bool { return typed.IsEpsilon(p.trim().text) }) {
				if mark != "/" {
					r.warn(parts[0].end(), "%q was read as a bar between alternatives, since ε stands next to it", strings.TrimSpace(mark))
				}
				return parts
			}
		}
	}
	if !hasBars && strings.Contains(text.text, ",") && !strings.ContainsFunc(text.text, func(c rune) bool { return !unicode.IsLower(c) && !typed.IsDigit(c) && c != ',' && c != ' ' }) {
		if parts := splitAt(text, ","); !slices.ContainsFunc(parts, func(p span) bool { return p.trim().text == "" || r.lookup(p.trim().text) != nil }) {
			r.warn(parts[0].end(), "the comma was read as a terminal; a bar parts alternatives")
		}
	}
	return []span{text}
}

func splitAt(text span, mark string) []span {
	var parts []span
	for part := range strings.SplitSeq(text.text, mark) {
		parts = append(parts, span{part, text.at})
		text.at += len(part) + len(mark)
	}
	return parts
}

// readWeights takes [0.4], (0.4) or 0.4 from the end of every alternative, if
// every one has a number there and one of those is a fraction.
func (r *reader) readWeights() error {
	var missing *alternative
	fractions, bracketed := 0, false
	for _, d := range r.definitions {
		for i, a := range d.alternatives {
			_, number, ok := cutWeight(a.span)
			if !ok && missing == nil {
				missing = &d.alternatives[i]
			}
			if ok && strings.Contains(number, ".") {
				fractions++
				bracketed = bracketed || strings.HasSuffix(a.text, "]")
			}
		}
	}
	if missing != nil && bracketed && fractions > 1 {
		return r.errorf(missing.at, "this alternative has no weight, but others have: give all of them one, or none")
	}
	if missing != nil || fractions == 0 {
		return nil
	}
	r.file.Weighted = true
	for _, d := range r.definitions {
		for i, a := range d.alternatives {
			rest, number, _ := cutWeight(a.span)
			weight, _ := typed.Weight(number)
			d.alternatives[i] = alternative{rest, weight}
		}
	}
	return nil
}

func cutWeight(a span) (rest span, number string, ok bool) {
	opener, end := " \t", len(a.text)
	switch typed.Last(a.text) {
	case ']':
		opener, end = "[", end-1
	case ')':
		opener, end = "(", end-1
	}
	i := strings.LastIndexAny(a.text, opener)
	if i < 0 {
		return a, "", false
	}
	_, ok = typed.Weight(a.text[i+1 : end])
	return a.upTo(i).trim(), a.text[i+1 : end], ok
}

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
