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
	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// A submitter is one use of the submit command.
type submitter struct {
	contest.Submission
	name, learned     string
	withdraw, newTeam bool
	tokenKept         bool
}

func submitCommand() *cobra.Command {
	s := &submitter{}
	command := &cobra.Command{
		Use:   "submit BOT",
		Short: "Enter a bot in your class's contest",
		Long: "Send a bot to a contest's site, which stores it and then checks it. The first time, give the class's join code and a name.\n" +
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
	flags.StringVar(&s.learned, "learned", "", "send this `FILE`, which pachost train wrote, as the bot's me.learned")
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
		return s.send(command)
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
	return s.readFiles(path)
}

// readFiles leaves the script's bytes as they are, so that the site can warn of their encoding.
func (s *submitter) readFiles(path string) error {
	source, err := readUpTo(path, scripting.MaxSourceBytes+1)
	if err != nil {
		return err
	} else if len(source) > scripting.MaxSourceBytes {
		return fmt.Errorf("%s: %w", path, host.ErrTooLarge)
	}
	if s.Bot = (host.Bot{File: filepath.Base(path), Source: string(source)}); s.learned == "" {
		return nil
	}
	learned, err := readUpTo(s.learned, training.MaxFileBytes+1)
	if err != nil {
		return err
	}
	if s.Bot.Learned, err = training.Read(learned); err != nil {
		return misuse("%s: %v", s.learned, err)
	}
	return nil
}

func readUpTo(path string, bytes int64) (data []byte, err error) {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, bytes))
	}
	if err != nil {
		return nil, misuse("%v", config.ExplainFile(path, err))
	}
	return data, nil
}

func (s *submitter) send(command *cobra.Command) error {
	out, progress := command.OutOrStdout(), command.ErrOrStderr()
	s.Waiting = func(reason string) { fmt.Fprintln(progress, "pachost: waiting:", words.Line(reason)) }
	s.Stored = func(receipt contest.Receipt) {
		s.keepToken(out, receipt)
		fmt.Fprintf(progress, "pachost: %s is stored, and counts from now if it passes its check\n", words.Line(s.Bot.File))
	}
	receipt, err := s.Send(command.Context())
	if err != nil {
		if receipt.Pending {
			fmt.Fprintf(out, "%s is stored, and will be checked without you. The result will be at %s/team\n", words.Line(s.Bot.File), s.Server)
		}
		return err
	}
	s.keepToken(out, receipt) // for a server that gives it only after the check
	s.report(out, receipt)
	if !s.withdraw && !receipt.Accepted {
		return errReported
	}
	return nil
}

// keepToken shows a new team's token, and remembers the one in use. It does so only once.
func (s *submitter) keepToken(w io.Writer, receipt contest.Receipt) {
	if s.Token = cmp.Or(receipt.Token, s.Token); s.Token == "" || s.tokenKept {
		return
	}
	s.tokenKept = true
	path, err := s.Remember()
	if receipt.Token != "" {
		fmt.Fprintln(w, "Your team's token is", words.Line(s.Token))
		fmt.Fprintln(w, "Give it only to your partners, for --token and for signing in on the site.")
	}
	if err != nil {
		fmt.Fprintf(w, "The token cannot be remembered (%s), so keep it yourself.\n\n", words.Line(err.Error()))
	} else if receipt.Token != "" {
		fmt.Fprintf(w, "It is remembered in %s\n\n", words.Line(path))
	}
}

func (s *submitter) report(w io.Writer, receipt contest.Receipt) {
	for _, message := range append(receipt.Check.Mistakes, receipt.Check.Notes...) {
		if receipt.Upload == 0 { // a server of the first release calls every file myTeam
			message = strings.ReplaceAll(message, "myTeam"+strings.ToLower(filepath.Ext(s.Bot.File))+":", s.Bot.File+":")
		}
		fmt.Fprintln(w, words.Indent("", message))
	}
	file := words.Line(s.Bot.File)
	switch {
	case s.withdraw:
		fmt.Fprintln(w, "Your team has withdrawn. Submit with --name to come back.")
	case receipt.Accepted:
		fmt.Fprintf(w, "%s passed its check, and is now the entry of %s. Its worst move took %s of the budget.\n",
			file, words.Line(cmp.Or(receipt.Name, receipt.Team)), words.Percent(receipt.Check.WorstMove, receipt.Check.Budget))
	case s.Token == "":
		fmt.Fprintf(w, "%s failed its check, so no team was made. Correct it, and give the same command again.\n", file)
	case receipt.Token != "":
		fmt.Fprintf(w, "%s failed its check, so your new team has no entry yet. Correct it, and submit only the file.\n", file)
	default:
		fmt.Fprintf(w, "%s failed its check, so it is not entered. Any earlier entry still stands.\n", file)
	}
	if receipt.Accepted && receipt.LearnedBytes > 0 {
		fmt.Fprintf(w, "It plays with %s of learned data.\n", words.Count(receipt.LearnedBytes, "byte"))
	} else if receipt.Accepted && s.learned != "" {
		fmt.Fprintf(w, "It plays WITHOUT %s: this server is too old to take learned data. Tell your instructor.\n", words.Line(s.learned))
	}
	if receipt.Formerly != "" {
		fmt.Fprintf(w, "Your team was called %s until now. To make a second team instead, add --new-team.\n", words.Line(receipt.Formerly))
	}
	if receipt.Token != "" && len(s.Partners) == 0 {
		fmt.Fprintln(w, "Your team names nobody yet. For the credit, add --partner NAME for each of you next time.")
	}
	if closes := receipt.Deadline.Format("2006-01-02 15:04 (UTC-07:00)"); receipt.SecondsLeft > 0 {
		fmt.Fprintf(w, "Uploads close at %s: %s left.\n", closes, receipt.TimeLeft())
	} else if !receipt.Deadline.IsZero() {
		fmt.Fprintf(w, "Uploads closed at %s; this one arrived in time.\n", closes)
	}
}
