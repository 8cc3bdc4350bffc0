package main

// What holds for the page as a whole.

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"fmt"
	"image/png"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// palindromes is unambiguous but not LR(1), so a search never ends by itself.
const palindromes = "S -> aSa | bSb | a | b | ε"

func testExamples(t *testing.T, r *rig) {
	p := r.open(t, "")
	titles := p.texts("#examples button")
	require.Greater(t, len(titles), 10)
	for _, title := range titles {
		p.click("button.opens")
		p.press("#examples", title)
		assert.Empty(t, p.text(".fault, .remarks li, .banner.warning"), title)
		assert.Equal(t, "accept", p.texts(".verdict")[0], title)
		assert.NotEmpty(t, p.text(".result-body"), title)
	}
}

// snapshot is all that the user sees, as text.
func (p *tab) snapshot() []string {
	return slices.Concat(p.values("textarea, select, input:checked"), p.texts("main, [aria-selected=true], .unfilled"))
}

// share returns the link of the present state.
func (p *tab) share() string {
	return eval[string](p, `return new Promise((copied) => {
		navigator.clipboard.writeText = async (address) => copied(new URL(address).hash);
		one(".top .primary").click();
	})`)
}

func testLinks(t *testing.T, r *rig) {
	p := r.open(t, "")
	reopen := func() {
		t.Helper()
		want := p.snapshot()
		p = r.open(t, p.share())
		assert.Equal(t, want, p.snapshot())
	}
	p.enter(grammarField, "S -> S+S | T\nT -> é & % | #")
	p.enter(".tests textarea", "#+#+é&%")
	p.press(".player", "Previous cell")
	p.click("#cell-3")
	reopen()
	p.click("#tab-tree")
	p.press(".paging", "Next tree")
	p.click(".node[aria-selected] .handle")
	reopen()
	p.drop("body", "sum.y", "%token N\n%%\ne : e '+' N | N ;"+strings.Repeat("\n/* long */", 200), "sum.l", "%%\n[0-9] return N;\n. return '+';")
	p.await(`one(".files select")`)
	p.enter(".tests textarea", "1+2")
	assert.Regexp(t, "^#z=", p.share())
	reopen()
	assert.Equal(t, "accept", p.texts(".verdict")[0])

	// The address has had no time to follow this edit.
	eval[chromedp.Void](p, `enter(".tests textarea", "3+4+5")`)
	p.do(chromedp.Reload())
	p.settle()
	assert.Equal(t, "3+4+5", p.values(".tests textarea")[0])

	p.click("button.opens")
	p.press("#examples", "Arithmetic")
	p.await(`location.hash.includes("view=tree")`)
	eval[chromedp.Void](p, `history.back()`)
	p.await(`one(".files select") && idle()`)
	assert.Equal(t, "3+4+5", p.values(".tests textarea")[0])
}

func testHistory(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a", "input", "b", "input", "c", "chosen", "2"))
	p.press(".tests", "Remove Test string 1")
	assert.Equal(t, []string{"c"}, p.values(".tests li:has(:checked) textarea"))
	p.await(`!location.hash.includes("input=a")`)
	eval[chromedp.Void](p, `enter(".tests textarea", "late"); history.back()`)
	p.await(`all(".tests li").length === 3`)
	eval[chromedp.Void](p, `history.forward()`)
	p.await(`all(".tests li").length === 2 && idle()`)
	assert.Equal(t, []string{"late", "c"}, p.values(".tests textarea"))

	eval[chromedp.Void](p, `location.hash = %s`, link("grammar", `S -> "a`))
	p.await(`one(".fault").textContent.includes("has an error")`)
	assert.Empty(t, p.text(".result-body"))
}

