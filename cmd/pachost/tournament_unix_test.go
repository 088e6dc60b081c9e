//go:build unix

package main

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"io/fs"
	"maps"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func (c class) tournament(out string, flags ...string) *process {
	return c.start("pachost", append([]string{"tournament", "config.yaml", "--json", "--out", out}, flags...)...)
}

type tournamentReport struct {
	Standings      json.RawMessage
	Played, Reused int
}

func (c class) finish(p *process) (report tournamentReport) {
	c.Helper()
	if err := p.wait(); err != nil {
		c.Fatalf("%v: %s", err, &p.stderr)
	}
	c.check(json.Unmarshal([]byte(p.stdout.String()), &report))
	return report
}

// recorded counts the games in a store, and is 0 until there is one.
func (c class) recorded(out string) (games int) {
	db, err := sql.Open("sqlite", "file:"+filepath.Join(c.dir, out, "tournament.db")+"?mode=ro")
	c.check(err)
	defer db.Close()
	_ = db.QueryRow("SELECT count(*) FROM games").Scan(&games)
	return games
}

// site has the standings, and every replay.
func (c class) site(out string) map[string]string {
	files, folder := map[string]string{}, os.DirFS(filepath.Join(c.dir, out, "site"))
	c.check(fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(folder, name)
		files[name] = string(data)
		return err
	}))
	return files
}

func TestTournamentEndsTheSameHoweverItIsRun(t *testing.T) {
	const games = 60
	shared := newClass(t, 5, "seed: 5\nrules: {moves: 120}\ntournament: {games: 6, layouts: [tiny, small]}\n")
	want := shared.finish(shared.tournament("one", "--jobs", "1"))
	wantSite := shared.site("one")
	if replays, _ := filepath.Glob(filepath.Join(shared.dir, "one/site/games/*.replay")); len(replays) != games {
		t.Fatalf("%d replays, want %d", len(replays), games)
	}
	// Each way ends with a run that must reuse exactly what had been recorded.
	for name, way := range map[string]func(c class, out string) (last *process, recorded int){
		"many jobs": func(c class, out string) (*process, int) { return c.tournament(out, "--jobs", "5"), 0 },
		"killed":    killedAndResumed,
		"full disk": fullDisk,
		"workers":   withWorkers,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, out := class{t, shared.dir}, strings.ReplaceAll(name, " ", "")
			last, recorded := way(c, out)
			got := c.finish(last)
			if got.Reused != recorded || got.Played != games-recorded || recorded == games {
				t.Errorf("played %d and reused %d, after %d were recorded", got.Played, got.Reused, recorded)
			}
			if !bytes.Equal(got.Standings, want.Standings) || !maps.Equal(c.site(out), wantSite) {
				t.Errorf("the sites differ; the standings are\n%s\nand with one job\n%s", got.Standings, want.Standings)
			}
		})
	}
}

func killedAndResumed(c class, out string) (*process, int) {
	first := c.tournament(out, "--jobs", "1")
	c.await("some games", func() bool { return c.recorded(out) >= 3 })
	c.check(first.Process.Signal(syscall.SIGSTOP))
	second := c.tournament(out, "--fresh")
	if second.wait() == nil || !strings.Contains(second.stderr.String(), "another tournament is running") {
		c.Errorf("a second run in the same folder says: %s", &second.stderr)
	}
	first.kill()
	recorded := c.recorded(out)
	return c.tournament(out), recorded
}

// fullDisk lets no file grow past 400 blocks, which the store's journal soon needs to.
func fullDisk(c class, out string) (*process, int) {
	first := c.start("sh", "-c", "ulimit -f 400 && exec pachost tournament config.yaml --out "+out)
	_ = first.wait()
	recorded := c.recorded(out)
	if first.ProcessState.ExitCode() != 1 || !strings.Contains(first.stderr.String(), "the disk is full") || recorded == 0 {
		c.Errorf("%v after %d games: %s", first.ProcessState, recorded, &first.stderr)
	}
	return c.tournament(out), recorded
}

func withWorkers(c class, out string) (*process, int) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	c.check(err)
	address := listener.Addr().String()
	c.check(listener.Close())
	const token = "known to the workers"
	coordinate := func() *process { return c.tournament(out, "--listen", address, "--workers-only", "--token", token) }
	work := func() *process {
		return c.start("pachost", "worker", "nats://"+address, "--jobs", "1", "--token", token)
	}

	// While the doomed worker is the only one, it has a game in hand almost all the time.
	doomed, first := work(), coordinate()
	c.await("the first worker's games", func() bool { return c.recorded(out) >= 3 })
	doomed.kill()
	before, others := c.recorded(out), []*process{work(), work()}
	c.await("the other workers' games", func() bool { return c.recorded(out) >= before+3 })
	first.kill()
	recorded := c.recorded(out)
	second := coordinate()
	_ = second.wait() // the caller looks at how it ended
	for _, worker := range others {
		c.check(worker.Process.Signal(os.Interrupt))
		c.check(worker.wait())
	}
	for _, p := range append(others, doomed, first, second) {
		if strings.Contains(p.stderr.String()+p.stdout.String(), token) {
			c.Errorf("%v printed the token", p.Args[1])
		}
	}
	return second, recorded
}
