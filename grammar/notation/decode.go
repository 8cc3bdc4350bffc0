package notation

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cykit/cykit/grammar"
	"github.com/cykit/cykit/grammar/notation/internal/typed"
)

// decoded is a file as UTF-8 with line feeds.
type decoded struct {
	text    string
	guessed []rune // the characters that stand for bytes that were not UTF-8
}

// signatures are the beginnings of files that hold a grammar only for the eye.
var signatures = []struct{ prefix, kind string }{
	{"%PDF-", "a PDF file"},
	{"PK\x03\x04", "a zip archive or an Office document"},
	{"\xD0\xCF\x11\xE0", "an Office document"},
	{`{\rtf`, "a rich text file"},
	{"\x89PNG", "an image"},
	{"\xFF\xD8\xFF", "an image"},
	{"\x1F\x8B", "a gzip archive"},
}

func decode(source []byte) (decoded, error) {
	for _, s := range signatures {
		if bytes.HasPrefix(source, []byte(s.prefix)) {
			return decoded{}, &grammar.Error{Message: "this is " + s.kind + ", not a grammar in plain text"}
		}
	}
	if wide := wideEncoding(source); wide != nil {
		var err error
		if source, err = wide.NewDecoder().Bytes(source); err != nil {
			return decoded{}, err
		}
	}
	d := decoded{text: strings.TrimLeft(string(source), "\uFEFF")}
	if isBinary(d.text) {
		return decoded{}, &grammar.Error{Message: "this is a binary file, not a grammar in plain text"}
	}
	if !utf8.ValidString(d.text) {
		d.repair()
	}
	if strings.Contains(d.text, "\r") {
		d.text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(d.text)
	}
	d.text = strings.TrimSuffix(d.text, "\x1A") // the end-of-file mark of DOS
	if strings.TrimFunc(d.text, func(c rune) bool { return c == '\n' || typed.IsBlank(c) }) == "" {
		return decoded{}, &grammar.Error{Message: "the grammar is empty"}
	}
	return d, nil
}

// sample is the number of bytes by which a file's kind is judged.
const sample = 4096

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// also by the zero bytes that it gives ASCII.
func wideEncoding(source []byte) encoding.Encoding {
	has := func(mark string) bool { return bytes.HasPrefix(source, []byte(mark)) }
	var zeros [2]int
	head := source[:min(len(source), sample)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool {
		return len(source)%2 == 0 && zeros[side] > len(head)/4 && zeros[1-side] <= len(head)/32
	}
	switch {
	case has("\xFF\xFE\x00\x00"), has("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)
	case has("\xFF\xFE"), has("\xFE\xFF"), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// isBinary reports whether a text has a NUL, or more than a stray control character.
func isBinary(text string) bool {
	head, controls := text[:min(len(text), sample)], 0
	for i := range len(head) {
		if head[i] < '\t' || head[i] > '\r' && head[i] < ' ' {
			controls++
		}
	}
	return strings.IndexByte(head, 0) >= 0 || controls > 4 && controls > len(head)/32
}

// repair reads each byte that is not UTF-8 as Latin-1, with the quotes and
// dashes that Windows puts in place of its control characters. The rest is left
// alone: Latin-1 text is hardly ever valid UTF-8, but a UTF-8 file may well
// have one pasted line that is not.
func (d *decoded) repair() {
	var b strings.Builder
	b.Grow(len(d.text) + sample)
	copied := 0
	for i, c := range d.text {
		if c != utf8.RuneError || strings.HasPrefix(d.text[i:], string(utf8.RuneError)) {
			continue
		}
		if c = charmap.Windows1252.DecodeByte(d.text[i]); c == utf8.RuneError {
			c = rune(d.text[i])
		}
		if !slices.Contains(d.guessed, c) {
			d.guessed = append(d.guessed, c)
		}
		b.WriteString(d.text[copied:i])
		b.WriteRune(c)
		copied = i + 1
	}
	b.WriteString(d.text[copied:])
	d.text = b.String()
}

// warnings tells of a guessed character that became part of a symbol.
func (d decoded) warnings(g *grammar.Grammar) []grammar.Warning {
	if len(d.guessed) == 0 {
		return nil
	}
	var symbols strings.Builder
	for _, t := range g.Terminals {
		symbols.WriteString(t.Name() + t.Regexp)
	}
	for _, n := range g.Nonterminals {
		symbols.WriteString(n.Name)
	}
	all := symbols.String() + strings.Join(g.Ignore, "")
	i := strings.IndexFunc(all, func(c rune) bool { return c > unicode.MaxASCII && slices.Contains(d.guessed, c) })
	if i < 0 {
		return nil
	}
	c := typed.First(all[i:])
	return []grammar.Warning{{
		Place:   grammar.PlaceAt(d.text, strings.IndexRune(d.text, c)),
		Message: "the file is not UTF-8, so it was read as Latin-1, which gives " + string(c) + " here; save it as UTF-8 if that is wrong",
	}}
}

// accentWarnings tells of a literal that was saved with its accents decomposed.
// The notations that people type compose them; the others are taken exactly.
func accentWarnings(text string, result *Result) []grammar.Warning {
	if n := result.Notation; n == Textbook || n == CFG || n == NLTK || n == LaTeX {
		return nil
	}
	for _, t := range result.Grammar.Terminals {
		decomposed := typed.Compose(t.Text) != t.Text || result.Notation == JFLAP && unicode.Is(unicode.Mn, typed.First(t.Text))
		if !decomposed {
			continue
		}
		if at := strings.Index(text, t.Text); at >= 0 {
			return []grammar.Warning{{
				Place:   grammar.PlaceAt(text, at),
				Message: strconv.QuoteToASCII(t.Text) + " has an accent as a character of its own, and matches only input that does too",
			}}
		}
		break
	}
	return nil
}
