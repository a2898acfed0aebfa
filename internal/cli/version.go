package cli

import (
	"cmp"
	"runtime/debug"
)

// release is set by the script that builds the archives.
var release string

// version returns the release's name, or else what Go knows of the build.
func version() string {
	if info, known := debug.ReadBuildInfo(); known && release == "" {
		return cmp.Or(info.Main.Version, "(devel)")
	}
	return release
}
