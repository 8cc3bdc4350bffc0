package main

import (
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSiteIsSmallAndNamesNoOtherPlace(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new", "site")
	require.NoError(t, write(folder))
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Len(t, entries, 6)
	size := 0
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		require.NoError(t, err)
		size += len(content)
		if entry.Name() != engineName {
			assert.NotRegexp(t, `https?://[^w]|(src|href)="/`, string(content), entry.Name()) // but for the name space of SVG
		}
	}
	assert.Less(t, size, 6_000_000)
}

func TestWritingOntoAFileFails(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	assert.ErrorContains(t, write(path), path)
}

func TestItListensOnTheLoopbackAddress(t *testing.T) {
	var addresses []*net.TCPAddr
	for range 2 { // the second finds the usual port taken
		listener, err := listen(0)
		require.NoError(t, err)
		defer listener.Close()
		addresses = append(addresses, listener.Addr().(*net.TCPAddr))
	}
	assert.True(t, addresses[0].IP.IsLoopback() && addresses[1].IP.IsLoopback())
	_, err := listen(addresses[1].Port)
	assert.Error(t, err)
}
