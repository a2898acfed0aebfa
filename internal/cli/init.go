package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/confia-rcm/confia/internal/output/xlsx"
	"github.com/confia-rcm/confia/internal/plant/finding"
)

func (a *app) init() *cobra.Command {
	cmd := a.command("init", func(_ *cobra.Command, args []string) error {
		if len(args) > 1 {
			return a.usage("cli.one_name")
		}
		path := cmp.Or(strings.Join(args, ""), a.T("template.name")+".xlsx")
		files := []newFile{{path, func(w io.Writer) error { return xlsx.Template(w, a.Locale) }}}
		switch extension := strings.ToLower(filepath.Ext(path)); {
		case extension == ".xlsx":
		case formatOfExtension[extension] != "" || extension == ".xls":
			return usageError{
				finding.Refuse(finding.Finding{
					Code: finding.BadExtension, Column: "init", Value: path, Other: ".xlsx",
				}),
			}
		default:
			files[0].path = filepath.Join(path, a.T("template.name")+".xlsx")
			for _, name := range []string{"study", "system"} {
				files = append(files, newFile{filepath.Join(path, name+".yaml"), func(w io.Writer) error {
					_, err := fmt.Fprintln(w, a.T("template."+name+"_yaml"))
					return err
				}})
			}
		}
		if err := createAll(files); err != nil {
			return err
		}
		if strings.Contains(path, " ") {
			path = `"` + path + `"`
		}
		_, err := fmt.Fprintln(a.stdout, a.T("template.written", files[0].path, path))
		return err
	})
	cmd.Use = "init " + a.T("cli.init.arguments")
	return cmd
}

// newFile is a file that must not exist yet.
type newFile struct {
	path  string
	write func(io.Writer) error
}

// createAll writes none of the files if one is there already.
func createAll(files []newFile) error {
	exists := func(path string) error {
		return finding.Refuse(finding.Finding{Code: finding.AlreadyExists, Source: finding.Source{File: path}})
	}
	for _, f := range files {
		if _, err := os.Lstat(f.path); err == nil {
			return exists(f.path)
		}
	}
	for _, f := range files {
		if err := os.MkdirAll(filepath.Dir(f.path), 0o750); err != nil {
			return cannotWrite(f.path, err)
		}
		if err := writeNew(f.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, f.write); errors.Is(err, fs.ErrExist) {
			return exists(f.path)
		} else if err != nil {
			_ = os.Remove(f.path) // half a file is of no use
			return cannotWrite(f.path, err)
		}
	}
	return nil
}