func testPasting(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", `s = "a"`, "name", "old.abnf", "input", "ab"))
	eval[chromedp.Void](p, `one(%s).focus(); document.activeElement.select()`, grammarField)
	p.keys("S -> ab")
	assert.Equal(t, "accept", p.text(".verdict"))
	eval[chromedp.Void](p, `while (document.execCommand("undo"));`)
	assert.Equal(t, "old.abnf", p.text(".files code"))

	p = r.open(t, "")
	p.drop("body", "new.cfg", "S -> xS | y")
	p.await(`one(".tests textarea").value === "xxy" && idle()`)
	assert.Equal(t, []string{"accept", "accept", "accept"}, p.texts(".verdict"))
	p.drop("body", "lines.abnf", `lines = 1*(%x7A CRLF)`)
	p.await(`one(".tests textarea").value.startsWith("z") && idle()`)
	p.enter(".tests textarea", "z\nz\nz\nz\n")
	assert.Equal(t, []string{"accept", "accept", "accept"}, p.texts(".verdict"))
}

func testFailedDownload(t *testing.T, r *rig) {
	r.breaksEngine.Store(true)
	defer r.breaksEngine.Store(false)
	p := r.open(t, "")
	assert.Contains(t, p.text(".fault"), "could not be downloaded")
	r.breaksEngine.Store(false)
	p.press(".fault", "Try again")
	assert.Equal(t, "accept", p.texts(".verdict")[0])
	assert.Contains(t, p.text(".stage .banner"), "Accept")
}

func packed(pairs string) string {
	var b bytes.Buffer
	w := zlib.NewWriter(&b)
	_, _ = w.Write([]byte(pairs))
	_ = w.Close()
	return "#z=" + base64.RawURLEncoding.EncodeToString(b.Bytes())
}

func testBrokenLinks(t *testing.T, r *rig) {
	whole := packed("grammar=" + strings.Repeat("S+-%3E+a%0A", 500))
	for address, message := range map[string]string{
		whole[:len(whole)-8]:       "This link is broken",
		"#z=!!":                    "This link is broken",
		"#%E0%A4%A":                "nothing that the playground knows",
		"#n=40&grammar=S+-%3E+aSb": "cut short",
		link("grammar", "S -> a", "view", "none", "tree", "-1", "name", "../x"): "“name” is not the name of a file; “view”",
		packed("grammar=" + strings.Repeat("a", 2_000_000)):                     "“grammar” is longer than 1,000,000",
		packed("grammar=" + strings.Repeat("a", 100_000_000)):                   "more than the playground can take",
	} {
		t.Run(message, func(t *testing.T) {
			p := r.open(t, address)
			assert.Contains(t, p.text(".notice"), message)
			p.enter(grammarField, "S -> baaba | ε")
			assert.Equal(t, "accept", p.texts(".verdict")[0])
		})
	}
}

func testMarkup(t *testing.T, r *rig) {
	const (
		name = `img src=x onerror=document.title='run'`
		word = `</text></svg><script>document.title='run'</script><i>&amp;`
	)
	grammar := fmt.Sprintf("<%s> -> <%[1]s> <%[1]s> | %q | __proto__\n__proto__ -> \"<i>\"", name, word)
	p := r.open(t, link("grammar", grammar, "input", word+" "+word, "input", "<i>x</i>", "other", `S -> "<i>"`, "tokens", "split"))
	for _, view := range views {
		p.click("#tab-" + view)
		assert.Empty(t, p.text(".fault"), view)
		assert.Regexp(t, "img src=x|</text></svg>", p.text(".result-body"), view)
		assert.Empty(t, p.texts("body :is(script, i, [onerror])"), view)
		picture := p.download(".result .saves", "SVG", view+".svg")
		assert.Equal(t, 0, eval[int](p,
			`return new DOMParser().parseFromString(%s, "image/svg+xml").querySelectorAll("parsererror, script, i, img").length`, picture))
	}
	assert.Contains(t, p.text(".as-read"), word)
	assert.Contains(t, p.text("#details-1"), "<i>x</i>")
	assert.NotEqual(t, "run", eval[string](p, `return document.title`))
}

