package sparse

import "slices"

// A frameID is an index into a run's frames. A later column has a higher one.
type frameID int32

// A frame is what is kept of a finished column.
type frame struct {
	state   state
	origin  frameID // if it has just one
	pending setID   // found from here to the current column, and not yet used
	// groupsEnd is where its groups end. They start where those of the frame
	// before it end, and a frame with one origin has none.
	groupsEnd int32
}

// A group is a waiting set with those of its origins that lie in one block of
// 64 frames. A frame's groups are in ascending order of blocks.
type group struct {
	origins uint64 // bit i stands for frame base+i
	base    frameID
	wait    waitID
}

func (r *run) groupsOf(f frameID) []group {
	return r.groups[r.frames[f-1].groupsEnd:r.frames[f].groupsEnd]
}

// addFrame makes the frame of the column just filled, in the place after the
// highest one still in use. It seeds the next column there with the leaves of
// the next token, and reports whether that took a seed of its own.
//
// Two equal frames have the same future, so unless the table is wanted the new
// one is dropped if it equals the one below. Where blanks can go to either of two
// neighbours, a run of them then has a few origins and not one for each blank.
func (r *run) addFrame(leaves setID) bool {
	if r.forwards {
		r.forward()
	}
	top, seeds := r.waiting[0].origin, r.next
	if len(seeds) > 1 {
		top = max(top, seeds[1].frame)
	}
	if int(top)+1 == len(r.frames) && !r.growFrames() {
		return false
	}
	below := r.frames[top]
	added := frame{state: state(r.waiting[0].wait), origin: r.waiting[0].origin, groupsEnd: below.groupsEnd}
	if len(r.waiting) > 1 {
		if added = r.pack(below.groupsEnd); r.err != nil {
			return false
		}
	}
	r.frames[top+1] = added
	if r.log != nil {
		r.log.notes[top+1] = note{column: r.at}
	} else if added.state == below.state && added.origin == below.origin && top > 0 && slices.Equal(r.groupsOf(top+1), r.groupsOf(top)) {
		// No origin of top is top, so it is in use only for the first seed.
		seeds[1].set = r.union(seeds[1].set, leaves)
		return false
	}
	seeds[0] = seed{top + 1, leaves}
	return true
}

func (r *run) growFrames() bool {
	if !grow(r, &r.frames, len(r.frames)+1) || r.log != nil && !grow(r, &r.log.notes, cap(r.frames)) {
		return false
	}
	r.frames = r.frames[:cap(r.frames)]
	r.words = make([]uint64, len(r.frames)/64+1)
	if r.log != nil {
		r.log.notes = r.log.notes[:len(r.frames)]
	}
	return true
}

// pack writes the waiting entries as groups from start on, and returns their frame.
func (r *run) pack(start int32) frame {
	const recent = 4 // how many groups to search for an entry's waiting set
	r.groups = r.groups[:start]
	if !grow(r, &r.groups, int(start)+len(r.waiting)) {
		return frame{}
	}
	groups := r.groups[start:start]
	var predicted predictionID
entries:
	for _, e := range slices.Backward(r.waiting) {
		base, bit := e.origin&^63, uint64(1)<<(e.origin&63)
		for i := len(groups) - 1; i >= max(0, len(groups)-recent) && groups[i].base == base; i-- {
			if groups[i].wait == e.wait {
				groups[i].origins |= bit
				continue entries
			}
		}
		groups = append(groups, group{bit, base, e.wait})
		predicted = r.predict(predicted, e.wait)
	}
	r.groups = r.groups[:int(start)+len(groups)]
	r.work += groupWork * Work(len(r.waiting)+len(groups))
	return frame{state: ^state(predicted), groupsEnd: int32(len(r.groups))}
}
