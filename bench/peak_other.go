//go:build !linux

package main

import (
	"math"
	"os"
)

// peakMiB is known only on Linux.
func peakMiB(*os.ProcessState) float64 { return math.NaN() }
