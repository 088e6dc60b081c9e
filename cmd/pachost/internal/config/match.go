package config

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/host"
)

// A Layout is a built-in maze's name, RANDOM, RANDOM13 or a .lay file.
type Layout struct {
	Name string // as it was written
	File Path   // empty unless it is a file
}

func (l *Layout) setWord(d *decoder, node *yaml.Node) error {
	*l = Layout{Name: node.Value}
	if err := l.File.setWord(d, node); err != nil {
		return err
	}
	builtin := slices.Contains(LayoutNames(), l.Name)
	info, err := os.Stat(string(l.File))
	exists := err == nil && !info.IsDir()
	if builtin || !strings.ContainsAny(l.Name, `./\`) && (!exists || strings.HasPrefix(l.Name, "RANDOM")) {
		l.File = ""
	}
	return nil
}

// LayoutNames lists the mazes of all games.
func LayoutNames() (names []string) {
	for _, ruleset := range host.Rulesets() {
		game, _ := host.FindGame(ruleset.Name) // it has just been listed
		names = append(names, game.LayoutNames()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// ParseLayout reads a layout's name from the command line.
func ParseLayout(name string) (layout Layout, err error) {
	if err := layout.setWord(&decoder{}, scalar(name)); err != nil {
		return layout, &Error{Problem: "the layout " + err.Error()}
	}
	return layout, nil
}

// A Bot is an item of `bots:`.
type Bot struct {
	Script  Path           `key:"script"`
	Program Path           `key:"program"`
	Name    string         `key:"name"`
	Options map[string]any `key:"options"`
	Learned Path           `key:"learned"`
}

func (b *Bot) setWord(d *decoder, node *yaml.Node) error { return b.Script.setWord(d, node) }

// Seat puts the script that a flag or argument names in a seat, in place of any bot there. Seats before it that are
// empty go to the baseline.
func (c *Config) Seat(number int, script, place string) {
	game, _ := host.FindGame(cmp.Or(c.Ruleset, host.DefaultRuleset)) // an unknown one is refused later
	for len(c.Bots) <= number {
		c.Bots = append(c.Bots, Bot{Script: Path(game.Seated(1, host.Bot{})[0].File)})
	}
	c.Bots[number] = Bot{Script: Path(script)}
	setting := fmt.Sprint("bots.", number)
	c.places[setting], c.places[setting+".script"] = place, place
}

// Base is the match that the settings describe, less its bots and layout, and checked. Its seed is 0.
func (c *Config) Base() (host.Match, error) {
	match := host.Match{
		Ruleset: cmp.Or(c.Ruleset, host.DefaultRuleset), Rules: c.Rules, Disable: c.Disable,
		Isolation: cmp.Or(host.Isolation(c.Isolation), host.ProcessIsolation),
		Limits: host.Limits{
			Init: c.Limits.Init, Warn: c.Limits.Warn, Move: c.Limits.Move, Warnings: c.Limits.Warnings,
			InstructionsPerSecond: c.Limits.InstructionsPerSecond, Memory: int64(c.Limits.Memory),
		},
	}
	_, err := match.Resolve()
	return match, c.Locate(err)
}

// Match is the first game that the settings describe, with its files read and all of it checked. Its layout is not
// resolved, so that with another seed RANDOM gives another maze.
func (c *Config) Match() (host.Match, error) {
	match, err := c.Base()
	if err != nil {
		return match, err
	}
	match.Seed = c.FirstSeed()
	if match, err = c.WithLayout(match, c.Layout, "layout"); err != nil {
		return match, err
	}
	for i, entry := range c.Bots {
		if _, written := c.places[fmt.Sprint("bots.", i)]; !written && entry.Script == "" && entry.Program == "" {
			return match, c.Refuse("bots", "%s has no built-in baseline, so name a bot for the first seat too, with --red", match.Ruleset)
		}
		bot, err := c.LoadBot(entry, fmt.Sprint("bots.", i))
		if err != nil {
			return match, err
		}
		match.Bots = append(match.Bots, bot)
	}
	resolved, err := match.Resolve()
	match.Bots = resolved.Bots
	return match, c.Locate(err)
}

// WithLayout reads and checks the layout that is written at a setting, and sets it in a match.
func (c *Config) WithLayout(match host.Match, layout Layout, setting string) (_ host.Match, err error) {
	match.Layout, match.LayoutText = layout.Name, ""
	if layout.File != "" {
		if match.LayoutText, err = readFile(string(layout.File)); err != nil {
			return match, c.Refuse(setting, "%v", err)
		}
		if match.LayoutText == "" {
			return match, c.Refuse(setting, "%s:1:1: the file is empty", layout.Name)
		}
	}
	_, err = match.Resolve()
	if refusal, ok := errors.AsType[*host.SettingError](err); ok && refusal.Setting == "layout" {
		return match, c.Refuse(setting, "%s", refusal.Problem)
	}
	return match, c.Locate(err)
}

// LoadBot reads the files of the bot that is written at a setting.
func (c *Config) LoadBot(entry Bot, setting string) (bot host.Bot, err error) {
	switch script := string(entry.Script); {
	case (entry.Script == "") == (entry.Program == ""):
		return bot, c.Refuse(setting, "a bot needs either script: FILE or program: FOLDER")
	case entry.Program != "":
		bot.Program = string(entry.Program)
	case !strings.HasPrefix(script, builtinPrefix) && isProgram(script):
		return bot, c.Refuse(setting+".script", "%s holds an outside program; in a config, write program: %[1]s", script)
	default:
		if bot, err = host.LoadBot(script); err != nil {
			return bot, c.Refuse(setting+".script", "%v%s", ExplainFile(script, err), builtinAdvice(script))
		}
	}
	bot.Name, bot.Options = entry.Name, entry.Options
	if entry.Learned != "" {
		if bot.Learned, err = readLearned(string(entry.Learned)); err != nil {
			return bot, c.Refuse(setting+".learned", "%v", err)
		}
	}
	return bot, nil
}

// NamedBot loads and checks a script that an argument names, for the game of base. If the config seats that script too,
// the bot has its options and what it has learned, and its seat is returned.
func (c *Config) NamedBot(base host.Match, script string) (bot host.Bot, seat int, err error) {
	entry, setting, source := Bot{Script: Path(script)}, "", &Config{}
	if i := slices.IndexFunc(c.Bots, func(b Bot) bool { return b.Script == Path(filepath.Clean(script)) }); i >= 0 {
		entry, setting, source = c.Bots[i], fmt.Sprint("bots.", i), c
		if !strings.HasPrefix(script, builtinPrefix) {
			seat = i
		}
	}
	if bot, err = source.LoadBot(entry, setting); err != nil {
		return bot, 0, err
	}
	bot.Name = cmp.Or(bot.Name, script)
	game, _ := host.FindGame(base.Ruleset) // base has been checked
	base.Bots = game.Seated(0, bot)
	if base, err = base.Resolve(); err != nil {
		return bot, 0, source.Locate(err)
	}
	return base.Bots[0], seat, nil
}

func isProgram(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, "command.txt"))
	return err == nil
}

func builtinAdvice(script string) string {
	name := filepath.Base(script)
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem == "baseline" || stem == "random" {
		return fmt.Sprintf(" (the built-in bot is written %s%s%s)", builtinPrefix, stem, cmp.Or(filepath.Ext(name), ".lua"))
	}
	return ""
}

// isRule reports whether any game has a rule of this name.
func isRule(name string) bool {
	for _, ruleset := range host.Rulesets() {
		var byName map[string]any
		if ruleset.Rules != nil {
			data, _ := json.Marshal(ruleset.Rules())
			_ = json.Unmarshal(data, &byName) // the host refuses rules that are not JSON
		}
		if _, found := byName[name]; found {
			return true
		}
	}
	return false
}
