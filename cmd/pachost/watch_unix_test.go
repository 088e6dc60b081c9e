//go:build unix

package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestWatchKeepsItsSeedThroughSavesAndMistakes(t *testing.T) {
	t.Setenv("BROWSER", "true")
	const config = "limits: {warn: 1h, move: 1h}\nbots: [mine.lua]\nlayout: RANDOM\nrules: {starter: red, moves: 8}\n"
	c := newClass(t, 0, config)
	c.write("mine.lua", `print("loaded") function chooseAction() while true do end end`)
	p := c.start("pachost", "watch", "--budget", "5%")
	logged := func(text string) { c.await(text, func() bool { return strings.Contains(p.stderr.String(), text) }) }
	seedOf := func(game int) string {
		var seeds [][]string
		c.await("a result", func() bool {
			seeds = regexp.MustCompile(`Seed (\d+):`).FindAllStringSubmatch(p.stdout.String(), -1)
			return len(seeds) > game
		})
		return seeds[game][1]
	}

	logged("loaded")
	c.write("mine.lua", `function chooseAction() print("quick") return "Stop" end`)
	first := seedOf(0)
	logged("[mine (red), move 2, agent 2] quick")
	c.write("mine.lua", "function (")
	logged("mine does not load")
	c.write("config.yaml", config+"sed: 1\n")
	logged("config.yaml:5")
	c.write("mine.lua", `function chooseAction() return "Stop" end`)
	c.write("config.yaml", config)
	if again := seedOf(1); again != first {
		t.Errorf("the seed was %s, and is now %s", first, again)
	}
	c.write("config.yaml", config+"seed: 1000000007\n")
	c.await("the config's seed", func() bool { return strings.Contains(p.stdout.String(), "Seed 1000000007:") })

	c.check(p.Process.Signal(os.Interrupt))
	if err := p.wait(); err != nil || !strings.Contains(p.stdout.String(), "--budget 5%") {
		t.Errorf("%v, with\n%s", err, p.stdout.String())
	}
}
