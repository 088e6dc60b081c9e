//go:build unix

package main

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/pachost/pachost/bots"
	"github.com/pachost/pachost/cmd/pachost/internal/tournament/store"
)

// A class is a folder with a config and teams, in which the real command is run.
type class struct {
	testing.TB
	dir string
}

func newClass(tb testing.TB, teams int, config string) class {
	c := class{tb, tb.TempDir()}
	c.check(os.Mkdir(filepath.Join(c.dir, "submissions"), 0o755))
	c.check(os.WriteFile(filepath.Join(c.dir, "config.yaml"), []byte(config), 0o644))
	for i := range teams {
		extension := []string{".lua", ".js"}[i%2]
		source, _ := bots.Source("capture", "baseline"+extension)
		source += fmt.Sprintf("\nteamNumber = %d\n", i) // no two files are the same
		if extension == ".js" {
			source += "var teamNumber\n"
		}
		c.check(os.WriteFile(filepath.Join(c.dir, "submissions", fmt.Sprint("Team", i, extension)), []byte(source), 0o644))
	}
	return c
}

func (c class) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

// A process is a command that is running, and is killed when the test ends at the latest.
type process struct {
	*exec.Cmd
	stdout bytes.Buffer
	stderr sharedBuffer
	wait   func() error
}

type sharedBuffer struct {
	mutex sync.Mutex
	text  []byte
}

func (b *sharedBuffer) Write(data []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.text = append(b.text, data...)
	return len(data), nil
}

func (b *sharedBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return string(b.text)
}

func (c class) start(name string, args ...string) *process {
	ctx, cancel := context.WithTimeout(c.Context(), time.Hour)
	p := &process{Cmd: exec.CommandContext(ctx, name, args...)}
	p.Dir, p.Stdout, p.Stderr, p.wait = c.dir, &p.stdout, &p.stderr, sync.OnceValue(p.Wait)
	c.check(p.Start())
	c.Cleanup(func() {
		cancel()
		_ = p.wait() // it has just been killed
	})
	return p
}

func (c class) tournament(out string, flags ...string) *process {
	return c.start("pachost", append([]string{"tournament", "config.yaml", "--json", "--out", out}, flags...)...)
}

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.wait()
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
	c.check(json.Unmarshal(p.stdout.Bytes(), &report))
	return report
}

func (c class) await(what string, happened func() bool) {
	c.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.Fatal("gave up waiting for", what)
		}
	}
}

// recorded counts the games in a store, and is 0 until there is one.
func (c class) recorded(out string) (games int) {
	db, err := sql.Open("sqlite", "file:"+filepath.Join(c.dir, out, store.File)+"?mode=ro")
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
