package form

import (
	"slices"

	"github.com/cykit/cykit/lexer"
)

// Representatives picks one out of each set of kinds that are interchangeable in
// all the forms: the first in the order given. Two kinds are interchangeable if
// they stand in the same places, each told by its head, its side and its
// sibling. Putting one for the other then maps trees to trees one to one, so a
// search needs only the words of representatives.
func Representatives(kinds []lexer.Kind, forms ...*Form) map[lexer.Kind]bool {
	places := map[lexer.Kind][]int64{}
	numbers := map[Use]int64{}
	for i, f := range forms {
		uses := f.Uses()
		uses[f.Start] = append(uses[f.Start], Use{})
		for s, matched := range f.Kinds {
			if len(matched) == 0 {
				continue
			}
			for _, u := range uses[s] {
				if _, ok := numbers[u]; !ok {
					numbers[u] = int64(len(numbers))
				}
				for _, k := range matched {
					places[k] = append(places[k], numbers[u]*int64(len(forms))+int64(i))
				}
			}
		}
	}
	seen, picked := map[string]bool{}, map[lexer.Kind]bool{}
	for _, k := range kinds {
		slices.Sort(places[k])
		if name := key(places[k]); !seen[name] {
			seen[name], picked[k] = true, true
		}
	}
	return picked
}

// Alike reports whether two forms have the same rules, but for the names of
// their symbols, the order of their rules, and copies of symbols. They then have
// the same language.
//
// It colours the symbols of both by their kinds, and then splits the colours by
// the rules' children until none splits. A long chain splits one colour a round,
// so it gives up after a fixed amount of work.
func Alike(a, b *Form) bool {
	const maxWork = 1 << 20
	if a.Nullable != b.Nullable {
		return false
	}
	if a.Start == b.Start && slices.EqualFunc(a.Rules, b.Rules, slices.Equal) && slices.EqualFunc(a.Kinds, b.Kinds, slices.Equal) {
		return true
	}
	forms := [2]*Form{a, b}
	colours := [2][]int64{make([]int64, len(a.Rules)), make([]int64, len(b.Rules))}
	for work, count := 0, 0; work < maxWork; {
		palette := map[string]int64{}
		for i, f := range forms {
			colours[i] = f.recolour(colours[i], palette, &work)
		}
		if same := colours[0][a.Start] == colours[1][b.Start]; !same || len(palette) == count {
			return same
		}
		count = len(palette)
	}
	return false
}

func (f *Form) recolour(old []int64, palette map[string]int64, work *int) []int64 {
	colours := make([]int64, len(old))
	var traits []int64
	for s, rules := range f.Rules {
		traits = traits[:0]
		for _, r := range rules {
			traits = append(traits, old[r.Left]<<32|old[r.Right])
		}
		for _, k := range f.Kinds[s] {
			traits = append(traits, -int64(k))
		}
		*work += 1 + len(traits)
		slices.Sort(traits)
		name := key(append(slices.Compact(traits), old[s], int64(f.Shortest[s])))
		if _, ok := palette[name]; !ok {
			palette[name] = int64(len(palette))
		}
		colours[s] = palette[name]
	}
	return colours
}
