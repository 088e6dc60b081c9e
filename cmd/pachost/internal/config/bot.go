package config

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/training"
)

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

// SeatOnly replaces all the bots by the scripts that a flag names. One that the config seats too keeps its name, its
// options and what it has learned.
func (c *Config) SeatOnly(scripts []string, place string) {
	bots := make([]Bot, len(scripts))
	for number, script := range scripts {
		if bots[number] = (Bot{Script: Path(script)}); c.seatOf(script) >= 0 {
			bots[number] = c.Bots[c.seatOf(script)]
		}
	}
	maps.DeleteFunc(c.places, func(setting, _ string) bool { return strings.HasPrefix(setting, "bots.") })
	c.Bots, c.places["bots"] = bots, place
}

// seatOf is the first seat that the config gives a script, or -1.
func (c *Config) seatOf(script string) int {
	script, _ = findScript(script) // loading it reports that
	return slices.IndexFunc(c.Bots, func(b Bot) bool { return b.Script == Path(filepath.Clean(script)) })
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
		if script, err = findScript(script); err != nil {
			return bot, c.Refuse(setting+".script", "%v", err)
		}
		if bot, err = host.LoadBot(script); err != nil {
			return bot, c.Refuse(setting+".script", "%v%s", ExplainFile(script, err), builtinAdvice(script))
		}
	}
	bot.Name, bot.Options = entry.Name, entry.Options
	if entry.Learned != "" {
		if bot.Learned, err = training.ReadFile(string(entry.Learned)); err != nil {
			return bot, c.Refuse(setting+".learned", "%v", ExplainFile(string(entry.Learned), err))
		}
	}
	return bot, nil
}

// NamedBot loads and checks a script that an argument names, for the game of base. If the config seats that script too,
// the bot has its options and what it has learned, and its seat is returned.
func (c *Config) NamedBot(base host.Match, script string) (bot host.Bot, seat int, err error) {
	entry, setting, source := Bot{Script: Path(script)}, "", &Config{}
	if i := c.seatOf(script); i >= 0 {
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

// findScript reads a team's name as Berkeley's capture.py does: myTeam is myTeam.lua or myTeam.js, and baselineTeam is the
// built-in baseline. It leaves other names as they are.
func findScript(name string) (string, error) {
	isPython := strings.EqualFold(filepath.Ext(name), ".py")
	if !isPython && (filepath.Ext(name) != "" || isFile(name)) {
		return name, nil
	}
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	found := slices.DeleteFunc([]string{stem + ".lua", stem + ".js"}, func(path string) bool { return !isFile(path) })
	switch {
	case !isPython && len(found) == 1:
		return found[0], nil
	case !isPython && len(found) == 2:
		return name, fmt.Errorf("there are both %s and %s; name one of them", found[0], found[1])
	case len(found) == 0 && filepath.Base(stem) == "baselineTeam":
		return builtinPrefix + "baseline.lua", nil
	case isPython && len(found) > 0:
		return name, fmt.Errorf("%s is Python, and pachost takes bots in Lua (.lua) or JavaScript (.js); did you mean %s?", name, found[0])
	case isPython || isFile(stem+".py"):
		return name, fmt.Errorf("%s.py is Python, and pachost takes bots in Lua (.lua) or JavaScript (.js), with Berkeley's names for "+
			`the API. "pachost init" writes one to start from, and "pachost docs tutorial" explains it`, stem)
	}
	return name, nil
}

func isProgram(folder string) bool { return isFile(filepath.Join(folder, "command.txt")) }

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func builtinAdvice(script string) string {
	name := filepath.Base(script)
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem == "baseline" || stem == "random" {
		return fmt.Sprintf(" (the built-in bot is written %s%s%s)", builtinPrefix, stem, cmp.Or(filepath.Ext(name), ".lua"))
	}
	return ""
}
