package host_test

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A releasedGame is what a built-in bot did in the first seat, against baselines, under price list 1.
type releasedGame struct {
	ruleset, bot string
	seed         int64
	instructions int64
	moves        string // a digest of all the actions
}

var releasedGames = []releasedGame{
	{"capture", "baseline.js", 1, 153791, "24a56b440cd9"},
	{"capture", "baseline.lua", 1, 151685, "24a56b440cd9"},
	{"capture", "champion.lua", 1, 5139673, "cb223993e902"},
	{"capture", "champion.lua", 2, 7702962, "9c0f6898fdab"},
	{"capture", "raider.js", 1, 4138033, "e9c7e807c416"},
	{"capture", "random.js", 1, 9876, "32460e75f11f"},
	{"capture", "random.lua", 1, 8487, "32460e75f11f"},
	{"pacghost", "baseline.js", 1, 617427, "a005f07211ad"},
	{"pacghost", "baseline.lua", 1, 601303, "a005f07211ad"},
	{"pacghost", "random.js", 1, 101297, "6a15c16b9bb5"},
	{"pacghost", "random.lua", 1, 107297, "6a15c16b9bb5"},
	{"royale", "baseline.js", 1, 11845, "36883f8b5cc2"},
	{"royale", "baseline.lua", 1, 12405, "36883f8b5cc2"},
	{"royale", "random.js", 1, 1651, "ec57208bc56d"},
	{"royale", "random.lua", 1, 1420, "ec57208bc56d"},
	{"zombies", "baseline.js", 1, 20877, "02323ae6cb70"},
	{"zombies", "baseline.lua", 1, 21287, "02323ae6cb70"},
	{"zombies", "horde.js", 1, 13190, "e3b0c44298fc"},
	{"zombies", "learner.lua", 1, 2884, "986530ca74b5"},
	{"zombies", "planner.lua", 1, 2512385, "5741d20dac1d"},
	{"zombies", "planner.lua", 2, 66165, "aa2aa2adfa05"},
	{"zombies", "random.js", 1, 93, "8476e32870b4"},
	{"zombies", "random.lua", 1, 87, "8476e32870b4"},
}

// A released price may fall but never rise. champion and planner stop searching by the count, so a fall must not change them.
func TestBuiltInBotsPlayAsReleasedAndCostNoMore(t *testing.T) {
	for _, game := range releasedGames {
		t.Run(fmt.Sprint(game.ruleset, "/", game.bot, "/", game.seed), func(t *testing.T) {
			t.Parallel()
			digest := sha256.New()
			match := host.Match{Ruleset: game.ruleset, Bots: []host.Bot{builtin(game.bot)}, Seed: game.seed}
			match.Watch = func(steps []host.Step, _ engine.Game) {
				for _, step := range steps {
					fmt.Fprint(digest, step.Action)
				}
			}
			seat := play(t, match).Seats[0]
			if moves := fmt.Sprintf("%.6x", digest.Sum(nil)); seat.Instructions > game.instructions || moves != game.moves {
				t.Errorf("it used %d for the moves %s, but once used %d for %s", seat.Instructions, moves, game.instructions, game.moves)
			}
		})
	}
}
