package saves

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestASaveCountsOnceItIsWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot.lua")
	when := time.Now()
	write := func(path, text string) func() error {
		return func() error {
			if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
				return err
			}
			return os.Chtimes(path, when, when) // as on a file system with a coarse clock
		}
	}
	rename := func(from, to string) func() error { return func() error { return os.Rename(from, to) } }
	nothing := func() error { return nil }
	for name, c := range map[string]struct {
		steps []func() error // with a poll after each
		wait  int            // the further polls that it takes
	}{
		"in place":             {[]func() error{write(path, "longer")}, 1},
		"in pieces":            {[]func() error{write(path, "a"), write(path, "ab"), write(path, "abcd")}, 1},
		"emptied first":        {[]func() error{write(path, ""), nothing, nothing, write(path, "longer")}, 1},
		"renamed over":         {[]func() error{write(path+"~", "new"), nothing, rename(path+"~", path)}, 1},
		"moved away first":     {[]func() error{rename(path, path+"~"), nothing, nothing, write(path, "new")}, 1},
		"touched":              {[]func() error{func() error { return os.Chtimes(path, when, when.Add(time.Hour)) }}, 1},
		"removed and left out": {[]func() error{func() error { return os.Remove(path) }}, unfinishedPolls},
	} {
		if err := write(path, "old")(); err != nil {
			t.Fatal(err)
		}
		start := Take([]string{path})
		p := poller{start: start, last: start}
		for i, step := range append([]func() error{nothing, nothing}, c.steps...) {
			if err := step(); err != nil {
				t.Fatal(err)
			}
			if p.saved() {
				t.Errorf("%s: it counts as saved after step %d", name, i-1)
			}
		}
		for poll := 1; poll <= c.wait; poll++ {
			if saved := p.saved(); saved != (poll == c.wait) {
				t.Errorf("%s: saved is %t at further poll %d", name, saved, poll)
			}
		}
	}
}