func testStopping(t *testing.T, r *rig) {
	p := r.visit(t, link("grammar", palindromes, "input", "aba", "view", "ambiguity", "seconds", "3600"))
	p.await(`one(".work:not([hidden]) [aria-label=Working]")?.value > 0`)
	eval[chromedp.Void](p, `enter(".tests textarea", "ab")`)
	p.await(`one(".verdict").textContent === "reject"`)
	assert.NotEmpty(t, p.texts("#view[aria-busy=true]"), "the verdict came while the search went on")
	p.press(".work", "Stop")
	assert.Contains(t, p.text(".fault"), "Stopped before the end")
	assert.Contains(t, p.download(".result .saves", "LaTeX", "ambiguity.tex"), "no ambiguity up to length")
	assert.Contains(t, p.text("#view .command code"), "--max-length 6")
	p.press(".tests", "Remove Test string 1") // which must not start the search again
	p.enter(grammarField, sums)
	assert.Contains(t, p.text(".finding"), "Ambiguous")
}

func testStaleAnswers(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a", "view", "ambiguity", "seconds", "1"))
	// A slow question and many quick ones are overtaken. The last wait outlasts them all.
	findings := eval[[]string](p, `const findings = [];
		const pause = (time) => new Promise((wake) => setTimeout(wake, time));
		new MutationObserver(() => findings.push(one(".finding").textContent)).observe(one(".result-body"), { childList: true });
		enter(%s, %s);
		await pause(50);
		for (let i = 0; i < 20; i++) enter(%[1]s, "S -> SS | a | b" + i);
		enter(%[1]s, "S -> b");
		findings.length = 0;
		while (!idle()) await pause(10);
		await pause(1500);
		return findings`, grammarField, palindromes)
	assert.Equal(t, []string{"Unambiguous: the grammar is LR(1)"}, findings)
	assert.Equal(t, "reject", p.text(".verdict"))
}

func testFiles(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", "S -> a", "input", "é", "view", "compare"))
	for message, content := range map[string]string{
		"this is a PDF file": "%PDF-1.4", "this is a binary file": "a\x00\x01\x02b", "larger than 1 MB": strings.Repeat("a", 1_000_001),
	} {
		p.drop("body", "bad.cfg", content)
		p.await(fmt.Sprintf(`one(".notice")?.textContent.includes(%q)`, message))
		assert.Equal(t, []string{"S -> a"}, p.values(grammarField))
	}
	p.drop(".second", "old.txt", "S -> \xe9\r\n")
	p.await(`one(".second textarea").value === "S -> é\n"`)
	assert.Contains(t, p.text(".notice"), "old.txt is not UTF-8")
	p.drop("body", "wide.txt", "\xff\xfeS\x00 \x00\x92\x21 \x00\xe9\x00")
	p.await(`one(".grammar textarea").value === "S → é" && idle()`)
	assert.Equal(t, "No difference at any length", p.text(".finding"))

	p.drop("body", "Words.g4", "lexer grammar Words; E : 'é' ;", "P.g4", "parser grammar P; options { tokenVocab=Words; } s : E EOF ;")
	p.await(`all(".files code").length === 2 && idle()`)
	assert.Equal(t, []string{"P.g4", "Words.g4"}, p.texts(".files code"))
	assert.Equal(t, "accept", p.text(".verdict"))
	assert.Equal(t, "lexer grammar Words; E : 'é' ;", p.download(".result .needs", "Words.g4", "Words.g4"))
}

