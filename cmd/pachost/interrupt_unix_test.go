//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

func TestInterruptedCommandsKeepTheirResultsAndTheUnfinishedGame(t *testing.T) {
	for name, test := range map[string]struct {
		line, want string
		moves      int
	}{
		"run":        {"run config.yaml --games 5 --jobs 1", `(?s)Scores in the unfinished game.*cut short after 6 moves`, 6},
		"run --json": {"run config.yaml --json", `"games":\[\],"cut":true,"unfinished":"capture-1-\w+-cut.replay"`, 6},
		"compare":    {"compare stuck.lua builtin:random.lua --jobs 1", `Stopped after 0 games`, 6},
		"check":      {"check stuck.lua", `was stopped after 0 games`, 7},
	} {
		t.Run(name, func(t *testing.T) {
			c := newClass(t, 0, "limits: {warn: 1h, move: 1h}\nbots: [stuck.lua]\nseed: 1\nrules: {starter: red}\n")
			c.write("stuck.lua", `function chooseAction(me, state) while state:getMovesLeft() < 1195 do end return "Stop" end`)
			p := c.start("pachost", strings.Fields(test.line)...)
			progress := regexp.MustCompile(`6 moves played, about \w+ left|7 moves played`) // a check's time is not told from so few
			c.await("the progress", func() bool { return progress.MatchString(p.stderr.String()) })
			c.check(p.Process.Signal(os.Interrupt))
			_ = p.wait() // its status is looked at
			out := p.stdout.String()
			if p.ProcessState.ExitCode() != 130 || !regexp.MustCompile(test.want).MatchString(out) || out[0] == '{' && !json.Valid([]byte(out)) {
				t.Errorf("%v, with\n%s", p.ProcessState, out)
			}
			paths, _ := filepath.Glob(filepath.Join(c.dir, "*.replay"))
			if len(paths) != 1 {
				t.Fatalf("the replays are %v", paths)
			}
			file, err := os.ReadFile(paths[0])
			c.check(err)
			replay, err := host.ReadReplay(strings.NewReader(string(file)))
			c.check(err)
			if c.check(replay.Verify()); !replay.Result.Cut || replay.Result.Moves != test.moves {
				t.Errorf("the replay has %+v", replay.Result)
			}
		})
	}
}

func TestStudyingASlowBotShowsProgressAndKeepsItsResults(t *testing.T) {
	c := newClass(t, 0, "limits: {warn: 1h, move: 1h}\nbots: [still.lua]\nseed: 1\nrules: {starter: red, moves: 20}\nreplays: .\n")
	c.write("still.lua", `function chooseAction() return "Stop" end`)
	c.write("stuck.lua", `function chooseAction(me, state) while state:getMovesLeft() < 15 do end return "Stop" end`)
	const board = `board: "%%%%%%\n%31.2%\n%.%%4%\n%%%%%%", never: []`
	c.write("cases.yaml", "- {name: early, "+board+"}\n- {name: late, moves_left: 4, "+board+"}\n")
	c.check(c.start("pachost", "run", "config.yaml").wait())
	replays, _ := filepath.Glob(filepath.Join(c.dir, "*.replay"))
	for _, test := range []struct {
		args           []string
		progress, want string
	}{
		{[]string{"test", "stuck.lua", "cases.yaml"}, "1 of 2 cases, about", "1 passed, 0 failed"},
		{append([]string{"replay", "--bot", "stuck.lua", "--seat", "0"}, replays...), "6 moves played, at most", "in the first 6 moves"},
	} {
		p := c.start("pachost", test.args...)
		c.await("the progress", func() bool { return strings.Contains(p.stderr.String(), test.progress) })
		c.check(p.Process.Signal(os.Interrupt))
		_ = p.wait() // its status is looked at
		if out := p.stdout.String() + p.stderr.String(); p.ProcessState.ExitCode() != 130 || !strings.Contains(out, test.want) {
			t.Errorf("%v, with\n%s", p.ProcessState, out)
		}
	}
}
