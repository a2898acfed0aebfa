package cli

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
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

func (a *app) version() *cobra.Command {
	cmd := a.command("version", func(*cobra.Command, []string) error {
		_, err := fmt.Fprintf(a.stdout, "confia %s (%s, %s/%s)\n", version(), runtime.Version(),
			runtime.GOOS, runtime.GOARCH)
		return err
	})
	cmd.Use, cmd.ValidArgsFunction = "version", cobra.NoFileCompletions
	return cmd
}

// bashFallback stands in for the one function that cobra's script needs of the bash-completion
// package, which many systems lack.
const bashFallback = `declare -F _get_comp_words_by_ref >/dev/null || _get_comp_words_by_ref() {
    words=("${COMP_WORDS[@]}") cword=$COMP_CWORD cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD-1]}
}
`

// completion is cobra's own command, but in the user's language.
func (a *app) completion() *cobra.Command {
	cmd := a.command("completion", func(cmd *cobra.Command, args []string) error {
		switch root := cmd.Root(); strings.Join(args, " ") {
		case "bash":
			if _, err := fmt.Fprint(a.stdout, bashFallback); err != nil {
				return err
			}
			return root.GenBashCompletionV2(a.stdout, true)
		case "zsh":
			return root.GenZshCompletion(a.stdout)
		case "fish":
			return root.GenFishCompletion(a.stdout, true)
		case "powershell":
			return root.GenPowerShellCompletionWithDesc(a.stdout)
		}
		return a.usage("cli.completion.which")
	})
	cmd.Use, cmd.ValidArgs, cmd.Args = "completion bash|zsh|fish|powershell",
		[]string{"bash", "zsh", "fish", "powershell"}, cobra.ArbitraryArgs
	return cmd
}

// completeWith has a shell offer a flag's values.
func completeWith[T ~string](cmd *cobra.Command, flag string, values ...T) {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	// the flag is our own
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(texts, cobra.ShellCompDirectiveNoFileComp))
}

// stripValueNames takes from the flags' help the names of their values, for a shell to show it.
func stripValueNames(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(f *pflag.Flag) { _, f.Usage = valueAndHelp(f) })
	for _, sub := range cmd.Commands() {
		stripValueNames(sub)
	}
}