func testSaving(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a+a", "other", "S -> a"))
	assert.Equal(t, p.command(0, "--format svg"), p.download(".result .saves", "SVG", "table.svg"))
	assert.Equal(t, p.command(0, "--format latex"), p.download(".result .saves", "LaTeX", "table.tex"))
	for _, view := range views {
		p.click("#tab-" + view)
		assert.Contains(t, p.download(".result .saves", "LaTeX", view+".tex"), `\`, view)
		image, err := png.Decode(strings.NewReader(p.download(".result .saves", "PNG", view+".png")))
		require.NoError(t, err, view)
		dark := 0
		for y := range image.Bounds().Dy() {
			for x := range image.Bounds().Dx() {
				if red, _, _, alpha := image.At(x, y).RGBA(); red < alpha/2 {
					dark++
				}
			}
		}
		assert.Greater(t, dark, 100, view)
	}
}

func testKeyboard(t *testing.T, r *rig) {
	p := r.open(t, "")
	tabTo := func(selector string) {
		for range 60 {
			if eval[bool](p, `return document.activeElement.matches(%s)`, selector) {
				return
			}
			p.keys(kb.Tab)
		}
		require.Fail(t, "Tab does not reach "+selector)
	}
	tabTo(".triangle")
	p.keys(kb.ArrowDown + kb.ArrowRight)
	assert.Equal(t, "T[2,5] = {S, A, C}", p.text(".formula"))
	tabTo("[role=tab]")
	p.keys(kb.ArrowRight)
	tabTo(".tree-box")
	p.keys(kb.ArrowDown + kb.ArrowRight + kb.Enter)
	assert.Equal(t, "B aba", eval[string](p, `return one("[aria-expanded=false]").ariaLabel`))
}

func testLabels(t *testing.T, r *rig) {
	p := r.open(t, link("grammar", sums, "input", "a+a+a", "other", "S -> a"))
	eval[chromedp.Void](p, `for (const details of all("details")) details.open = true`)
	needName := strings.Fields("button textbox combobox radio checkbox slider spinbutton tab tabpanel grid gridcell tree treeitem image")
	named := 0
	for _, view := range views {
		p.click("#tab-" + view)
		tree, err := chromedp.Call(p.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{})
		require.NoError(t, err)
		for _, node := range tree.Nodes {
			if !node.Ignored && slices.Contains(needName, unmarshal[string](t, string(node.Role.Value))) {
				assert.NotEmpty(t, unmarshal[string](t, string(node.Name.Value)), "%s in %s", node.Role.Value, view)
				named++
			}
		}
	}
	assert.Greater(t, named, 300)
}

func testSizes(t *testing.T, r *rig) {
	long := strings.Repeat("long", 20)
	p := r.open(t, link("grammar", fmt.Sprintf("<%s> -> <%[1]s> <%[1]s> | %[1]q", long), "input", long+" "+long, "other", "S -> a"))
	for _, size := range [][2]int64{{320, 700}, {800, 400}, {960, 700}, {1100, 590}, {1920, 1080}} {
		p.do(chromedp.EmulateViewport(size[0], size[1]))
		for _, view := range views {
			eval[chromedp.Void](p, `one(%s).click()`, "#tab-"+view)
			p.settle()
			assert.Zero(t, eval[int](p, `return document.documentElement.scrollWidth - document.documentElement.clientWidth`), "%s at %v", view, size)
			assert.True(t, eval[bool](p, `return all(".triangle-box, .tree-box").every((box) => box.clientHeight > 100)`), "%s at %v", view, size)
		}
	}
}

// BenchmarkEdit times an edit of a classroom grammar, until the reading, the verdicts and the view are painted.
// For a search, that is its first look at short words. The first edit after loading is among those timed.
func BenchmarkEdit(b *testing.B) {
	r := newRig(b)
	const grammar = "E -> E+T | E-T | T\nT -> T*F | T/F | F\nF -> (E) | -F | a | E!"
	for _, view := range views {
		b.Run(view, func(b *testing.B) {
			p := r.open(b, link("grammar", grammar, "input", "(a+a)*a-a", "input", "a+*a", "input", "a", "other", sums, "view", view))
			var times []float64
			for i := 0; b.Loop(); i++ {
				time.Sleep(250 * time.Millisecond) // as between keystrokes
				times = append(times, eval[float64](p, `const begun = performance.now();
					enter(%s, %s);
					await new Promise((done) => new MutationObserver((_, observer) => {
						if (!one(".outdated, .test-card[aria-busy=true]")) done(observer.disconnect());
					}).observe(document.body, { subtree: true, attributeFilter: ["aria-busy", "class"] }));
					await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
					return performance.now() - begun`, grammarField, fmt.Sprintf("%s | %c", grammar, 'b'+i%20)))
				p.settle()
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2], "median-ms")
			b.ReportMetric(times[len(times)-1], "worst-ms")
		})
	}
}
