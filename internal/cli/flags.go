package cli

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/study"
)

// settingNote marks a flag that overrides a setting, and holds that setting's key.
const settingNote = "setting"

// addStudyFlags adds the flags of every command that reads a study.
func (a *app) addStudyFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.String("settings", "", a.T("flag.settings"))
	flags.Lookup("settings").Annotations = map[string][]string{settingNote: {""}}
	for _, name := range []string{
		"from", "to", "column", "code", "where", "dates", "decimal", "swapped-dates", "unit", "read-as", "fill-down",
		"open-ends", "meter-start", "first-life", "alike", "scheme", "strict", "confidence", "seed", "name", "currency",
	} {
		a.addSetting(cmd, name)
	}
}

func (a *app) addSetting(cmd *cobra.Command, name string) {
	flags, help, key := cmd.Flags(), a.T("flag."+name), name
	switch name {
	case "column", "code":
		key += "s"
		flags.StringArray(name, nil, help)
	case "where":
		flags.StringArray(name, nil, help)
	case "fill-down", "alike", "strict":
		flags.Bool(name, false, help)
	default:
		flags.String(name, "", help)
	}
	flags.Lookup(name).Annotations = map[string][]string{settingNote: {key}}
}

// flagSettings returns the settings given as flags, in the form of a study.yaml.
func flagSettings(cmd *cobra.Command) (top *yamlfile.Node, err error) {
	top = &yamlfile.Node{Kind: yamlfile.Map, Items: []*yamlfile.Node{planFlags(cmd)}}
	cmd.Flags().Visit(func(f *pflag.Flag) {
		keys := f.Annotations[settingNote]
		if keys == nil || keys[0] == "" {
			return
		}
		n := &yamlfile.Node{Key: "--" + keys[0], Text: strings.TrimSpace(f.Value.String())}
		if f.Name == "scheme" && ingest.IsYAML(n.Text) {
			whole, readErr := ingest.ReadYAML(n.Text)
			if err = cmp.Or(err, readErr); readErr == nil {
				if len(whole.Items) == 1 && whole.Items[0].Name() == "scheme" {
					whole = whole.Items[0]
				}
				n, whole.Key = whole, n.Key
			}
		}
		if list, isList := f.Value.(pflag.SliceValue); isList {
			n.Text, n.Kind = "", yamlfile.List
			for _, text := range list.GetSlice() {
				item := &yamlfile.Node{Key: "--" + f.Name, Text: text}
				if n.Items = append(n.Items, item); f.Name != "where" {
					n.Kind, err = yamlfile.Map, cmp.Or(err, splitPair(item, f.Name == "code"))
				}
			}
		}
		top.Items = append(top.Items, n)
	})
	return top, err
}

// splitPair turns TEXT=STATE or FIELD=HEADER into a key and its value. The
// user's side may have = in it.
func splitPair(n *yamlfile.Node, isCode bool) error {
	i, example := strings.Index(n.Text, "="), "asset=Equipo"
	if isCode {
		i, example = strings.LastIndex(n.Text, "="), "PM01=corrective"
	}
	if i < 0 {
		return n.Bad(example)
	}
	n.Key, n.Text = strings.TrimSpace(n.Text[:i]), strings.TrimSpace(n.Text[i+1:])
	return nil
}

