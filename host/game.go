package host

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/stdlib"
)

// DefaultRuleset is the game of a [Match] that names none.
const DefaultRuleset = "capture"

// A Game is all that the product knows of one kind of game. Only Ruleset is required.
type Game struct {
	Ruleset engine.Ruleset
	// API is what its scripts may call. Without one they get what every game has, are shown observations as their JSON
	// would read, and answer with a string or a list of words.
	API *stdlib.API
	// Bots holds the scripts that are named "builtin:FILE". baseline.lua or baseline.js takes the seats that a match leaves out.
	Bots fs.FS
	// Starters holds what "pachost init" gives a student: mybot.lua or mybot.js, by language, and every other file.
	Starters fs.FS
	// Layouts holds mazes as NAME.lay. The default is default.lay, or else the first.
	Layouts fs.FS
}

// FindGame finds a game by its ruleset's name. Its API is never nil, and has all that has been registered for it. The
// error is a [*SettingError].
func FindGame(name string) (Game, error) {
	if game, found := registry.Find(name); found && name != "" {
		return Game(game), nil
	}
	var names []string
	for _, ruleset := range Rulesets() {
		names = append(names, ruleset.Name)
	}
	return Game{}, refuseName("ruleset", "ruleset", name, names)
}

// FindRuleset is [FindGame] for the ruleset alone.
func FindRuleset(name string) (engine.Ruleset, error) {
	game, err := FindGame(name)
	return game.Ruleset, err
}

// Rulesets lists the games that can be played.
func Rulesets() (rulesets []engine.Ruleset) {
	for _, game := range registry.Games() {
		rulesets = append(rulesets, game.Ruleset)
	}
	return rulesets
}

// BotNames lists the game's bots, such as "baseline.lua", sorted.
func (g Game) BotNames() []string { return filesIn(g.Bots, ".lua", ".js") }

// LayoutNames lists the game's mazes, such as "default", sorted.
func (g Game) LayoutNames() []string {
	names := filesIn(g.Layouts, layoutExtension)
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, layoutExtension)
	}
	return names
}

// Seated puts bots in the seats from first on, and the baseline in the game's other usual seats. In a game with no
// baseline, the first of the bots takes those too.
func (g Game) Seated(first int, bots ...Bot) []Bot {
	others := append(g.baselines(), bots...)
	if len(others) == 0 {
		return nil
	}
	seated := slices.Repeat(others[:1], max(g.Ruleset.Seats, g.Ruleset.MinSeats, first+len(bots)))
	copy(seated[first:], bots)
	return seated
}

func (g Game) baselines() (bots []Bot) {
	for _, name := range []string{"baseline.lua", "baseline.js"} {
		if g.Bots == nil {
			break
		}
		if _, err := fs.Stat(g.Bots, name); err == nil {
			bots = append(bots, Bot{File: builtinPrefix + name})
		}
	}
	return bots
}

func filesIn(files fs.FS, extensions ...string) (names []string) {
	if files == nil {
		return nil
	}
	entries, _ := fs.ReadDir(files, ".") // registering has refused a file system that lists nothing
	for _, entry := range entries {
		if !entry.IsDir() && slices.Contains(extensions, path.Ext(entry.Name())) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// textIn reads a file at the top of one of a game's file systems.
func textIn(files fs.FS, name string) (text string, found bool) {
	if files == nil || strings.Contains(name, "/") {
		return "", false
	}
	file, err := files.Open(name)
	if err != nil {
		return "", false
	}
	defer file.Close()
	text, err = ReadText(file)
	return text, err == nil
}
