package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

const comparedGames, mostGamesUntilSure = 100, 1000

// A comparison is one use of the compare command.
type comparison struct {
	options  series.CompareOptions
	names    []string // as they were typed
	bots     [2]host.Bot
	settings *config.Config
	base     host.Match
	game     host.Game
}

func compareCommand() *cobra.Command {
	c := &comparison{}
	command := &cobra.Command{
		Use:   "compare A B",
		Short: "Tell whether one bot is better than another",
		Long: "Play pairs of games with colours swapped on the same mazes and seeds, and say whether A is better than B.\n" +
			folderConfigHelp,
		Example: "  pachost compare mybot.lua builtin:baseline.lua\n  pachost compare new.js old.js --until-sure --budget 5%",
		Args:    cobra.ExactArgs(2),
	}
	configPath := configFlag(command)
	commonFlags(command, "ruleset", "seed", "jobs", "replays", "isolation")
	settingFlag(command, "layout", "layout", "the `MAZE` (default RANDOM, a new one for each pair)")
	settingFlag(command, "games", "games", fmt.Sprintf("play `N` games, rounded up to whole pairs (default %d)", comparedGames))
	command.Flags().BoolVar(&c.options.UntilSure, "until-sure", false,
		fmt.Sprintf("stop as soon as a sequential test decides, or after --games (default %d)", mostGamesUntilSure))
	budget := budgetFlag(command)
	asJSON := command.Flags().Bool("json", false, "print the comparison as JSON")
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if c.settings, c.base, err = loadFolderConfig(command, *configPath); err != nil {
			return err
		}
		c.names, c.base.Budget = args, *budget
		if err := c.prepare(); err != nil {
			return err
		}
		return c.play(command, *asJSON)
	}
	return command
}

// prepare passes over a config's own layout, games and replays. They describe the one game that its author watches.
func (c *comparison) prepare() (err error) {
	if c.game, err = host.FindGame(c.base.Ruleset); err != nil {
		return err
	}
	games := comparedGames
	if c.settings.Overridden("games") {
		games = c.settings.Games
	} else if c.options.UntilSure {
		games = mostGamesUntilSure
	}
	ruleset := c.game.Ruleset
	needsFile := ruleset.CheckLayout != nil && ruleset.RandomLayout == nil && c.game.Layouts == nil
	if !c.settings.Overridden("layout") && !needsFile {
		c.base.Layout, c.base.LayoutText = "RANDOM", ""
	}
	c.base.Seed, c.base.Record = c.settings.FirstSeed(), true // Ctrl-C keeps only a game that is recorded
	c.options.Pairs, c.options.Jobs = games/2+games%2, c.settings.Jobs
	for i, name := range c.names {
		if c.bots[i], _, err = c.settings.NamedBot(c.base, name); err != nil {
			return err
		}
	}
	if !c.settings.Overridden("replays") {
		return nil
	}
	c.options.Replays = string(c.settings.Replays)
	return c.settings.MakeReplaysFolder()
}

func (c *comparison) play(command *cobra.Command, asJSON bool) error {
	out, log := command.OutOrStdout(), command.ErrOrStderr()
	progress := terminal.NewProgress(log, 2*c.options.Pairs, "games")
	if advice := summary.Shortcuts(c.base, "--games"); c.options.UntilSure {
		progress.Advise(advice)
		progress.MayEndEarly()
	} else {
		progress.Advise("--until-sure, " + advice)
	}
	c.options.Advance, c.options.Played = progress.Advance, func() { progress.Add(1) }
	result, err := series.Compare(command.Context(), c.base, c.bots, c.options)
	if progress.Close(); err != nil && !result.Cut {
		return c.settings.Locate(err)
	}
	for _, listed := range [][]series.ListedGame{result.Lost, result.Faulty} {
		for i := range listed {
			listed[i].Command = c.repeat(listed[i])
		}
	}
	if asJSON {
		err = errors.Join(err, printJSON(out, result))
		out = log
	} else {
		summary.PrintComparison(out, c.game.Ruleset, result, c.options)
	}
	saveUnfinished(err, c.options.Replays, out)
	if slices.ContainsFunc(result.Faults[:], func(fault *host.Fault) bool { return fault != nil && fault.Kind == scripting.LoadFault }) {
		return cmp.Or(err, errReported)
	}
	return err
}

// repeat is the command that plays a game again.
func (c *comparison) repeat(game series.ListedGame) string {
	args := []string{"run"}
	if c.settings.File != "" {
		args = append(args, c.settings.File)
	}
	if c.settings.Overridden("ruleset") {
		args = append(args, "--ruleset", c.base.Ruleset)
	}
	seated := []host.Bot{{File: c.names[game.Bot]}}
	if c.game.Ruleset.Series.Format != engine.Alone {
		seated = slices.Insert(seated, 1-game.Seat, host.Bot{File: c.names[1-game.Bot]})
	}
	seated = c.game.Seated(0, seated...)
	// --red and --blue would leave the config's further bots in, and leave its options out.
	byColour := len(seated) == 2 && len(c.settings.Bots) <= 2 &&
		!slices.ContainsFunc(c.bots[:], func(bot host.Bot) bool { return len(bot.Options)+len(bot.Learned) > 0 })
	for seat, bot := range seated {
		if byColour {
			args = append(args, "--"+colours[seat], bot.File)
		} else {
			args = append(args, "--bot", bot.File)
		}
	}
	if c.base.Layout == "RANDOM" || c.settings.Overridden("layout") {
		args = append(args, "--layout", game.Layout)
	}
	if c.base.Budget > 0 {
		args = append(args, "--budget", words.Share(c.base.Budget))
	}
	return commandLine(append(args, "--seed", strconv.FormatInt(game.Seed, 10), "--games", "1"))
}
