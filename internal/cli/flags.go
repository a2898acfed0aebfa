package cli

import (
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/confia-rcm/confia/internal/analysis/lives"
	"github.com/confia-rcm/confia/internal/analysis/system"
	"github.com/confia-rcm/confia/internal/answer"
	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/settings"
	"github.com/confia-rcm/confia/internal/input/yamlfile"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/stats/life"
	"github.com/confia-rcm/confia/internal/study"
)

// settingNote marks a flag that overrides a setting, for the help to list apart.
const settingNote = "setting"

// readingOptions say how to read a file.
var readingOptions = func() (all []answer.Option) {
	for _, name := range []string{"dates", "decimal", "swapped-dates", "unit", "read-as", "fill-down", "strict"} {
		all = append(all, answer.Option{
			Name:    name,
			Help:    "flag." + name,
			Switch:  name == "fill-down" || name == "strict",
			Setting: []string{name},
		})
	}
	return all
}()

// listFlags may be given many times. Each has the key of its setting.
var listFlags = [][2]string{{"column", "columns"}, {"code", "codes"}, {"where", "where"}}

func (a *app) addOptions(cmd *cobra.Command, options []answer.Option) {
	for _, o := range options {
		if o.Switch {
			cmd.Flags().Bool(o.Name, false, a.T(o.Help))
		} else {
			cmd.Flags().String(o.Name, "", a.T(o.Help))
			if o.Name == "dist" {
				offer(cmd, o.Name, append(slices.Clone(life.Families), lives.Best)...)
			} else if o.Name != "scheme" { // the only one that may be a file
				offer[string](cmd, o.Name)
			}
		}
		if len(o.Setting) == 1 {
			markSetting(cmd, o.Name)
		}
	}
}

func markSetting(cmd *cobra.Command, name string) {
	cmd.Flags().Lookup(name).Annotations = map[string][]string{settingNote: {name}}
}

// addStudyFlags adds the flags of every command that reads a study.
func (a *app) addStudyFlags(cmd *cobra.Command) {
	cmd.Flags().String("settings", "", a.T("flag.settings"))
	markSetting(cmd, "settings")
	a.addOptions(cmd, answer.StudyOptions[:2])
	for _, list := range listFlags {
		cmd.Flags().StringArray(list[0], nil, a.T("flag."+list[0]))
		markSetting(cmd, list[0])
	}
	a.addOptions(cmd, slices.Concat(readingOptions, answer.StudyOptions[2:]))
}

// flagsOf returns a function that gives a flag's text, "" if it was not given.
func flagsOf(cmd *cobra.Command) func(name string) string {
	return func(name string) string {
		if f := cmd.Flag(name); f != nil && f.Changed {
			return strings.TrimSpace(f.Value.String())
		}
		return ""
	}
}

// flagSettings returns the settings given as flags, in the form of a study.yaml.
func flagSettings(cmd *cobra.Command, x *answer.Analysis) (*yamlfile.Node, error) {
	top := answer.Overrides(slices.Concat(x.Options, readingOptions, answer.StudyOptions), flagsOf(cmd))
	if path := top.Value("scheme"); ingest.IsYAML(path) {
		whole, err := ingest.ReadYAML(path)
		if err != nil {
			return nil, err
		}
		if len(whole.Items) == 1 && whole.Items[0].Name() == "scheme" {
			whole = whole.Items[0]
		}
		whole.Key = "--scheme"
		top.Put(whole)
	}
	for _, list := range listFlags {
		n := &yamlfile.Node{Key: "--" + list[1], Kind: yamlfile.List}
		for _, text := range cmd.Flag(list[0]).Value.(pflag.SliceValue).GetSlice() {
			item := &yamlfile.Node{Key: "--" + list[0], Text: text}
			n.Items = append(n.Items, item)
			if list[0] != "where" {
				if err := splitPair(item, list[0] == "code"); err != nil {
					return nil, err
				}
				n.Kind = yamlfile.Map
			}
		}
		top.Put(n)
	}
	return top, nil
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
func (a *app) load(cmd *cobra.Command, x *answer.Analysis, args []string) (*study.Study, error) {
	overrides, err := flagSettings(cmd, x)
	if err != nil {
		return nil, usageError{err}
	}
	files, err := ingest.Open(args)
	if err != nil {
		return nil, err
	}
	defer files.Close()
	if len(files.Tables) == 0 && !x.WorksAlone && (!x.UsesDiagram || files.Diagram == "") {
		return nil, a.usage("cli.needs_files")
	}
	if path := flagsOf(cmd)("output"); files.Reads(path) && !ingest.IsResult(path) {
		return nil, finding.Refuse(finding.Finding{Code: finding.WouldOverwrite, Source: finding.Source{File: path}})
	}
	if files.Size() < 16<<20 { // a small heap would be collected all the time, to save little
		debug.SetGCPercent(300)
	}
	config := settings.New()
	config.Study.Name = files.Name
	if path := flagsOf(cmd)("settings"); path != "" {
		files.Settings = path
	}
	if files.Settings != "" {
		top, err := ingest.ReadYAML(files.Settings)
		if err == nil {
			err = config.Apply(top)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := config.Apply(overrides); err != nil {
		return nil, usageError{err}
	}
	a.watchReading(files)
	s, err := ingest.Load(cmd.Context(), files.Tables, config)
	if err != nil || !x.UsesDiagram || files.Diagram == "" {
		return s, err
	}
	top, err := ingest.ReadYAML(files.Diagram)
	if err == nil {
		s.Diagram, err = settings.ReadDiagram(top, system.LawsOf(lives.NewBuilder(s)))
	}
	return s, err
}
