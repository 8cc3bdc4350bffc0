//go:build !linux

package main

func (*call) runWatched() (bool, error) { return false, nil }
