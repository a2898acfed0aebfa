package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/store"
)

func (a *app) user() *cobra.Command {
	var admin bool
	cmd := a.command("user", func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 || args[0] == "list" && len(args) != 1 ||
			args[0] != "list" && (len(args) != 2 || !slices.Contains([]string{"add", "password", "remove"}, args[0])) {
			return a.usage("cli.user.which")
		}
		return a.withDatabase(cmd, args[0] == "add", func(ctx context.Context, db *store.Store) error {
			if args[0] == "list" {
				return a.listUsers(ctx, db)
			}
			return a.changeUser(ctx, account.Accounts{DB: db}, args[0], args[1], admin)
		})
	})
	cmd.Use = "user " + a.T("cli.user.arguments")
	cmd.ValidArgs = []string{"add", "password", "remove", "list"}
	cmd.Args = cobra.ArbitraryArgs
	a.addDatabaseFlag(cmd)
	cmd.Flags().BoolVar(&admin, "admin", false, a.T("flag.admin"))
	return cmd
}

func (a *app) listUsers(ctx context.Context, db *store.Store) error {
	return db.Read(ctx, func(tx *store.Tx) error {
		users, err := tx.Users(store.All)
		for _, u := range users {
			if u.Admin {
				u.Name += " (" + a.T("web.admin") + ")"
			}
			if err == nil {
				_, err = fmt.Fprintln(a.stdout, u.Name)
			}
		}
		return err
	})
}

func (a *app) changeUser(ctx context.Context, accounts account.Accounts, verb, name string, admin bool) error {
	var u *store.User
	err := accounts.DB.Read(ctx, func(tx *store.Tx) (err error) {
		u, err = tx.UserByName(name)
		return err
	})
	password := ""
	switch missing := errors.Is(err, store.ErrNotFound); {
	case missing && verb != "add":
		return errors.New(a.T("cli.user.unknown", name))
	case err != nil && !missing:
		return err
	case verb != "remove":
		password, err = a.askPassword()
		if err != nil {
			return err
		}
	}
	switch verb {
	case "add":
		_, err = accounts.Add(ctx, name, password, admin)
	case "password":
		_, err = accounts.Edit(ctx, u.ID, cmp.Or(password, " "), new(admin || u.Admin))
	default:
		err = accounts.Remove(ctx, u.ID)
	}
	if err != nil {
		return err
	}
	return a.printDone("cli.user.done."+verb, name)
}

// askPassword asks twice at a terminal, and otherwise reads a line. A flag would show
// it to everyone on the machine.
func (a *app) askPassword() (string, error) {
	keyboard := int(os.Stdin.Fd())
	if !term.IsTerminal(keyboard) {
		line, _ := bufio.NewReader(io.LimitReader(os.Stdin, 8<<10)).ReadString('\n') // an empty one is refused later
		return strings.TrimRight(line, "\r\n"), nil
	}
	var typed [2]string
	for i, key := range []string{"cli.user.password", "cli.user.password_again"} {
		_, _ = fmt.Fprint(a.stderr, a.T(key)+" ") // there is nowhere to say that it failed
		password, err := term.ReadPassword(keyboard)
		a.printLine("")
		if err != nil {
			return "", err
		}
		typed[i] = string(password)
	}
	if typed[0] != typed[1] {
		return "", errors.New(a.T("cli.user.passwords_differ"))
	}
	return typed[0], nil
}
