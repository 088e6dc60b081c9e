package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// repeats is how many times each thing is timed. The best time counts, on both sides, since a shared machine only ever slows one.
const repeats = 5

// A meter runs things and measures them. It keeps the first error.
type meter struct {
	command, maze string
	err           error
}

// A usage is what one process took, with the children that it waited for.
type usage struct {
	output    []byte
	cpu, wall float64 // in seconds
	peak      int64   // the bytes of the largest of the processes, or 0 if the system does not say
}

func (u usage) memory() string {
	if u.peak == 0 {
		return "not measured"
	}
	return fmt.Sprintf("%d MB", u.peak/1_000_000)
}

func (m *meter) run(name string, args ...string) usage {
	var output, messages bytes.Buffer
	command := exec.Command(name, args...)
	command.Stdout, command.Stderr = &output, &messages
	begun := time.Now()
	if err := command.Run(); err != nil {
		m.err = cmp.Or(m.err, fmt.Errorf("%s: %w\n%.2000s\n%.2000s", command, err, &messages, &output))
		return usage{}
	}
	state := command.ProcessState
	return usage{output.Bytes(), (state.UserTime() + state.SystemTime()).Seconds(), time.Since(begun).Seconds(), peakBytes(state)}
}

// best runs the command several times.
func (m *meter) best(args ...string) usage {
	runs := make([]usage, repeats)
	for i := range runs {
		runs[i] = m.run(m.command, args...)
	}
	return slices.MinFunc(runs, func(a, b usage) int { return cmp.Compare(a.cpu, b.cpu) })
}

// game is the CPU time of 1,200 moves between two copies of a bot, over a run with its start-up. Like the reference, it plays
// one game at a time.
func (m *meter) game(bot string, flags ...string) float64 {
	flags = append(flags, "--red", bot, "--blue", bot, "--layout", m.maze, "--jobs", "1", "--seed", "1", "--json")
	use := m.best(append([]string{"run"}, flags...)...)
	var results struct{ Games []struct{ Moves int } }
	m.err = cmp.Or(m.err, json.Unmarshal(use.output, &results))
	moves := 0
	for _, game := range results.Games {
		moves += game.Moves
	}
	return use.cpu * 1200 / float64(max(moves, 1))
}

var benchmarkLine = regexp.MustCompile(`(?m)^Benchmark(\S+?)(?:-\d+)?\s+\d+\s+([\d.]+) ns/op`)

// benchmarks gives each benchmark's best time in seconds.
func (m *meter) benchmarks(pkg, pattern string) map[string]float64 {
	output := m.run("go", "test", pkg, "-run", "^$", "-bench", "^Benchmark"+pattern, "-count", fmt.Sprint(repeats), "-benchtime", "500ms").output
	best := map[string]float64{}
	for _, match := range benchmarkLine.FindAllStringSubmatch(string(output), -1) {
		nanoseconds, _ := strconv.ParseFloat(match[2], 64)
		if took, seen := best[match[1]]; !seen || nanoseconds/1e9 < took {
			best[match[1]] = nanoseconds / 1e9
		}
	}
	return best
}

// benchmark is the time of the one benchmark that a pattern names, or 0 if it was skipped.
func (m *meter) benchmark(pkg, pattern string) float64 {
	for _, took := range m.benchmarks(pkg, pattern) {
		return took
	}
	return 0
}
