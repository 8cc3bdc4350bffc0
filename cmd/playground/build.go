package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing/fstest"

	esbuild "github.com/evanw/esbuild/pkg/api"
)

const (
	thisPackage = "github.com/cykit/cykit/cmd/playground"
	// engineName is compressed by us and unpacked by the page, since few web servers compress WebAssembly.
	engineName = "cykit.wasm.gz"
)

// A site is the playground's files, in one folder.
type site = fstest.MapFS

// build makes the site from the source in the clone, with no tool but Go.
func build() (site, error) {
	fmt.Fprintln(os.Stderr, "Building the playground. The first time takes about a minute.")
	folder, err := goTool(nil, "list", "-f", "{{.Dir}}", thisPackage)
	if err != nil {
		return nil, fmt.Errorf("its source was not found; run it in a clone of the repository: %w", err)
	}
	goRoot, err := goTool(nil, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	engine, err := buildEngine()
	if err != nil {
		return nil, err
	}
	b := bundler{
		web:   filepath.Join(folder, "web"),
		glue:  filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"),
		files: site{engineName: {Data: engine}},
	}
	// Each file is made after those that it names, since their addresses hold their hashes.
	for _, entry := range []struct{ source, name string }{
		{"src/engine/worker.ts", "worker.js"}, {"src/main.ts", "page.js"}, {"styles/page.css", "page.css"},
	} {
		if err := b.bundle(entry.source, entry.name); err != nil {
			return nil, err
		}
	}
	for _, name := range []string{"icon.svg", "index.html"} {
		if err := b.copy(name); err != nil {
			return nil, err
		}
	}
	return b.files, nil
}

func buildEngine() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "cykit-playground")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, "cykit.wasm")
	_, err = goTool([]string{"GOOS=js", "GOARCH=wasm"},
		"build", "-trimpath", "-buildvcs=false", "-ldflags", "-s -w", "-o", path, thisPackage+"/internal/wasm")
	if err != nil {
		return nil, err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, err = w.Write(program)
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err
}

// goTool runs the go command with more variables in its environment, and returns what it prints.
func goTool(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

type bundler struct {
	web   string // the folder of the page's source
	glue  string // the script that runs WebAssembly from this version of Go
	files site
}

// address changes with a file, so that no browser's cache mixes two builds.
func (b bundler) address(name string) string {
	if b.files[name] == nil {
		return name
	}
	hash := sha256.Sum256(b.files[name].Data)
	return fmt.Sprintf("%s?%x", name, hash[:6])
}

func (b bundler) bundle(source, name string) error {
	result := esbuild.Build(esbuild.BuildOptions{
		AbsWorkingDir: b.web, EntryPoints: []string{source}, Outfile: name, Bundle: true, Target: esbuild.ES2022,
		MinifyWhitespace: true, MinifySyntax: true, MinifyIdentifiers: true,
		Alias: map[string]string{"go-runtime": b.glue},
		Define: map[string]string{
			"ENGINE_ADDRESS": strconv.Quote(b.address(engineName)),
			"ENGINE_BYTES":   strconv.Itoa(len(b.files[engineName].Data)),
			"WORKER_ADDRESS": strconv.Quote(b.address("worker.js")),
		},
	})
	if len(result.Errors) > 0 {
		messages := esbuild.FormatMessages(result.Errors, esbuild.FormatMessagesOptions{Kind: esbuild.ErrorMessage})
		return errors.New(strings.Join(messages, ""))
	}
	b.files[name] = &fstest.MapFile{Data: result.OutputFiles[0].Contents}
	return nil
}

// copy puts the address in place of each quoted name of a file that is made already.
func (b bundler) copy(name string) error {
	text, err := os.ReadFile(filepath.Join(b.web, name))
	if err != nil {
		return err
	}
	for other := range b.files {
		text = bytes.ReplaceAll(text, []byte(strconv.Quote(other)), []byte(strconv.Quote(b.address(other))))
	}
	b.files[name] = &fstest.MapFile{Data: text}
	return nil
}
