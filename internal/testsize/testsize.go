// Package testsize keeps go test quick, and lets .ci/run ask for all of it.
// See docs/testing.md.
package testsize

import (
	"os"
	"testing"
)

// Full reports whether $AMBI_FULL asks for every test, at its full size. Call it
// within a test: the cache of go test does not see what is read before.
func Full() bool { return os.Getenv("AMBI_FULL") != "" }

// Pick returns the size for this run.
func Pick(quick, full int) int {
	if Full() {
		return full
	}
	return quick
}

// OnlyFull skips the test in a quick run, and says why.
func OnlyFull(t testing.TB, why string) {
	t.Helper()
	if !Full() {
		t.Skip(why + "; set AMBI_FULL=1 to run it")
	}
}
