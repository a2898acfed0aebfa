// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"math"
	"os"
	"os/exec"
	"slices"
	"testing"
)

// Near fails the test unless got is within a relative tolerance of want.
func Near[Got, Want ~float64 | ~int](t testing.TB, what string, got Got, want Want, tolerance float64) {
	t.Helper()
	if float64(got) != float64(want) && !(math.Abs(float64(got)-float64(want)) <= tolerance*math.Abs(float64(want))) {
		t.Errorf("%s = %.10g, want %.10g", what, float64(got), float64(want))
	}
}

// Equal fails the test unless got is want.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

// EqualSlices fails the test unless got has the elements of want, in the same order.
func EqualSlices[T comparable](t testing.TB, what string, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s = %+v, want %+v", what, got, want)
	}
}

// OK returns a value whose making must not fail.
func OK[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Must ends the test if there is an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Skip skips a test that lacks something, unless CONFIA_TEST_ALL says that none may be.
func Skip(t testing.TB, lacks string) {
	t.Helper()
	if os.Getenv("CONFIA_TEST_ALL") != "" {
		t.Fatal("this test may not be skipped, but it needs " + lacks)
	}
	t.Skip("it needs " + lacks)
}

// Program returns the path of a program that the test cannot do without.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Skip(t, name)
	}
	return path
}

// Main runs a package's tests with a fixed seed for its property tests, unless
// -rapid.seed gives another.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
