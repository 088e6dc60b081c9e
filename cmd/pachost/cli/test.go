package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/words"
)

func testCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "test BOT FILE...",
		Short: "Try a bot in drawn positions",
		Long: "Ask a bot for one move in each drawn position of some files or folders (default: tests), and show those that it gets wrong.\n" +
			`"pachost docs positions" says how to write them. ` + folderConfigHelp,
		Example: "  pachost test mybot.lua tests",
		Args:    cobra.MinimumNArgs(1),
	}
	configPath := configFlag(command)
	commonFlags(command, "ruleset", "isolation")
	settingFlag(command, "seed", "seed", "the `NUMBER` that decides the sonar and the bot's random numbers (default 1)")
	asJSON := command.Flags().Bool("json", false, "print the results as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		settings, base, err := loadFolderConfig(command, *configPath)
		if err != nil {
			return err
		}
		base.Seed = *cmp.Or(settings.Seed, new(int64(1)))
		bot, _, err := settings.NamedBot(base, args[0])
		if err != nil {
			return err
		}
		if len(args) == 1 {
			args = append(args, "tests")
		}
		var cases []check.Case
		for _, path := range args[1:] {
			more, err := check.ReadCases(path)
			if err != nil {
				return err
			}
			cases = append(cases, more...)
		}
		results, err := runCases(command, base, bot, cases)
		if err != nil && command.Context().Err() == nil {
			return settings.Locate(err)
		}
		return cmp.Or(err, reportCases(command.OutOrStdout(), results, *asJSON))
	}
	return command
}

// runCases shows its progress, and with an error gives the results so far.
func runCases(command *cobra.Command, base host.Match, bot host.Bot, cases []check.Case) ([]check.CaseResult, error) {
	progress, results := terminal.NewProgress(command.ErrOrStderr(), len(cases), "cases"), []check.CaseResult{}
	defer progress.Close()
	for one := range slices.Chunk(cases, 1) {
		result, err := check.RunCases(command.Context(), base, bot, one)
		if err != nil {
			return results, err
		}
		results = append(results, result...)
		progress.Add(1)
	}
	return results, nil
}

func reportCases(w io.Writer, results []check.CaseResult, asJSON bool) (err error) {
	failures := 0
	for _, result := range results {
		switch {
		case !result.OK:
			if failures++; !asJSON {
				fmt.Fprintf(w, "FAIL  %s\n%s%s%s", words.Line(result.Name),
					words.Indent("      ", result.Board), words.Indent("      ", result.Problem), printed("      ", result.Log))
			}
		case !asJSON:
			fmt.Fprintf(w, "ok    %s\n", words.Line(result.Name))
		}
	}
	if asJSON {
		err = printJSON(w, map[string]any{"passed": len(results) - failures, "failed": failures, "cases": results})
	} else {
		fmt.Fprintf(w, "\n%d passed, %d failed.\n", len(results)-failures, failures)
	}
	if err == nil && failures > 0 {
		return errReported
	}
	return err
}

// printed shows a bot's log, if it has one.
func printed(indent, log string) string {
	if log == "" {
		return ""
	}
	return indent + "It printed:\n" + words.Indent(indent+"  ", log)
}
