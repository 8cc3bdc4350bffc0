package main

// Drives the page in Chromium.

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

var builtSite = sync.OnceValues(build)

// A rig is the site on a server, a browser, and the command.
type rig struct {
	address   string
	browser   context.Context
	downloads string
	shell     testkit.Shell
	// breaksEngine has the server send something else for the library, as a captive portal would.
	breaksEngine atomic.Bool
}

func newRig(t testing.TB) *rig {
	chromium := testkit.Program(t, "chromium")
	site, err := builtSite()
	require.NoError(t, err)
	const path = "/some/folder"
	r := &rig{downloads: t.TempDir(), shell: testkit.NewShell(t)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if r.breaksEngine.Load() && strings.HasSuffix(request.URL.Path, engineName) {
			w.Header().Set("Cache-Control", "no-store")
			fmt.Fprint(w, "Please log in")
			return
		}
		http.StripPrefix(path, http.FileServerFS(site)).ServeHTTP(w, request)
	}))
	t.Cleanup(server.Close)
	r.address = server.URL + path + "/"

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1366, 900))
	if os.Geteuid() == 0 { // as which Chromium does not start otherwise
		options = append(options, chromedp.NoSandbox)
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	ctx, quit := chromedp.NewContext(allocator)
	t.Cleanup(quit)
	r.browser = ctx
	_, err = chromedp.CallBrowser(ctx, browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: r.downloads})
	require.NoError(t, err)
	return r
}

// A tab has the page open.
type tab struct {
	*rig
	t   testing.TB
	ctx context.Context
}

// link makes the end of an address from names and values.
func link(pairs ...string) string {
	values := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		values.Add(pairs[i], pairs[i+1])
	}
	return "#" + values.Encode()
}

// visit opens a new tab. The test fails if the page logs an error, as it does for a request to another origin.
func (r *rig) visit(t testing.TB, link string) *tab {
	ctx, closeTab := chromedp.NewContext(r.browser)
	require.NoError(t, chromedp.Do(ctx))
	messages := chromedp.Console(ctx)
	var listener sync.WaitGroup
	listener.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			assert.NotContains(t, []chromedp.ConsoleType{chromedp.ConsoleError, chromedp.ConsoleException}, message.Type, message.Text)
		}
	})
	limited, cancel := context.WithTimeout(ctx, 5*time.Minute)
	t.Cleanup(func() { cancel(); closeTab(); listener.Wait() })
	p := &tab{r, t, limited}
	p.do(chromedp.Navigate(r.address + link))
	return p
}

// open is visit, and waits for the answers.
func (r *rig) open(t testing.TB, link string) *tab {
	p := r.visit(t, link)
	p.settle()
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	require.NoError(p.t, chromedp.Do(p.ctx, steps...))
}

// helpers are in scope for each script.
const helpers = `
	const one = (selector) => document.querySelector(selector);
	const all = (selector) => [...document.querySelectorAll(selector)];
	const idle = () => all("#view[aria-busy=false], .test-card[aria-busy=false]").length === 2;
	const enter = (selector, text) => {
		one(selector).value = text;
		one(selector).dispatchEvent(new Event(one(selector).matches("select") ? "change" : "input", { bubbles: true }));
	};`

// eval runs the body of an async function, in which each %s is an argument as JSON.
func eval[T any](p *tab, script string, args ...any) T {
	p.t.Helper()
	for i, arg := range args {
		encoded, err := json.Marshal(arg)
		require.NoError(p.t, err)
		args[i] = encoded
	}
	whole := fmt.Sprintf("(async () => {"+helpers+script+"\n})()", args...)
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](whole, chromedp.EvalAwaitPromise))
	require.NoError(p.t, err, script)
	return value
}

func (p *tab) await(condition string) {
	p.t.Helper()
	eval[chromedp.Void](p, `while (!(`+condition+`)) await new Promise((wake) => setTimeout(wake, 10));`)
}

func (p *tab) settle() {
	p.t.Helper()
	p.await("idle()")
}

func (p *tab) texts(selector string) []string {
	p.t.Helper()
	return eval[[]string](p, `return all(%s).map((element) => element.textContent)`, selector)
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(p.texts(selector), "\n")
}

func (p *tab) values(selector string) []string {
	p.t.Helper()
	return eval[[]string](p, `return all(%s).map((element) => element.value)`, selector)
}

// click uses the mouse, and waits for the answers.
func (p *tab) click(selector string) {
	p.t.Helper()
	require.NotEmpty(p.t, p.texts(selector), selector)
	p.do(chromedp.Click(chromedp.CSS(selector)))
	p.settle()
}

// press clicks the first button in some part of the page that has a text or a label.
func (p *tab) press(part, name string) {
	p.t.Helper()
	eval[chromedp.Void](p, `one("[data-target]")?.removeAttribute("data-target");
		all(%s + " button").find((button) => (button.ariaLabel ?? button.textContent) === %s).dataset.target = ""`, part, name)
	p.click("[data-target]")
}

// enter replaces the value of a field or a menu, and waits for the answers.
func (p *tab) enter(selector, value string) {
	p.t.Helper()
	eval[chromedp.Void](p, `enter(%s, %s)`, selector, value)
	p.settle()
}

func (p *tab) keys(keys string) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys))
	p.settle()
}

// command runs one of the commands that the view shows, with more flags.
func (p *tab) command(index int, flags string) string {
	p.t.Helper()
	return p.shell.Run(p.t, p.texts("#view .command code")[index]+" "+flags, nil)
}

// download presses a button, and returns the file that it saves.
func (p *tab) download(part, button, name string) string {
	p.t.Helper()
	p.press(part, button)
	path := filepath.Join(p.downloads, name)
	require.Eventually(p.t, func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 0
	}, time.Minute, 10*time.Millisecond, name)
	content, err := os.ReadFile(path)
	require.NoError(p.t, err)
	require.NoError(p.t, os.Remove(path))
	return string(content)
}

// drop drops files, given as names and contents, on an element.
func (p *tab) drop(selector string, files ...string) {
	p.t.Helper()
	var contents [][]byte
	for _, text := range files {
		contents = append(contents, []byte(text))
	}
	eval[chromedp.Void](p, `const dataTransfer = new DataTransfer();
		const parts = %s.map((digits) => Uint8Array.fromBase64(digits));
		while (parts.length > 0) dataTransfer.items.add(new File(parts.splice(1, 1), new TextDecoder().decode(parts.shift())));
		one(%s).dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }))`, contents, selector)
}

func unmarshal[T any](t testing.TB, text string) (value T) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(text), &value), text)
	return value
}

var views = []string{"table", "tree", "forms", "automata", "properties", "words", "pumping", "ambiguity", "compare"}

func TestPage(t *testing.T) {
	r := newRig(t)
	for name, test := range map[string]func(*testing.T, *rig){
		"verdicts": testVerdicts, "reading": testReading, "table": testTable, "stepping": testStepping,
		"trees": testTrees, "folding": testFolding, "forms": testForms, "automata": testAutomata,
		"properties": testProperties, "words": testWords, "pumping": testPumping, "ambiguity": testAmbiguity,
		"compare": testCompare,

		"examples": testExamples, "links": testLinks, "broken links": testBrokenLinks, "markup": testMarkup,
		"stopping": testStopping, "stale answers": testStaleAnswers, "files": testFiles, "saving": testSaving,
		"keyboard": testKeyboard, "labels": testLabels, "sizes": testSizes, "history": testHistory,
		"pasting": testPasting, "failed download": testFailedDownload,
	} {
		t.Run(name, func(t *testing.T) { test(t, r) })
	}
}
