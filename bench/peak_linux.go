package main

import (
	"os"
	"syscall"
)

// peakMiB returns the most memory that a process held.
func peakMiB(p *os.ProcessState) float64 {
	return float64(p.SysUsage().(*syscall.Rusage).Maxrss) / 1024
}
