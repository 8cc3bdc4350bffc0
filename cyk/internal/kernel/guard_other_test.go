//go:build !unix

package kernel

import (
	"slices"
	"testing"
)

// fenced returns a copy of values. There are no guard pages here.
func fenced[T any](_ *testing.T, values []T, _ bool) []T { return slices.Clone(values) }
