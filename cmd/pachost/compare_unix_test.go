//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
)

// printed runs a command line in a shell, and reads the JSON that it prints.
func (c class) printed(line string, into any) {
	c.Helper()
	p := c.start("sh", "-c", line+" --json")
	if err := p.wait(); err != nil {
		c.Fatalf("%s: %v\n%s", line, err, p.stderr.String())
	}
	c.check(json.Unmarshal([]byte(p.stdout.String()), into))
}

func TestCompareGivesCommandsThatRepeatItsGames(t *testing.T) {
	const erratic = `function chooseAction(me, state)
		assert(math.random() > (me.options.risk or 0.05) and budget.used() < 9000 + 9000 * math.random(), "oops")
		local actions = state:getLegalActions(me.options.whole and me.index or nil)
		return me.options.whole and actions[math.random(#actions)] or "Stop"
	end`
	for name, test := range map[string]struct{ config, flags string }{
		"colours":     {"rules: {moves: 100}\ngames: 7\nlayout: tiny", "--budget 0.1%"},
		"options":     {"rules: {moves: 100}\nbots: [builtin:raider.js, {script: my bot.lua, options: {risk: 0.2, whole: true}}]", "--layout tiny"},
		"more seats":  {"ruleset: royale\nrules: {turns: 30}\nbots: [builtin:random.js, builtin:random.js, builtin:random.js]", ""},
		"one at once": {"bots: [builtin:random.lua, builtin:random.lua]", "--ruleset zombies"},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClass(t, 0, test.config)
			c.write("my bot.lua", erratic)
			var comparison series.Comparison
			c.printed("pachost compare 'my bot.lua' builtin:baseline.js --games 4 --seed 1 --replays kept "+test.flags, &comparison)
			if len(comparison.Lost) == 0 || len(comparison.Faulty) == 0 {
				t.Fatalf("nothing is listed in %+v", comparison)
			}
			for _, listed := range []series.ListedGame{comparison.Lost[0], comparison.Faulty[len(comparison.Faulty)-1]} {
				var run struct{ Games []host.Result }
				c.printed(listed.Command, &run)
				file, err := os.ReadFile(filepath.Join(c.dir, listed.Replay))
				c.check(err)
				replay, err := host.ReadReplay(strings.NewReader(string(file)))
				c.check(err)
				for seat := range replay.Result.Seats {
					replay.Result.Seats[seat].Name = run.Games[0].Seats[min(seat, len(run.Games[0].Seats)-1)].Name
				}
				if len(run.Games) != 1 || !reflect.DeepEqual(run.Games[0], replay.Result) ||
					!reflect.DeepEqual(listed.Fault, replay.Result.Seats[listed.Seat].Fault) {
					t.Errorf("%s gave\n%+v, for\n%+v", listed.Command, run.Games, replay.Result)
				}
			}
		})
	}
}
