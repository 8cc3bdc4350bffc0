package answer

import (
	"context"
	"strconv"
	"unicode/utf8"

	"github.com/cykit/cykit/cyk/language"
	"github.com/cykit/cykit/internal/escape"
	"github.com/cykit/cykit/internal/handout"
)

const (
	listedWords = 100
	drawnWords  = 20
)

// Words are some of a language.
type Words struct {
	Words []Word `json:"words"`
	More  bool   `json:"more"` // whether a listing was cut off
}

// A Word has its text, unless that is not UTF-8 and so can be no input on the page.
type Word struct {
	Text   *string `json:"text"`
	Shown  string  `json:"shown"` // with escapes; empty for the empty word
	Length int     `json:"length"`
}

// words lists the shortest words that have at least the length, or draws some of the nearest length.
func (j *job) words(ctx context.Context) error {
	opts := language.GeneratorOptions{MaxMemory: maxMemory, SingleLine: true}
	generator, err := language.NewGeneratorContext(ctx, j.grammar(), opts)
	if err != nil {
		return err
	}
	length := max(j.Length, 0)
	words, most := generator.Words(ctx, length, language.Unbounded), listedWords
	if j.Random {
		length, err = generator.Nearest(ctx, length)
		if err != nil {
			return err
		}
		words, most = generator.Random(ctx, length, j.Seed), drawnWords
		j.command("generate", "--random", strconv.Itoa(most), "--length", strconv.Itoa(length),
			"--seed", strconv.FormatUint(j.Seed, 10))
	} else {
		j.command("generate", "--max", strconv.Itoa(most), "--min-length", strconv.Itoa(length))
	}
	shown := &Words{Words: []Word{}}
	var rows []handout.Row
	for word, err := range words {
		if err != nil {
			return err
		}
		if len(shown.Words) == most {
			shown.More = !j.Random
			break
		}
		shown.Words = append(shown.Words, newWord(word))
		text := handout.Typed(word.Text)
		if word.Text == "" {
			text = handout.Plain("ε")
		}
		rows = append(rows, handout.Row{handout.Plain(strconv.Itoa(word.Length)), text})
	}
	j.answer.Words = shown
	j.writers = asHandout(func(h *handout.Handout) { h.Table(1, handout.PlainRow("length", "word"), rows) })
	return nil
}

func newWord(word language.Word) Word {
	w := Word{Shown: escape.Terminal(word.Text), Length: word.Length}
	if utf8.ValidString(word.Text) {
		w.Text = &word.Text
	}
	return w
}
