package main

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

var (
	benchmarkTeams = flag.Int("teams", 8, "the number of teams in BenchmarkTournament")
	benchmarkFlags = flag.String("tournament-flags", "", "more flags for the command in BenchmarkTournament")
)

// BenchmarkTournament runs the real command, from the teams' files to the finished site, on baselines in both languages.
func BenchmarkTournament(b *testing.B) {
	for b.Loop() {
		c, begun := newClass(b, *benchmarkTeams, "seed: 1\ntournament: {games: 6}\n"), time.Now()
		p := c.tournament("results", strings.Fields(*benchmarkFlags)...)
		peak, cpu := followUsage(p)
		games, wall := float64(c.finish(p).Played), time.Since(begun)
		b.ReportMetric(games, "games")
		b.ReportMetric(wall.Seconds(), "s")
		b.ReportMetric(wall.Seconds()*1000/games, "wall-ms/game")
		b.ReportMetric(cpu.Seconds()*1000/games, "cpu-ms/game")
		b.ReportMetric(float64(peak)/1e6, "coordinator-MB")
		b.ReportMetric(float64(diskUsage(c, "results"))/1e3/games, "disk-kB/game")
	}
	b.ReportMetric(0, "ns/op")
}

// followUsage gives a process's peak memory in bytes, and the CPU time of it and its children. It reads /proc until the
// process ends, since the system's own totals leave out children that nobody waited for.
func followUsage(p *process) (peak int64, cpu time.Duration) {
	const tick = 10 * time.Millisecond
	ended := make(chan struct{})
	go func() {
		_ = p.wait() // the caller looks at how it ended
		close(ended)
	}()
	pid, ticks := strconv.Itoa(p.Process.Pid), map[string]int64{}
	number := func(text string) int64 {
		n, _ := strconv.ParseInt(text, 10, 64)
		return n
	}
	for {
		if _, rest, found := strings.Cut(procFile("/proc/"+pid+"/status"), "VmHWM:"); found {
			peak = number(strings.Fields(rest)[0]) << 10
		}
		for _, member := range append(childrenOf(pid), pid) {
			if _, rest, found := strings.Cut(procFile("/proc/"+member+"/stat"), ") "); found {
				fields := strings.Fields(rest)
				ticks[member] = number(fields[11]) + number(fields[12]) // user and system
			}
		}
		select {
		case <-time.After(10 * tick):
		case <-ended:
			for _, count := range ticks {
				cpu += time.Duration(count) * tick
			}
			return peak, cpu
		}
	}
}

func childrenOf(pid string) (children []string) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%s/task/*/children", pid))
	for _, list := range lists {
		children = append(children, strings.Fields(procFile(list))...)
	}
	return children
}

// procFile is empty for a process that has ended.
func procFile(path string) string {
	data, _ := os.ReadFile(path)
	return string(data)
}

func diskUsage(c class, folder string) (bytes int64) {
	c.check(filepath.Walk(filepath.Join(c.dir, folder), func(_ string, info fs.FileInfo, err error) error {
		if err == nil {
			bytes += info.Size()
		}
		return err
	}))
	return bytes
}
