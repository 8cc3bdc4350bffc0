package main

import (
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes asks a terminal to follow ANSI escape sequences.
func enableEscapes(f *os.File) bool {
	var mode uint32
	handle := windows.Handle(f.Fd())
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

func addressSpaceLeft() int64 { return math.MaxInt64 }
