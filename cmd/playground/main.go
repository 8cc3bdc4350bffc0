// Playground builds the page on which grammars are tried in a browser, and serves it on
// the loopback address. Run it in a clone of the repository:
//
//	go run ./cmd/playground           # serve it
//	go run ./cmd/playground -o site   # write it, for any web server
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

const usualPort = 8080

func main() {
	folder := flag.String("o", "", "write the site into `DIR`, and do not serve it")
	port := flag.Int("port", 0, fmt.Sprintf("serve on port `N` (default %d, or else a free one)", usualPort))
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "playground: unexpected argument %q\n", flag.Arg(0))
		flag.Usage()
		os.Exit(2)
	}
	var err error
	if *folder != "" {
		err = write(*folder)
	} else {
		err = serve(*port)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}

// write leaves the folder's other files alone. It renames the site's into place once all are whole.
func write(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	site, err := build()
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(folder, ".playground")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := os.CopyFS(scratch, site); err != nil {
		return err
	}
	for name := range site {
		if err := os.Rename(filepath.Join(scratch, name), filepath.Join(folder, name)); err != nil {
			return err
		}
	}
	fmt.Printf("The playground is in %s. Any web server can serve it.\n", folder)
	return nil
}

func serve(port int) error {
	listener, err := listen(port)
	if err != nil {
		return err
	}
	defer listener.Close()
	site, err := build()
	if err != nil {
		return err
	}
	fmt.Printf("The playground is at http://%s/ until you press Ctrl-C.\n", listener.Addr())
	server := http.Server{Handler: http.FileServerFS(site), ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}

func listen(port int) (net.Listener, error) {
	on := func(port int) (net.Listener, error) { return net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(port)) }
	if port != 0 {
		return on(port)
	}
	listener, err := on(usualPort)
	if err != nil {
		return on(0)
	}
	return listener, nil
}
