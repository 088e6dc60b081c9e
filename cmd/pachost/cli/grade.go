package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
)

// A gradeRun is one use of the grade command.
type gradeRun struct {
	fresh, json            bool
	bot, gradescope        string
	sheet, column, written string

	out, errOut io.Writer
	status      *terminal.Status
	settings    *config.Config
}

func gradeCommand() *cobra.Command {
	r := &gradeRun{}
	command := &cobra.Command{
		Use:   "grade CONFIG",
		Short: "Mark a class's bots by a rubric, or try the rubric on one bot",
		Long: "Score each team by the config's rubric, on the same mazes, seeds and colours, and write it a private page of feedback.\n" +
			"Games that have been played are kept, so a second run plays only what is missing or has changed.",
		Example: "  pachost grade config.yaml\n" +
			"  pachost grade config.yaml --sheet export.csv --column Pacman --out marks.csv\n" +
			"  pachost grade config.yaml --bot mybot.lua",
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) (err error) {
			r.out, r.errOut, r.status = command.OutOrStdout(), command.ErrOrStderr(), terminal.NewStatus(command.ErrOrStderr())
			for _, name := range []string{"bot", "gradescope", "sheet", "column", "out"} {
				if flag := command.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
					return misuse("--%s: needs a value", name)
				}
			}
			if r.settings, err = loadConfig(command, args[0]); err != nil {
				return err
			}
			return r.run(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	settingFlag(command, "teams", "grade.teams", "the folder or zip file of the teams, at this `PATH` (default: submissions)")
	flags.StringVar(&r.bot, "bot", "", "grade only the bot in this `FILE`, folder or zip file")
	flags.StringVar(&r.sheet, "sheet", "", "fill in the mark sheet that the platform exported to this `FILE`")
	flags.StringVar(&r.column, "column", "", "the `NAME` of the sheet's column for the marks")
	flags.StringVar(&r.written, "out", "", "write the filled sheet to this `FILE`")
	flags.StringVar(&r.gradescope, "gradescope", "", "with --bot, write Gradescope's results to this `FILE`; it needs a seed")
	flags.BoolVar(&r.json, "json", false, "print the marks as JSON")
	settingFlag(command, "results", "grade.out", "the `FOLDER` for the games and the feedback (default: results)")
	settingFlag(command, "games", "grade.games", "play `N` games against each opponent")
	settingFlag(command, "seed", "seed", "draw the games from this `NUMBER` instead of from a secret")
	flags.BoolVar(&r.fresh, "fresh", false, "draw a new secret seed, and so play every game anew")
	commonFlags(command, "jobs", "isolation")
	coordinatorFlags(command)
	for _, pair := range [][2]string{{"fresh", "seed"}, {"fresh", "gradescope"}, {"bot", "teams"}, {"bot", "sheet"}} {
		command.MarkFlagsMutuallyExclusive(pair[0], pair[1])
	}
	return command
}

// checkFlags finds every mistake that it can before a game is played.
func (r *gradeRun) checkFlags() error {
	switch {
	case r.written != "" && r.sheet == "":
		return misuse("--out: this is the file for a filled --sheet; the folder of the results is --results")
	case r.sheet+r.column != "" && (r.sheet == "" || r.column == "" || r.written == ""):
		return misuse("a mark sheet needs all of --sheet EXPORT.csv, --column NAME and --out FILE")
	case r.gradescope != "" && r.bot == "":
		return misuse("--gradescope: this marks one submission, so it needs --bot FILE")
	case r.gradescope != "" && r.settings.Seed == nil:
		return r.settings.Refuse("seed", "--gradescope needs a seed, so that every container marks alike; "+
			"add a long, secret number, as in seed: 830174629518273645")
	}
	for _, path := range []string{r.written, r.gradescope} {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return misuse("%s is a folder; give a file's name", path)
		}
	}
	_, err := r.fillSheet(tournament.Marks{})
	return err
}

func (r *gradeRun) run(ctx context.Context) error {
	rubric, err := r.settings.Rubric()
	if err != nil {
		return err
	}
	if err := r.checkFlags(); err != nil {
		return err
	}
	class, err := r.readClass()
	if err != nil {
		return err
	}
	sayClassNotes(r.status, class)
	marks, err := r.grade(ctx, rubric, class.Teams)
	if err != nil {
		return r.settings.Locate(err)
	}
	filled, err := r.fillSheet(marks)
	switch {
	case err != nil:
	case filled != nil:
		err = writeResult(r.written, filled.File)
	case r.gradescope != "":
		marks.Teams[0].Feedback, err = "", writeResult(r.gradescope, marks.Teams[0].Gradescope(classNotes(class)...))
	}
	return errors.Join(r.print(marks, filled, err == nil), err)
}

func writeResult(path string, data []byte) error {
	if err := host.WriteFile(path, data, 0o666); err != nil {
		return misuse("cannot write %s: %v", path, err)
	}
	return nil
}

func (r *gradeRun) readClass() (tournament.Class, error) {
	path, out := r.settings.GradeFolders()
	options := tournament.ReadOptions{Dir: out, Programs: r.settings.Tournament.Programs, One: r.bot != ""}
	if strings.HasPrefix(r.bot, "builtin:") {
		bot, err := host.LoadBot(r.bot)
		return tournament.Class{Teams: []tournament.Entrant{{Bot: bot, File: r.bot}}}, err
	} else if r.bot != "" {
		class, err := tournament.ReadTeams(r.bot, options)
		if err != nil {
			return class, misuse("--bot: %v", config.ExplainFile(r.bot, err))
		}
		return class, nil
	}
	class, err := tournament.ReadTeams(path, options)
	setting := "tournament.teams"
	if r.settings.Tournament.Teams == "" || r.settings.Grade.Teams != "" {
		setting = "grade.teams"
	}
	if refusal, refused := errors.AsType[*host.SettingError](err); refused {
		return class, r.settings.Refuse(setting, "%s; to grade one bot, give --bot FILE", refusal.Problem)
	} else if len(class.Teams) == 0 {
		return class, r.settings.Refuse(setting, `there are no teams in %s; "pachost teams" shows what is passed over`, path)
	}
	return class, nil
}

func (r *gradeRun) grade(ctx context.Context, rubric tournament.Rubric, teams []tournament.Entrant) (_ tournament.Marks, err error) {
	_, out := r.settings.GradeFolders()
	if r.gradescope != "" { // nothing that an earlier run left may decide the mark, and no replay is kept
		if out, err = os.MkdirTemp("", "pachost-grade-"); err != nil {
			return tournament.Marks{}, err
		}
		defer os.RemoveAll(out)
	}
	options, err := runOptions(r.settings, out, r.status.Say)
	if err != nil {
		return tournament.Marks{}, err
	}
	progress := &gameProgress{status: r.status, teams: len(teams)}
	defer progress.end(ctx)
	options.Fresh, options.Progress, options.Advance = r.fresh, progress.show, r.status.Advance
	rubric.Trial = r.bot != ""
	return tournament.Grade(ctx, rubric, teams, options)
}

// fillSheet gives nil if there is no sheet.
func (r *gradeRun) fillSheet(marks tournament.Marks) (*tournament.FilledSheet, error) {
	if r.sheet == "" {
		return nil, nil
	}
	file, err := os.Open(r.sheet)
	if err != nil {
		return nil, misuse("--sheet: %v", config.ExplainFile(r.sheet, err))
	}
	defer file.Close()
	filled, err := marks.FillSheet(file, r.column)
	if err != nil {
		return nil, misuse("--sheet: %v", config.ExplainFile(r.sheet, err))
	}
	return &filled, nil
}
