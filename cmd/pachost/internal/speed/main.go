// Speed measures pachost, and prints each figure beside that of Berkeley's engine. From the checkout's root:
//
//	go run ./cmd/pachost/internal/speed
//
// It takes about ten minutes, on a machine that is doing nothing else.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A reference holds the figures of Berkeley's engine.
type reference struct {
	Slowdown         float64 `json:"slowdown"`
	Game             float64 `json:"game_seconds"`
	DefaultDistances float64 `json:"distances_default_seconds"`
	JumboDistances   float64 `json:"distances_jumbo_seconds"`
	Successors       float64 `json:"successors_per_second"`
	LookAheads       float64 `json:"lookaheads_per_second"`
}

// coldStart is the reference's whole process for one game, in seconds, before scaling.
const coldStart = 2.1

// scaledReference falls back to the figures as they were measured, on a 2-core AMD EPYC with CPython 3.11.
func scaledReference() (berkeley reference, note string) {
	for i := range repeats {
		var timed reference
		output, err := exec.Command("python3", "../shared/yardstick.py").Output()
		if err != nil || json.Unmarshal(output, &timed) != nil {
			return reference{1, 2.46, 0.26, 1.81, 39_000, 30_000}, "as measured on another machine, since ../shared/yardstick.py did not run"
		}
		if i == 0 || timed.Slowdown < berkeley.Slowdown {
			berkeley = timed
		}
	}
	return berkeley, fmt.Sprintf("scaled to this machine by %.3f", berkeley.Slowdown)
}

func main() {
	folder, err := os.MkdirTemp("", "pachost-speed")
	if err == nil {
		err = report(folder)
		_ = os.RemoveAll(folder) // it is under the system's temporary folder
	}
	if err != nil {
		log.Fatal(err)
	}
}

func report(folder string) error {
	m := &meter{command: filepath.Join(folder, "pachost.exe"), maze: "../shared/conformance/layouts/defaultCapture.lay"}
	if _, err := os.Stat(m.maze); err != nil {
		m.maze = "default"
	}
	if err := os.Setenv("GOGC", "400"); err != nil { // so that the benchmarks collect garbage as the command does
		return err
	}
	m.run("go", "build", "-o", m.command, "./cmd/pachost")
	berkeley, note := scaledReference()
	fmt.Printf("%s/%s, %d cores, %s. Berkeley's figures are %s.\n\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), note)
	besideBerkeley(m, berkeley)
	if err := longRuns(m, folder); err != nil {
		return err
	}
	wholeBudgets(m)
	metering(m)
	return m.err
}

func besideBerkeley(m *meter, berkeley reference) {
	fmt.Println("| Work | pachost | Berkeley | Times faster | Aim |\n| --- | --- | --- | --- | --- |")
	for _, game := range []struct{ language, name, isolation, aim string }{
		{"lua", "Lua", "game", "50"}, {"lua", "Lua", "none", "80"}, {"lua", "Lua", "process", ""},
		{"js", "JavaScript", "game", "30"}, {"js", "JavaScript", "none", "45"}, {"js", "JavaScript", "process", ""},
	} {
		row(fmt.Sprintf("1,200 moves of baselines in %s, `isolation: %s`", game.name, game.isolation),
			m.game("builtin:baseline."+game.language, "--isolation", game.isolation, "--games", "100"), berkeley.Game, game.aim)
	}
	row("successor, position and distance in Lua", m.benchmark("./host", "LookAhead/lua"), 1/berkeley.LookAheads, "20")
	row("successor, position and distance in JavaScript", m.benchmark("./host", "LookAhead/js"), 1/berkeley.LookAheads, "14")
	row("successor in Go", m.benchmark("./engine/capture", "Successor"), 1/berkeley.Successors, "250")
	row("a move of `rollout`", m.benchmark("./engine/capture", "Rollout"), 1/berkeley.Successors, "200")
	row("all distances, 248 cells", m.benchmark("./engine", "AllDistances/default"), berkeley.DefaultDistances, "250")
	row("all distances, 602 cells", m.benchmark("./engine", "AllDistances/jumbo"), berkeley.JumboDistances, "250")
	cold := m.best("run", "--layout", m.maze, "--seed", "1")
	fmt.Printf("| one game from a cold start | %s (%s by the clock), %s | %s | %.0f | under 0.1 s |\n\n",
		seconds(cold.cpu), seconds(cold.wall), cold.memory(), seconds(coldStart*berkeley.Slowdown), coldStart*berkeley.Slowdown/cold.cpu)
}

func longRuns(m *meter, folder string) error {
	fmt.Println("| Work | CPU time | Largest process |\n| --- | --- | --- |")
	largest := filepath.Join(folder, "largest.lay")
	if err := os.WriteFile(largest, []byte(largestMaze()), 0o644); err != nil {
		return err
	}
	use := m.best("run", "--layout", largest, "--seed", "1")
	fmt.Printf("| one game on a maze of 128 by 128 | %s | %s |\n", seconds(use.cpu), use.memory())
	for _, games := range []string{"1000", "10000"} {
		use := m.run(m.command, "run", "--layout", "RANDOM", "--seed", "1", "--games", games, "--json")
		fmt.Printf("| %s games in one run, each on a new maze | %s | %s |\n", games, seconds(use.cpu), use.memory())
	}
	return nil
}

// wholeBudgets scales four moves up to a game.
func wholeBudgets(m *meter) {
	fmt.Println("\n| Two copies of | 1,200 moves |\n| --- | --- |")
	bots, _ := filepath.Glob("host/testdata/searchers/*") // the pattern is well formed
	for _, bot := range bots {
		fmt.Printf("| `%s` | %.1f min |\n", filepath.Base(bot), m.game(bot, "--time", "4")/60)
	}
}

func metering(m *meter) {
	fmt.Println("\n| Script | Metered, against the bare VM (aim: under 1.2) |\n| --- | --- |")
	times := m.benchmarks("./scripting/languages", "Metering")
	for _, name := range slices.Sorted(maps.Keys(times)) {
		if script, metered := strings.CutSuffix(name, "/metered"); metered {
			fmt.Printf("| `%s` | %.2f |\n", path.Base(script), times[name]/times[script+"/bare"])
		}
	}
}

func row(work string, ours, theirs float64, aim string) {
	if ours == 0 {
		fmt.Printf("| %s | not measured | %s | | %s |\n", work, seconds(theirs), aim)
		return
	}
	fmt.Printf("| %s | %s | %s | %.0f | %s |\n", work, seconds(ours), seconds(theirs), theirs/ours, aim)
}

func seconds(time float64) string {
	for _, unit := range []string{"s", "ms", "µs"} {
		if time >= 1 {
			return fmt.Sprintf("%.3g %s", time, unit)
		}
		time *= 1000
	}
	return fmt.Sprintf("%.3g ns", time)
}

// largestMaze has pillars, and a dot on every fourth cell.
func largestMaze() string {
	const side = 128
	var text []byte
	for y := range side {
		for x := range side {
			switch {
			case x%(side-1) == 0 || y%(side-1) == 0 || x%3 == 2 && y%3 == 2:
				text = append(text, '%')
			case y <= 2 && (x == 1 || x == side-2):
				text = append(text, byte('1'+2*(y-1)+x/(side-2)))
			default:
				text = append(text, ".   "[(x+y)%4])
			}
		}
		text = append(text, '\n')
	}
	return string(text)
}
