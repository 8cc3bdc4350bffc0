package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cykit/cykit/internal/testkit"
)

const module = "github.com/cykit/cykit/"

// layers numbers the packages that are not internal.
var layers = map[string]int{
	"grammar":          1,
	"grammar/notation": 2, "cnf": 2, "cyk/tree": 2,
	"lexer/dfa": 3, "gnf": 3, "cnf/steps": 3,
	"lexer": 4,
	"cyk":   5, "grammar/summary": 5,
	"cyk/language": 6, "gnf/pda": 6,
	"bench":   7,
	"cmd/cyk": 8, "cmd/playground": 8, "bench/compare": 8,
}

func isInternal(folder string) bool { return strings.Contains("/"+folder, "/internal/") }

// imports returns, for each folder, the packages of this module that its files
// import, under any build tags. Tests are left out.
func imports(t *testing.T) map[string][]string {
	root := testkit.Root(t)
	graph := map[string][]string{}
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") ||
			strings.HasPrefix(name, ".") || strings.Contains(name, "testdata/") || strings.Contains(name, "node_modules/") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				graph[path.Dir(name)] = append(graph[path.Dir(name)], imported)
			}
		}
		return nil
	}))
	return graph
}

// An internal package has no layer: what it imports counts as imported by its users.
func TestPackagesImportOnlyEarlierLayers(t *testing.T) {
	graph := imports(t)
	require.Contains(t, graph["cmd/cyk"], "cyk")
	for from := range graph {
		if isInternal(from) {
			continue
		}
		require.Contains(t, layers, from, "a public package has no layer")
		seen := map[string]bool{}
		for todo := slices.Clone(graph[from]); len(todo) > 0; todo = todo[1:] {
			to := todo[0]
			assert.NotEqual(t, "internal/testkit", to, "%s imports what is for tests", from)
			if !isInternal(to) {
				assert.Less(t, layers[to], layers[from], "%s imports %s", from, to)
			} else if !seen[to] {
				seen[to], todo = true, append(todo, graph[to]...)
			}
		}
	}
}