// load reads the study that a command names, and refuses to write over any of it.
func (a *app) load(o *options, args []string) (*study.Study, error) {
	cmd := o.cmd
	if o.err != nil {
		return nil, o.err
	}
	overrides, err := flagSettings(cmd)
	if err != nil {
		return nil, usageError{err}
	}
	files, err := ingest.Open(args)
	if err != nil {
		return nil, err
	}
	defer files.Close()
	if len(files.Tables) == 0 && !o.withoutFiles && (!o.withDiagram || files.Diagram == "") {
		return nil, a.usage("cli.needs_files")
	}
	if path := textFlag(cmd, "output"); files.Reads(path) && !ingest.IsResult(path) {
		return nil, finding.Refuse(finding.Finding{Code: finding.WouldOverwrite, Source: finding.Source{File: path}})
	}
	settings := ingest.NewSettings()
	settings.Study.Name = files.Name
	if path := textFlag(cmd, "settings"); path != "" {
		files.Settings = path
	}
	if files.Settings != "" {
		top, err := ingest.ReadYAML(files.Settings)
		if err == nil {
			err = settings.Apply(top)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := settings.Apply(overrides); err != nil {
		return nil, usageError{err}
	}
	s, err := ingest.Load(cmd.Context(), files.Tables, settings)
	if err != nil || !o.withDiagram || files.Diagram == "" {
		return s, err
	}
	top, err := ingest.ReadYAML(files.Diagram)
	if err == nil {
		s.Diagram, err = ingest.ReadDiagram(top, s)
	}
	return s, err
}

func textFlag(cmd *cobra.Command, name string) string {
	if f := cmd.Flag(name); f != nil {
		return strings.TrimSpace(f.Value.String())
	}
	return ""
}

// options reads a command's own flags, and keeps the first mistake in them.
type options struct {
	cmd *cobra.Command
	err error
	// withoutFiles is true for a command that can do with settings alone.
	withoutFiles bool
	withDiagram  bool // the command uses a system.yaml
}

func (o *options) node(name string) *yamlfile.Node {
	return &yamlfile.Node{Key: "--" + name, Text: textFlag(o.cmd, name)}
}

func (o *options) fail(err error) {
	if err != nil && o.err == nil {
		o.err = usageError{err}
	}
}

func (o *options) given(name string) bool { return textFlag(o.cmd, name) != "" }

func (o *options) flag(name string) bool { return textFlag(o.cmd, name) == "true" }

// choice reads one of some words. The first is the default.
func choice[T ~string](o *options, name string, choices ...T) T {
	if !o.given(name) {
		return choices[0]
	}
	chosen, err := yamlfile.Choice(o.node(name), slices.DeleteFunc(slices.Clone(choices), func(c T) bool { return c == "" })...)
	o.fail(err)
	return chosen
}

// positive reads a number above zero, or returns 0 if the flag was not given.
func (o *options) positive(name string) float64 {
	if !o.given(name) {
		return 0
	}
	value, err := o.node(name).Positive()
	o.fail(err)
	return value
}

// count reads a whole number above zero.
// defaultTop is how many assets or groups are shown one by one.
const defaultTop = 20

// top returns how many things to show in depth.
func (o *options) top() int {
	return int(cmp.Or(optional(o, "top", func(n *yamlfile.Node) (float64, error) {
		return n.Number(func(x float64) bool { return x >= 1 && x <= 1e9 && x == math.Trunc(x) }, "1, 20, 500")
	}), defaultTop))
}

// optional reads a flag, and returns the zero value if it was not given.
func optional[T any](o *options, name string, read func(*yamlfile.Node) (T, error)) (value T) {
	if o.given(name) {
		var err error
		value, err = read(o.node(name))
		o.fail(err)
	}
	return value
}

// grouping reads a pool, a split, or both with a comma between.
func (o *options) grouping(splits ...study.Split) study.Grouping {
	var g study.Grouping
	words := []string{"asset", string(study.EachClass), string(study.AllAssets)}
	for _, split := range splits {
		words = append(words, string(split))
	}
	for part := range strings.FieldsFuncSeq(textFlag(o.cmd, "group-by"), func(r rune) bool { return r == ',' || r == '+' }) {
		word, err := yamlfile.Choice(&yamlfile.Node{Key: "--group-by", Text: part}, words...)
		if o.fail(err); slices.Contains(splits, study.Split(word)) {
			g.Split = study.Split(word)
		} else if word != "asset" {
			g.Pool = study.Pool(word)
		}
	}
	return g
}
