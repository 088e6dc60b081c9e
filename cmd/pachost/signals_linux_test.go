package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestInterruptedTrainingKeepsWhatWasLearned(t *testing.T) {
	c := newClass(t, 0, "ruleset: zombies\nbots: [counter.lua]\n")
	c.write("counter.lua", `games = 0
		function chooseAction() return "UP" end
		function final() games = games + 1 if games == 5 then print("five games") end end
		function saveLearned() return { games = games } end`)
	p := c.start("pachost", "train", "config.yaml", "--episodes", "100000000")
	c.await("five games", func() bool { return strings.Contains(p.stderr.String(), "five games") })
	c.check(p.Process.Signal(os.Interrupt))
	_ = p.wait() // its status is looked at
	var file struct {
		Episodes int
		Learned  struct{ Games int }
	}
	data, err := os.ReadFile(filepath.Join(c.dir, "learned.json"))
	c.check(err)
	c.check(json.Unmarshal(data, &file))
	if p.ProcessState.ExitCode() != 130 || file.Episodes < 5 || file.Learned.Games != file.Episodes {
		t.Errorf("%v, with %s", p.ProcessState, data)
	}
}

func TestChildrenDieWithTheHost(t *testing.T) {
	for isolation, count := range map[string]int{"game": 1, "process": 2} {
		c := newClass(t, 0, "limits: {warn: 1h, move: 1h}\nbots: [spin.lua, spin.lua]\n")
		c.write("spin.lua", `function registerInitialState() print("ready") end function chooseAction() while true do end end`)
		p := c.start("pachost", "run", "config.yaml", "--isolation", isolation)
		c.await("all agents", func() bool { return strings.Count(p.stderr.String(), "ready") == 4 })
		children := childrenOf(strconv.Itoa(p.Process.Pid))
		if len(children) != count {
			t.Fatalf("with isolation %s the children are %v", isolation, children)
		}
		c.check(p.Process.Kill())
		c.await("the children to end", func() bool {
			return !slices.ContainsFunc(children, func(pid string) bool {
				stat := procFile("/proc/" + pid + "/stat")
				return stat != "" && !strings.Contains(stat, ") Z ")
			})
		})
	}
}
