package sparse

import (
	"github.com/cykit/cykit/cyk/internal/engine"
	"github.com/cykit/cykit/lexer"
)

// sprint reads tokens for as long as there is one seed and each move has one
// effect, which is what an LR parser does. It returns how many it took. It
// makes no calls, so that its variables stay in registers, and leaves to step
// any move that is not yet known.
func (r *run) sprint(tokens []lexer.Kind) int {
	if r.log != nil {
		return r.sprintLogged(tokens)
	}
	frames, moves := r.frames, &r.moves
	current := r.seeds[r.firstSeed]
	taken := 0
tokens:
	for ; taken < len(tokens); taken++ {
		next, at, found := tokens[taken], current.frame, current.set
		for {
			f := &frames[at]
			m := &moves.find(moveKey(f.state, found, next)).value
			switch {
			case m.action == reduce:
				at, found = f.origin, m.reduced
				continue
			case m.action == extend:
				current = seed{at, m.seed}
			case m.action == push && int(at)+1 < len(frames):
				frames[at+1] = frame{state: state(m.wait), origin: at, groupsEnd: f.groupsEnd}
				current = seed{at + 1, r.leafSets[next]}
			default:
				break tokens
			}
			break
		}
	}
	r.seeds[r.firstSeed] = current
	r.at += engine.Pos(taken)
	return taken
}

// sprintLogged is sprint that also enters each cell in the log.
func (r *run) sprintLogged(tokens []lexer.Kind) int {
	frames, moves, log := r.frames, &r.moves, r.log
	cells, count := log.cells[:cap(log.cells)], cellID(len(log.cells))
	current, column := r.seeds[r.firstSeed], r.at
tokens:
	for _, next := range tokens {
		at, found, source := current.frame, current.set, count
		for id := count; int(id) < len(cells); id++ {
			f := &frames[at]
			m := &moves.find(moveKey(f.state, found, next)).value
			cells[id] = cell{start: log.notes[at].column, set: m.closed, source: source}
			switch {
			case m.action == reduce:
				at, found, source = f.origin, m.reduced, id
				continue
			case m.action == extend:
				current = seed{at, m.seed}
			case m.action == push && int(at)+1 < len(frames):
				frames[at+1] = frame{state: state(m.wait), origin: at, groupsEnd: f.groupsEnd}
				log.notes[at+1] = note{column: column}
				current = seed{at + 1, r.leafSets[next]}
			default:
				break tokens
			}
			count = id + 1
			column++
			log.columns[column] = count
			continue tokens
		}
		break
	}
	taken := column - r.at
	r.seeds[r.firstSeed], r.at, log.cells = current, column, cells[:count]
	return int(taken)
}
