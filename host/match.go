// Package host plays Pac-Man games between bots.
//
// Describe a game with a [Match] and give it to [Play]. A [Bot] is a Lua or JavaScript file, an outside program, or a
// [Player] written in Go. The same match gives the same [Result] on every machine, because scripts are limited by
// counted instructions instead of by the clock. A [Replay] stores a game and plays it back.
//
// For scripts that you do not trust, call [ServeChild] at the start of main and set [Match.Isolation] to
// [ProcessIsolation]. [RegisterGame] adds a game, and [RegisterFunc] and [ExtendGame] add to what scripts can call.
package host

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Match is everything that decides one game. The zero value is a game of capture between the built-in baselines.
// Apart from its functions and Go players, it survives a trip through JSON.
type Match struct {
	// Ruleset names the game; the default is [DefaultRuleset].
	Ruleset string `json:"ruleset"`
	// Layout is a built-in maze's name, "RANDOM" to draw one from the seed, or "RANDOM13" for a given one. The default
	// is "default". If LayoutText is set, Layout only names it.
	Layout     string `json:"layout"`
	LayoutText string `json:"layout_text,omitempty"`
	// Bots are in seat order. Seats that the game needs and that are left out go to the built-in baseline.
	Bots []Bot `json:"bots"`
	Seed int64 `json:"seed"`
	// Rules adjusts the ruleset's numbers, by their names in the config.
	Rules  map[string]any `json:"rules,omitempty"`
	Limits Limits         `json:"limits"`
	// Disable names functions and methods that scripts may not call. The built-in bots still may.
	Disable []string `json:"disable,omitempty"`
	// Budget, if set, makes searches stop sooner. It is a share, up to 1: with 0.05, each instruction counts twenty times in
	// what scripts are told by budget.left(), budget.used() and their clocks. Penalties stay at the true limits.
	Budget float64 `json:"budget,omitempty"`
	// FullBudget lists moves, counted as Fault.Move is, to which Budget does not apply. It may include [SetupMove].
	FullBudget []int `json:"full_budget,omitempty"`

	// Isolation says where scripts run; the default is NoIsolation.
	Isolation Isolation `json:"isolation"`
	// Record asks for Result.Replay.
	Record bool `json:"record,omitempty"`
	// Profile asks for each script's SeatResult.Profile.
	Profile bool `json:"profile,omitempty"`
	// Log, if set, receives what a seat has printed, as each of its hooks ends.
	Log func(seat int, text string) `json:"-"`
	// OnPrint is Log for a caller that also wants the move and the agent.
	OnPrint func(Print) `json:"-"`
	// Watch, if set, follows the game.
	Watch Watcher `json:"-"`
}

// SetupMove stands in Match.FullBudget for all that comes before the first move.
const SetupMove = -1

// smallestBudget keeps what scripts are told far below overflow.
const smallestBudget = 1e-5

// A Print is what a bot printed in one hook. An outside program's last words come as a [FinalPhase].
type Print struct {
	Seat  int   `json:"seat"`
	Agent int   `json:"agent"`
	Phase Phase `json:"phase,omitempty"`
	// Move is how many moves had been played.
	Move int    `json:"move"`
	Text string `json:"text"`
}

// A Watcher is called once when the bots are set up, once after each turn, and once more if there are last looks, with
// the steps since its last call. It must only read the game, and must not keep steps. A rematch begins again with
// another game. Each built-in game is an [engine.Inspectable], which gives its whole state, and an [engine.Drawable].
type Watcher func(steps []Step, game engine.Game)

// A SettingError refuses part of a [Match].
type SettingError struct {
	// Setting is the part's path in a config file, such as "rules.moves" or "bots.1".
	Setting string
	Problem string
}

func (e *SettingError) Error() string { return e.Setting + ": " + e.Problem }

func refuse(setting, format string, args ...any) error {
	return &SettingError{setting, fmt.Sprintf(format, args...)}
}

// refuseName refuses a name that is not among the valid ones, and offers the nearest.
func refuseName(setting, kind, name string, valid []string) error {
	problem := fmt.Sprintf("there is no %s named %q", kind, name)
	if nearest := scripting.Suggest(name, valid); nearest != "" {
		return refuse(setting, "%s; did you mean %s?", problem, nearest)
	}
	if len(valid) == 0 || len(valid) > 24 {
		return refuse(setting, "%s", problem)
	}
	return refuse(setting, "%s; choose from %s", problem, strings.Join(valid, ", "))
}

// Resolve checks a match and spells out all that it leaves to defaults: bots, their names and sources, rules, limits
// and the maze. Plain RANDOM becomes the maze of this Seed. [Play] does this itself, so Resolve is for learning of
// mistakes early, and for telling whether two matches are the same. Its errors are [*SettingError]. A match
// with no bots, or no maze, in a game that has none to offer is refused only by Play.
func (m Match) Resolve() (Match, error) {
	game, err := m.plan()
	return game.Match, err
}

// A plan is a resolved match.
type plan struct {
	Match
	ruleset engine.Ruleset
	rules   engine.Rules
}

func (m Match) plan() (p plan, err error) {
	m.Ruleset = cmp.Or(m.Ruleset, DefaultRuleset)
	game, err := FindGame(m.Ruleset)
	if err != nil {
		return plan{}, err
	}
	p.ruleset = game.Ruleset
	if p.rules, m.Rules, err = resolveRules(p.ruleset, m.Rules); err != nil {
		return plan{}, err
	}
	if m.Layout, m.LayoutText, err = game.resolveLayout(m); err != nil {
		return plan{}, err
	}
	if m.Bots, err = game.resolveBots(m.Bots); err != nil {
		return plan{}, err
	}
	if m.Limits, err = m.Limits.resolve(p.ruleset.Timing); err != nil {
		return plan{}, err
	}
	if m.Isolation, err = m.Isolation.resolve(m.Ruleset); err != nil {
		return plan{}, err
	}
	if m.Budget != 0 && !(m.Budget >= smallestBudget && m.Budget <= 1) {
		return plan{}, refuse("budget", "must be a share from 0.00001 to 1, such as 0.05, not %v", m.Budget)
	}
	for i, name := range m.Disable {
		if names := game.API.Names(); !slices.Contains(names, name) {
			return plan{}, refuseName(fmt.Sprint("disable.", i), "function of the bot API", name, names)
		}
	}
	p.Match = m
	return p, nil
}
