package grammar

import (
	"encoding/binary"
	"slices"
	"strconv"
)

// A Builder makes a [Grammar] one rule at a time. It gives equal symbols the
// same number and keeps a repeated rule once. The zero Builder is ready to use.
type Builder struct {
	g            Grammar
	nonterminals map[string]Nonterminal
	terminals    map[terminalKey]Terminal
	rules        map[string]RuleID
	suffixes     map[string]int // the last number that Helper put after a name
	key          []byte
}

type terminalKey struct {
	form       TerminalForm
	name       string
	ignoreCase bool
}

// Grow makes room for so many more nonterminals and rules, which saves time and
// memory in a large grammar. It panics if a number is negative.
func (b *Builder) Grow(nonterminals, rules int) {
	b.g.Nonterminals = slices.Grow(b.g.Nonterminals, nonterminals)
	b.g.Rules = slices.Grow(b.g.Rules, rules)
	if b.nonterminals == nil {
		b.nonterminals = make(map[string]Nonterminal, nonterminals)
	}
	if b.rules == nil {
		b.rules = make(map[string]RuleID, rules)
	}
}

// Nonterminal returns the nonterminal with the given name, and adds it if it
// is new.
func (b *Builder) Nonterminal(name string) Nonterminal {
	return b.NonterminalAt(name, Place{})
}

// NonterminalAt is [Builder.Nonterminal] for a name read at a known place.
func (b *Builder) NonterminalAt(name string, place Place) Nonterminal {
	if n, ok := b.nonterminals[name]; ok {
		return n
	}
	return b.add(NonterminalInfo{Name: name, Origin: Origin{Rule: NoRule, Place: place}})
}

// Helper adds a new nonterminal. If its name is taken, a number is put after
// it, so add the user's own names first.
func (b *Builder) Helper(info NonterminalInfo) Nonterminal {
	for base := info.Name; ; {
		if _, taken := b.nonterminals[info.Name]; !taken {
			return b.add(info)
		}
		if b.suffixes == nil {
			b.suffixes = map[string]int{}
		}
		b.suffixes[base]++
		info.Name = base + "_" + strconv.Itoa(b.suffixes[base])
	}
}

func (b *Builder) add(info NonterminalInfo) Nonterminal {
	if b.nonterminals == nil {
		b.nonterminals = map[string]Nonterminal{}
	}
	n := Nonterminal(len(b.g.Nonterminals))
	b.nonterminals[info.Name] = n
	b.g.Nonterminals = append(b.g.Nonterminals, info)
	return n
}

// Literal returns the terminal that matches exactly text.
func (b *Builder) Literal(text string) Terminal {
	return b.Terminal(TerminalInfo{Text: text})
}

// Terminal returns the terminal that info describes, and adds it to the
// alphabet if it is new. Patterns are told apart by name.
func (b *Builder) Terminal(info TerminalInfo) Terminal {
	key := terminalKey{info.Form, info.Name(), info.IgnoreCase}
	t, ok := b.terminals[key]
	if !ok {
		if b.terminals == nil {
			b.terminals = map[terminalKey]Terminal{}
		}
		t = Terminal(len(b.g.Terminals))
		b.terminals[key] = t
		b.g.Terminals = append(b.g.Terminals, info)
	}
	return t
}

// Rule adds head -> body as the next rule that the user wrote.
func (b *Builder) Rule(head Nonterminal, body ...Symbol) RuleID {
	id, _ := b.Add(Rule{Head: head, Body: body, Weight: 1, Origin: Origin{Rule: RuleID(len(b.g.Rules))}})
	return id
}

// Add adds r as it is and keeps its body. If a rule with the same head and body
// is there already, Add returns that one and false.
func (b *Builder) Add(r Rule) (id RuleID, added bool) {
	b.key = binary.AppendUvarint(b.key[:0], uint64(r.Head))
	for _, s := range r.Body {
		b.key = binary.AppendVarint(b.key, int64(s))
	}
	if id, ok := b.rules[string(b.key)]; ok {
		return id, false
	}
	if b.rules == nil {
		b.rules = map[string]RuleID{}
	}
	id = RuleID(len(b.g.Rules))
	b.rules[string(b.key)] = id
	b.g.Rules = append(b.g.Rules, r)
	return id, true
}

// Grammar returns the grammar built so far, with the given start symbol.
func (b *Builder) Grammar(start Nonterminal) *Grammar {
	g := b.g.Clone()
	g.Start = start
	return g
}
