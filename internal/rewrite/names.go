package rewrite

import (
	"strconv"
	"strings"

	"github.com/cykit/cykit/grammar"
)

// names invents names that no symbol of the job has had. The texts of terminals
// count too, since some notations write them bare.
type names struct {
	taken map[string]bool
	last  map[string]int // the last number put after a stem
}

// Reserve keeps the job from inventing any name that g has.
func (j *Job) Reserve(g *grammar.Grammar) {
	for i := range g.Nonterminals {
		j.names.taken[g.Nonterminals[i].Name] = true
	}
	for i := range g.Terminals {
		j.names.taken[g.Terminals[i].Text] = true
	}
}

func (n *names) take(name string) bool {
	if n.taken[name] {
		return false
	}
	n.taken[name] = true
	return true
}

// Numbered returns the next free name of stem_1, stem_2...
func (j *Job) Numbered(stem string) string {
	for {
		j.names.last[stem]++
		if name := stem + "_" + strconv.Itoa(j.names.last[stem]); j.names.take(name) {
			return name
		}
	}
}

// Named returns name if it is free, and otherwise name with a number.
func (j *Job) Named(name string) string {
	if j.names.take(name) {
		return name
	}
	return j.Numbered(name)
}

// Primed returns name with up to three more primes, or else with a number.
func (j *Job) Primed(name string) string {
	for _, primes := range []string{"'", "''", "'''"} {
		if j.names.take(name + primes) {
			return name + primes
		}
	}
	return j.Numbered(strings.ReplaceAll(name, "'", ""))
}
