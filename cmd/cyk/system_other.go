//go:build (!unix && !windows) || openbsd

package main

import (
	"math"
	"os"
)

func enableEscapes(*os.File) bool { return os.Getenv("TERM") != "dumb" }

func addressSpaceLeft() int64 { return math.MaxInt64 }
