package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

func teamsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "teams PATH",
		Short: "Show how a class's files would be read, and play nothing",
		Long: "Show the teams in a folder or a zip file, from a course platform or made by hand, and all that is passed over.\n" +
			"Nothing is played or written. The list names students, so keep it private.",
		Example: "  pachost teams submissions.zip",
		Args:    cobra.ExactArgs(1),
	}
	configPath := command.Flags().String("config", "", "find the results by this config `FILE` (default: config.yaml, if there is one)")
	settingFlag(command, "results", "grade.out", "show the aliases that the results in this `FOLDER` use (default: results)")
	asJSON := command.Flags().Bool("json", false, "print the teams as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		if _, err := os.Stat("config.yaml"); err == nil {
			*configPath = cmp.Or(*configPath, "config.yaml")
		}
		settings, err := loadConfig(command, *configPath)
		if err != nil {
			return err
		}
		_, out := settings.GradeFolders()
		class, err := tournament.ReadTeams(args[0], tournament.ReadOptions{Dir: out, DryRun: true, Programs: settings.Tournament.Programs})
		if refusal, refused := errors.AsType[*host.SettingError](err); refused {
			return misuse("%s", refusal.Problem)
		}
		if *asJSON {
			return printJSON(command.OutOrStdout(), classJSON(class))
		}
		printClass(command.OutOrStdout(), class)
		return nil
	}
	return command
}

// orEmpty keeps a list from being null in JSON.
func orEmpty[T any](items []T) []T { return append([]T{}, items...) }

func classJSON(class tournament.Class) any {
	type team struct {
		Team    string   `json:"team"`
		Name    string   `json:"name"`
		IDs     []string `json:"ids"`
		File    string   `json:"file"`
		Learned bool     `json:"learned"`
		Late    bool     `json:"late"`
		Problem string   `json:"problem"`
	}
	teams := []team{}
	for _, t := range class.Teams {
		teams = append(teams, team{t.Name, cmp.Or(t.DisplayName, t.Name), t.IDs, t.File, t.Bot.Learned != nil, t.Late, t.Problem})
	}
	return struct {
		Platform  string               `json:"platform"`
		Teams     []team               `json:"teams"`
		Skipped   []tournament.Skipped `json:"skipped"`
		Identical [][]string           `json:"identical"`
		Notes     []string             `json:"notes"`
	}{class.Platform, teams, orEmpty(class.Skipped), orEmpty(class.Identical), orEmpty(class.Notes)}
}

func printClass(w io.Writer, class tournament.Class) {
	var problems, skipped, identical []string
	table := terminal.NewTable("Team", "Name", "Ids", "File")
	for _, team := range class.Teams {
		file := cmp.Or(team.File, "none")
		if team.Bot.Learned != nil {
			file += ", with learned.json"
		}
		if team.Late {
			file += " (late)"
		}
		table.Add(team.Name, team.DisplayName, strings.Join(team.IDs, " "), file)
		if team.Problem != "" {
			problems = append(problems, fmt.Sprintf("%s (%s): %s", team.Name, team.Origin, team.Problem))
		}
	}
	table.Print(w)
	for _, file := range class.Skipped {
		skipped = append(skipped, file.Path+": "+file.Reason)
	}
	for _, set := range class.Identical {
		identical = append(identical, strings.Join(set, ", "))
	}
	printList(w, "Passed over", skipped)
	printList(w, "Problems", problems)
	printList(w, "Identical scripts", identical)
	printList(w, "Notes", class.Notes)
	from := "The platform is " + class.Platform + "."
	if class.Platform == "none" {
		from = "This is no platform's download, so the names of its files and folders are public."
	}
	fmt.Fprintf(w, "\n%s, %d with a problem. %s\n", words.Count(len(class.Teams), "team"), len(problems), from)
}

// printList prints nothing if there are no lines.
func printList(w io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "\n%s:\n", heading)
	}
	for _, line := range lines {
		fmt.Fprintln(w, " ", words.Line(line))
	}
}

// classNotes tells what somebody may have to act on, and leaves the rest to the teams command.
func classNotes(class tournament.Class) (notes []string) {
	for _, skipped := range class.Skipped {
		if !skipped.Routine {
			notes = append(notes, fmt.Sprintf(`passed over "%s": %s`, skipped.Path, skipped.Reason))
		}
	}
	return append(notes, class.Notes...)
}

func sayClassNotes(status *terminal.Status, class tournament.Class) {
	notes := classNotes(class)
	for _, note := range notes {
		status.Say(note)
	}
	if routine := len(class.Skipped) + len(class.Notes) - len(notes); routine > 0 {
		status.Say(fmt.Sprintf(`left out %s, such as editor types or earlier attempts; "pachost teams" lists them`,
			words.Count(routine, "routine file")))
	}
}
