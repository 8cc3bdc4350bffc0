// Release builds the archives of a release: one for each system, with the
// command, its man pages, shell completions, the manual and the licences, and
// one of the playground. Run it from the repository's root:
//
//	go run ./internal/release -version v1.2.3
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	command    = "./cmd/cyk"
	playground = "./cmd/playground"
	allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
)

func main() {
	version := flag.String("version", "", "the release's name (default: what git describe says)")
	out := flag.String("o", "dist", "the folder for the archives")
	targets := flag.String("targets", allTargets, "the systems to build for")
	flag.Parse()
	if err := release(*version, *out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(version, out string, targets []string) error {
	if version == "" {
		described, _ := output(nil, "git", "describe", "--tags", "--always", "--dirty")
		version = cmp.Or(strings.TrimSpace(string(described)), "devel")
	}
	scratch, err := os.MkdirTemp("", "cykit-release")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := builder{version, scratch}
	common, err := b.commonFiles()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	site, err := b.siteArchive()
	if err != nil {
		return err
	}
	archives := []file{site}
	for _, target := range targets {
		archive, err := b.archive(target, common)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		archives = append(archives, archive)
	}
	var sums bytes.Buffer
	for _, archive := range archives {
		path := filepath.Join(out, archive.name)
		if err := os.WriteFile(path, archive.data, 0o644); err != nil {
			return err
		}
		fmt.Println(path)
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive.data), archive.name)
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

type builder struct{ version, scratch string }

// build compiles the command to path.
func (b builder) build(path string, env []string, tags string) error {
	_, err := output(append(env, "CGO_ENABLED=0"), "go", "build", "-trimpath", "-tags", tags,
		"-ldflags", "-s -w -X main.version="+b.version, "-o", path, command)
	return err
}

// commonFiles returns what every archive holds.
func (b builder) commonFiles() ([]file, error) {
	tool, pages := filepath.Join(b.scratch, "manual.exe"), filepath.Join(b.scratch, "man")
	if err := b.build(tool, nil, "manual"); err != nil {
		return nil, err
	}
	if err := os.Mkdir(pages, 0o755); err != nil {
		return nil, err
	}
	if _, err := output(nil, tool, "manual", pages); err != nil {
		return nil, err
	}
	var files []file
	for _, c := range [][2]string{{"bash", "cyk.bash"}, {"zsh", "_cyk"}, {"fish", "cyk.fish"}, {"powershell", "cyk.ps1"}} {
		script, err := output(nil, tool, "completion", c[0])
		if err != nil {
			return nil, err
		}
		files = append(files, file{name: "completions/" + c[1], data: script})
	}
	manual, err := collect(".", "", "README.md", "LICENSE", "docs/*.*", "testdata/*.*")
	if err != nil {
		return nil, err
	}
	man, err := collect(pages, "man/man1/", "*.1")
	return slices.Concat(manual, man, files), err
}

// archive builds the archive for a target such as linux/amd64.
func (b builder) archive(target string, common []file) (file, error) {
	system, processor, _ := strings.Cut(target, "/")
	env := []string{"GOOS=" + system, "GOARCH=" + processor}
	name, pack, extension := "cyk", packTar, ".tar.gz"
	if system == "windows" {
		name, pack, extension = "cyk.exe", packZip, ".zip"
	}
	path := filepath.Join(b.scratch, name)
	if err := b.build(path, env, ""); err != nil {
		return file{}, err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return file{}, err
	}
	notices, err := licences(env, command)
	if err != nil {
		return file{}, err
	}
	folder := strings.Join([]string{"cyk", b.version, system, processor}, "_")
	data, err := pack(folder, slices.Concat([]file{{name, program, true}}, common, notices))
	return file{name: folder + extension, data: data}, err
}

// siteArchive holds the playground, ready for a web server.
func (b builder) siteArchive() (file, error) {
	site := filepath.Join(b.scratch, "site")
	if _, err := output(nil, "go", "run", playground, "-o", site); err != nil {
		return file{}, err
	}
	files, err := collect(site, "", "*")
	if err != nil {
		return file{}, err
	}
	own, err := collect(".", "", "LICENSE")
	if err != nil {
		return file{}, err
	}
	notices, err := licences([]string{"GOOS=js", "GOARCH=wasm"}, playground+"/internal/wasm")
	if err != nil {
		return file{}, err
	}
	folder := "cykit-playground_" + b.version
	data, err := packZip(folder, slices.Concat(files, own, notices))
	return file{name: folder + ".zip", data: data}, err
}

// licences returns those of the modules that are linked into a program, and of its Unicode data.
func licences(env []string, program string) ([]file, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}"
	listed, err := output(env, "go", "list", "-deps", "-f", format, program)
	if err != nil {
		return nil, err
	}
	files, err := collect("grammar/notation/internal/ucd", "licenses/unicode.org/", "LICENSE")
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(listed)))) {
		if module, dir, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			found, err := collect(dir, "licenses/"+module+"/", "LICENSE*", "COPYING*", "NOTICE*")
			if err != nil {
				return nil, err
			}
			files = append(files, found...)
		}
	}
	return files, nil
}

// collect reads the files below dir that match the patterns, and puts a prefix
// before their names.
func collect(dir, prefix string, patterns ...string) ([]file, error) {
	var files []file
	folder := os.DirFS(dir)
	for _, pattern := range patterns {
		names, err := fs.Glob(folder, pattern)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			data, err := fs.ReadFile(folder, name)
			if err != nil {
				return nil, err
			}
			files = append(files, file{name: prefix + name, data: data})
		}
	}
	return files, nil
}

// output runs a program with more variables in its environment.
func output(env []string, program string, args ...string) ([]byte, error) {
	var messages bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &messages
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &messages)
	}
	return out, nil
}
