package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// A submitter is one use of the submit command.
type submitter struct {
	contest.Submission
	name              string
	withdraw, newTeam bool
}

func submitCommand() *cobra.Command {
	s := &submitter{}
	command := &cobra.Command{
		Use:   "submit BOT",
		Short: "Enter a bot in your class's contest",
		Long: "Send a bot to a contest's site, which checks it at once. The first time, give the class's join code and a name.\n" +
			"That makes a team, whose token and server are then remembered. A file that fails does not replace your entry.",
		Example: "  pachost submit mybot.lua --server https://contest.example --name Ghostbusters --code CODE --partner \"Your Name\"\n" +
			"  pachost submit mybot.lua",
		Args: cobra.MaximumNArgs(1),
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&s.Server, "server", "", "the `URL` of the contest's first page (default: the one last used)")
	flags.StringVar(&s.name, "name", "", "the `TEAM`'s public name; another one renames your team, and a blank one withdraws it")
	flags.StringVar(&s.Code, "code", "", "the class's join `CODE`, to make a team")
	flags.StringArrayVar(&s.Partners, "partner", nil, "a partner's `NAME`, for the instructor's eyes; give it once for each of up to four")
	flags.StringVar(&s.Token, "token", "", "your team's `TOKEN`, where it is not remembered yet; also PACHOST_TOKEN")
	flags.BoolVar(&s.newTeam, "new-team", false, "make a team even if a token is remembered, which is then forgotten")
	flags.BoolVar(&s.withdraw, "withdraw", false, "take your team out of the tournaments to come")
	command.MarkFlagsMutuallyExclusive("new-team", "token")
	command.RunE = func(command *cobra.Command, args []string) error {
		named := command.Flags().Changed("name")
		if s.withdraw = s.withdraw || named && strings.TrimSpace(s.name) == ""; s.withdraw {
			s.Name = new("")
		} else if named {
			s.Name = &s.name
		}
		if err := s.prepare(optional(args)); err != nil {
			return err
		}
		s.Waiting = func(reason string) { fmt.Fprintln(command.ErrOrStderr(), "pachost: waiting:", words.Line(reason)) }
		receipt, err := s.Send(command.Context())
		if err != nil {
			return err
		}
		return s.report(command.OutOrStdout(), receipt)
	}
	return command
}

func (s *submitter) prepare(path string) (err error) {
	s.Token = cmp.Or(s.Token, os.Getenv("PACHOST_TOKEN"))
	s.Submission, err = s.Recall()
	if mistake, ok := errors.AsType[*host.SettingError](err); ok {
		return misuse("--server: %s", mistake.Problem)
	} else if err != nil {
		return err
	}
	if s.newTeam {
		s.Token = ""
	}
	switch {
	case s.Server == "":
		return misuse("give the contest's address with --server URL")
	case s.Token == "" && (s.withdraw || s.Code == "" || s.Name == nil):
		return misuse("no team is remembered for %s; make one with --name TEAM --code CODE, or give your team's --token", s.Server)
	case s.withdraw:
		return nil
	case path == "" || strings.HasPrefix(path, "builtin:"):
		return misuse("give your bot's file, as in: pachost submit mybot.lua")
	}
	if s.Bot, err = host.LoadBot(path); err != nil {
		return misuse("%v", config.ExplainFile(path, err))
	}
	if len(s.Bot.Source) > scripting.MaxSourceBytes {
		return fmt.Errorf("%s: %w", path, host.ErrTooLarge)
	}
	return nil
}

func (s *submitter) report(w io.Writer, receipt contest.Receipt) error {
	for _, message := range append(receipt.Check.Mistakes, receipt.Check.Notes...) {
		published := "myTeam" + strings.ToLower(filepath.Ext(s.Bot.File)) + ":" // what the site calls every file
		fmt.Fprintln(w, words.Indent("", strings.ReplaceAll(message, published, s.Bot.File+":")))
	}
	switch {
	case s.withdraw:
		fmt.Fprintln(w, "Your team has withdrawn. Submit with --name to come back.")
	case receipt.Accepted:
		fmt.Fprintf(w, "%s passed its check, and is now the entry of %s. Its worst move took %s of the budget.\n",
			words.Line(s.Bot.File), words.Line(receipt.Team), words.Percent(receipt.Check.WorstMove, receipt.Check.Budget))
	case s.Token == "":
		fmt.Fprintf(w, "%s failed its check, so no team was made. Correct it, and give the same command again.\n", words.Line(s.Bot.File))
	default:
		fmt.Fprintf(w, "%s failed its check, so it is not entered. Any earlier entry still stands.\n", words.Line(s.Bot.File))
	}
	if receipt.Formerly != "" {
		fmt.Fprintf(w, "Your team was called %s until now. To make a second team instead, add --new-team.\n", words.Line(receipt.Formerly))
	}
	if receipt.Token != "" && len(s.Partners) == 0 {
		fmt.Fprintln(w, "Your team names nobody yet. For the credit, add --partner NAME for each of you next time.")
	}
	if receipt.Token != "" {
		fmt.Fprintf(w, "\nYour team's token is %s\nGive it only to your partners, for --token and for signing in on the site.\n", words.Line(receipt.Token))
	}
	if s.Token = cmp.Or(receipt.Token, s.Token); s.Token != "" {
		if path, err := s.Remember(); err != nil {
			fmt.Fprintf(w, "The token cannot be remembered (%s), so keep it yourself.\n", words.Line(err.Error()))
		} else if receipt.Token != "" {
			fmt.Fprintln(w, "It is remembered in", words.Line(path))
		}
	}
	if !s.withdraw && !receipt.Accepted {
		return errReported
	}
	return nil
}
