//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/pachost/pachost/bots"
)

// A class is a folder with a config and teams, in which the real command is run.
type class struct {
	testing.TB
	dir string
}

func newClass(tb testing.TB, teams int, config string) class {
	c := class{tb, tb.TempDir()}
	c.check(os.Mkdir(filepath.Join(c.dir, "submissions"), 0o755))
	c.write("config.yaml", config)
	for i := range teams {
		extension := []string{".lua", ".js"}[i%2]
		source, _ := bots.Source("capture", "baseline"+extension)
		source += fmt.Sprintf("\nteamNumber = %d\n", i) // no two files are the same
		if extension == ".js" {
			source += "var teamNumber\n"
		}
		c.write(fmt.Sprint("submissions/Team", i, extension), source)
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
	stdout, stderr sharedBuffer
	wait           func() error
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

func (p *process) kill() {
	_ = p.Process.Kill()
	_ = p.wait()
}

func (c class) await(what string, happened func() bool) {
	c.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.Fatal("gave up waiting for", what)
		}
	}
}

func (c class) write(name, text string) {
	c.Helper()
	c.check(os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o644))
}
