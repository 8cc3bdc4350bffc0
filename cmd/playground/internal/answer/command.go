package answer

// The commands that give a result. They are pasted into a shell, and a link may come from
// a stranger, so every word that is not plainly harmless is quoted.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// longestInline is how many bytes of a grammar or an input may stand in a command. More go into a file.
const longestInline = 300

// command adds a call of cyk on the grammar, with some more words.
func (j *job) command(name string, words ...string) {
	source := j.grammarWords(j.source.File, "grammar")
	if source[0] == "-e" { // one for each line is easier to read
		source = nil
		for line := range strings.SplitSeq(j.source.Text, "\n") {
			source = append(source, "-e", line)
		}
	}
	j.addCommand(slices.Concat([]string{name}, source, j.source.flags(), words))
}

func (j *job) addCommand(words []string) {
	line := "cyk"
	for _, word := range words {
		line += " " + quote(word)
	}
	j.answer.Commands = append(j.answer.Commands, line)
}

// grammarWords gives a short typed grammar inline. Any other is a file, whose name may suggest its notation.
func (j *job) grammarWords(file File, nameIfTyped string) []string {
	if file.Name == "" && fitsInline(file.Text) {
		return []string{"-e", file.Text}
	}
	return []string{j.need(File{cmp.Or(file.Name, nameIfTyped+".txt"), file.Text})}
}

// inputWords gives inputs to a command that takes them as arguments or as files.
func (j *job) inputWords(inputs ...string) (words []string) {
	for i, input := range inputs {
		if fitsInline(input) && !strings.HasPrefix(input, "-") {
			words = append(words, input)
			continue
		}
		if !slices.Contains(words, "--exact") {
			words = append(words, "--exact")
		}
		words = append(words, "-f", j.need(File{fmt.Sprintf("input-%d.txt", i+1), input}))
	}
	return words
}

// fitsInline also refuses NUL, which ends an argument.
func fitsInline(text string) bool {
	return len(text) <= longestInline && !strings.Contains(text, "\x00")
}

// need notes that the commands read a file, and returns its path. Of two files with one name, the
// later gets another, with the same extension.
func (j *job) need(file File) string {
	isOther := func(f File) bool { return f.Name == file.Name && f.Text != file.Text }
	for slices.ContainsFunc(j.answer.Files, isOther) {
		file.Name = "other-" + file.Name
	}
	if !slices.Contains(j.answer.Files, file) {
		j.answer.Files = append(j.answer.Files, file)
	}
	return pathOf(file.Name)
}

// pathOf keeps a name from being taken for a flag.
func pathOf(name string) string {
	if strings.HasPrefix(name, "-") {
		return "./" + name
	}
	return name
}

// quote keeps a word on one line, and shows its invisible characters.
func quote(word string) string {
	isSpecial := func(c rune) bool {
		return c > unicode.MaxASCII || !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("-_./,", c)
	}
	switch {
	case word != "" && !strings.ContainsFunc(word, isSpecial):
		return word
	case strings.ContainsFunc(word, isInvisible):
		return quoteWithEscapes(word)
	case strings.Contains(word, "'") && !strings.ContainsAny(word, "\"$`\\!"):
		return `"` + word + `"`
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func isInvisible(c rune) bool { return !unicode.IsPrint(c) }

func quoteWithEscapes(word string) string {
	var b strings.Builder
	for _, c := range word {
		switch {
		case c == '\n':
			b.WriteString(`\n`)
		case c == '\\':
			b.WriteString(`\\`)
		// A shell that lacks $'...' would take \' for the end of the word, and an interactive one may expand a !.
		case c == '\'', c == '!', isInvisible(c):
			for _, octet := range []byte(string(c)) {
				fmt.Fprintf(&b, `\%03o`, octet)
			}
		default:
			b.WriteRune(c)
		}
	}
	return "$'" + b.String() + "'"
}
