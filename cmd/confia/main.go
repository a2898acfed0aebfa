// Confia turns a plant's maintenance history into a maintenance plan.
package main

import (
	"os"

	"github.com/confia-rcm/confia/internal/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr)) }
