package grammar

// Nullable reports, for each nonterminal, whether it derives the empty word.
func (g *Grammar) Nullable() []bool {
	return g.Deriving(func(Terminal) bool { return false })
}

// Generating reports, for each nonterminal, whether it derives any word. A class
// without characters is in no word.
func (g *Grammar) Generating() []bool {
	return g.Deriving(func(t Terminal) bool {
		return g.Terminals[t].Form != Class || len(g.Terminals[t].Ranges) > 0
	})
}

// Deriving reports, for each nonterminal, whether it derives a word of allowed
// terminals. It takes time linear in the size of the grammar.
func (g *Grammar) Deriving(allowed func(Terminal) bool) []bool {
	derives := make([]bool, len(g.Nonterminals))
	missing := make([]int32, len(g.Rules)) // symbols of the body not yet known to derive one
	uses := make([][]RuleID, len(g.Nonterminals))
	var ready []RuleID
	for i := range g.Rules {
		for _, s := range g.Rules[i].Body {
			if !s.IsTerminal() {
				uses[s] = append(uses[s], RuleID(i))
				missing[i]++
			} else if !allowed(s.Terminal()) {
				missing[i]++
			}
		}
		if missing[i] == 0 {
			ready = append(ready, RuleID(i))
		}
	}
	for next := 0; next < len(ready); next++ {
		head := g.Rules[ready[next]].Head
		if derives[head] {
			continue
		}
		derives[head] = true
		for _, r := range uses[head] {
			if missing[r]--; missing[r] == 0 {
				ready = append(ready, r)
			}
		}
	}
	return derives
}

// Reachable reports, for each nonterminal, whether it is in a sentential form.
func (g *Grammar) Reachable() []bool {
	byHead := g.RulesByHead()
	reached := make([]bool, len(g.Nonterminals))
	reached[g.Start] = true
	for queue := []Nonterminal{g.Start}; len(queue) > 0; queue = queue[1:] {
		for _, r := range byHead[queue[0]] {
			for _, s := range g.Rules[r].Body {
				if !s.IsTerminal() && !reached[s] {
					reached[s] = true
					queue = append(queue, s.Nonterminal())
				}
			}
		}
	}
	return reached
}
