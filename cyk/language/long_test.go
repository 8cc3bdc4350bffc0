package language_test

import "os"

// long turns on the checks that take minutes.
var long = os.Getenv("CYK_LONG") != ""
