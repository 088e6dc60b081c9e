package cli

import (
	"encoding/json"
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
)

// fixedSeed is the seed of -f.
const fixedSeed = 188

// berkeleyFlags are those of Berkeley's capture.py that run has under no other name, so that course notes for it work.
type berkeleyFlags struct {
	moves                     int
	names, options            [2]string
	mute, text, fixed, record bool
}

var colours = [2]string{"red", "blue"}

func (b *berkeleyFlags) declare(command *cobra.Command) {
	flags := command.Flags()
	flags.IntVarP(&b.moves, "time", "i", 0, "end each game after `N` moves")
	for seat, colour := range colours {
		flags.StringVar(&b.names[seat], colour+"-name", "", "the `NAME` of the "+colour+" bot")
		flags.StringVar(&b.options[seat], colour+"Opts", "", "the "+colour+" bot's `OPTIONS`, such as depth=3,first=attack")
	}
	flags.BoolVarP(&b.fixed, "fixRandomSeed", "f", false, fmt.Sprint("use the seed ", fixedSeed, ", unless one is given"))
	flags.BoolVar(&b.record, "record", false, "write each game's replay, into this folder unless --replays names one")
	flags.BoolVarP(&b.mute, "super-quiet", "Q", false, "leave out what the bots print")
	flags.BoolVarP(&b.text, "textgraphics", "t", false, "the same as --text")
	command.MarkFlagsMutuallyExclusive("textgraphics", "json")

	// What these ask for is always so, does not apply, or is another command's work.
	hidden := pflag.NewFlagSet("", pflag.ContinueOnError)
	hidden.BoolP("quiet", "q", false, "")
	hidden.BoolP("catchExceptions", "c", false, "")
	hidden.Float64P("zoom", "z", 1, "")
	hidden.IntP("numTraining", "x", 0, "")
	hidden.String("replay", "", "")
	for agent := range 4 {
		hidden.Bool(fmt.Sprint("keys", agent), false, "")
	}
	hidden.VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
	flags.AddFlagSet(hidden)
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.Replace(name, "numGames", "games", 1))
	})
}

// shortFlag is [commonFlags] for one flag that also has a letter.
func shortFlag(command *cobra.Command, name, letter string) {
	declared := &cobra.Command{}
	commonFlags(declared, name)
	flag := declared.Flags().Lookup(name)
	flag.Shorthand = letter
	command.Flags().AddFlag(flag) // cobra keeps completions by flag, so they come too
}

// otherCommand refuses the flags whose work another command does, and names that command.
func otherCommand(flags *pflag.FlagSet, args []string) error {
	if file, _ := flags.GetString("replay"); flags.Changed("replay") {
		return misuse("--replay: to watch a recorded game, use: pachost replay %s", words.Argument(file))
	}
	if episodes, _ := flags.GetInt("numTraining"); episodes > 0 {
		return misuse("--numTraining: to let a bot learn, use: pachost train config.yaml --episodes %d", episodes)
	}
	var agents []string
	for agent := range 4 {
		if flags.Changed(fmt.Sprint("keys", agent)) {
			agents = append(agents, strconv.Itoa(agent))
		}
	}
	if agents == nil {
		return nil
	}
	play := append([]string{"play"}, args...)
	for _, name := range []string{"red", "blue", "ruleset", "layout"} {
		if flags.Changed(name) {
			play = append(play, "--"+name, flags.Lookup(name).Value.String())
		}
	}
	return misuse("--keys%s: to play on the keyboard, use: %s", agents[0], commandLine(append(play, "--agent", strings.Join(agents, ","))))
}

// commandLine writes a command of this program, for a person to type.
func commandLine(args []string) string {
	line := "pachost"
	for _, arg := range args {
		line += " " + words.Argument(arg)
	}
	return line
}

func (b *berkeleyFlags) adjustSettings(settings *config.Config) {
	if b.fixed && settings.Seed == nil {
		settings.Seed = new(int64(fixedSeed))
	}
	if b.record && settings.Replays == "" {
		settings.Replays = "."
	}
}

func (b *berkeleyFlags) adjustMatch(flags *pflag.FlagSet, match *host.Match) error {
	for seat, colour := range colours {
		if b.names[seat]+b.options[seat] == "" {
			continue
		} else if seat >= len(match.Bots) {
			return misuse("this game has no bot in the second seat to take a name or options; give one with --%s", colour)
		}
		bot := &match.Bots[seat]
		if b.names[seat] != "" {
			bot.Name = b.names[seat]
		}
		bot.Options = withOptions(bot.Options, b.options[seat])
	}
	if !flags.Changed("time") {
		return nil
	}
	if rule, _ := series.Length(*match); rule == "" {
		return misuse("--time: %s has no rule named moves or turns", match.Ruleset)
	}
	*match = series.WithLength(*match, b.moves)
	if _, err := match.Resolve(); err != nil {
		return misuse("--time: %v", err)
	}
	return nil
}

// withOptions lays "depth=3,careful" over some options. A name alone has the value 1, as in capture.py. Numbers, true and
// false are read as a config would read them, so that a bot needs no second way to take them.
func withOptions(old map[string]any, text string) map[string]any {
	options := map[string]any{}
	maps.Copy(options, old)
	for item := range strings.SplitSeq(text, ",") {
		name, written, hasValue := strings.Cut(item, "=")
		var value any = 1
		if hasValue {
			if json.Unmarshal([]byte(written), &value) != nil || strings.ContainsAny(written, `n"[{`) {
				value = written
			}
		}
		if name = strings.TrimSpace(name); name != "" {
			options[name] = value
		}
	}
	return options
}
