// Package textfile makes text of a grammar's file, in whatever encoding it was saved.
package textfile

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cykit/cykit/grammar"
)

// A File is a text as UTF-8 with line feeds.
type File struct {
	Text    string
	Guessed []rune // the characters that stand for bytes that were not UTF-8
	Wide    bool   // whether it was UTF-16 or UTF-32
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

// Decode returns a [*grammar.Error] for a file that is not plain text.
func Decode(source []byte) (File, error) {
	for _, s := range signatures {
		if bytes.HasPrefix(source, []byte(s.prefix)) {
			return File{}, &grammar.Error{Message: "this is " + s.kind + ", not a grammar in plain text"}
		}
	}
	wide := wideEncoding(source)
	if wide != nil {
		var err error
		source, err = wide.NewDecoder().Bytes(source)
		if err != nil {
			return File{}, err
		}
	}
	f := File{Text: strings.TrimLeft(string(source), "\uFEFF"), Wide: wide != nil}
	if isBinary(f.Text) {
		return File{}, &grammar.Error{Message: "this is a binary file, not a grammar in plain text"}
	}
	if !utf8.ValidString(f.Text) {
		f.repair()
	}
	if strings.Contains(f.Text, "\r") {
		f.Text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(f.Text)
	}
	f.Text = strings.TrimSuffix(f.Text, "\x1A") // the end-of-file mark of DOS
	return f, nil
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
func (f *File) repair() {
	var b strings.Builder
	b.Grow(len(f.Text) + sample)
	copied := 0
	for i, c := range f.Text {
		if c != utf8.RuneError || strings.HasPrefix(f.Text[i:], string(utf8.RuneError)) {
			continue
		}
		if c = charmap.Windows1252.DecodeByte(f.Text[i]); c == utf8.RuneError {
			c = rune(f.Text[i])
		}
		if !slices.Contains(f.Guessed, c) {
			f.Guessed = append(f.Guessed, c)
		}
		b.WriteString(f.Text[copied:i])
		b.WriteRune(c)
		copied = i + 1
	}
	b.WriteString(f.Text[copied:])
	f.Text = b.String()
}
