// Package saves notices that files have been saved. It polls, since a lab's network folders send no notifications, and by
// name, since many editors save by putting another file in the place of the old.
package saves

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"
)

const (
	pollTime = 100 * time.Millisecond
	// unfinishedPolls is how long a file that has gone or been emptied is taken to be in the middle of a save.
	unfinishedPolls = 10
)

// A Snapshot is how some files stood, by path. It has nil for one that was missing.
type Snapshot map[string]fs.FileInfo

// Take opens no file, since that could make an editor's save fail on Windows.
func Take(paths []string) Snapshot {
	s := Snapshot{}
	for _, path := range paths {
		s[path], _ = os.Stat(path) // whoever reads the file reports what is wrong with it
	}
	return s
}

// Await returns once the files have changed and then kept still, or ctx is done.
func (s Snapshot) Await(ctx context.Context) {
	ticker := time.NewTicker(pollTime)
	defer ticker.Stop()
	for p := (poller{start: s, last: s}); !p.saved(); {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}

type poller struct {
	start, last Snapshot
	still       int // polls since the last change
}

func (p *poller) saved() bool {
	now := Take(slices.Collect(maps.Keys(p.start)))
	if p.still++; !maps.EqualFunc(now, p.last, same) {
		p.last, p.still = now, 0
	}
	needed := 1
	for path, info := range now {
		if (info == nil || info.Size() == 0) && !same(info, p.start[path]) {
			needed = unfinishedPolls
		}
	}
	return p.still >= needed && !maps.EqualFunc(now, p.start, same)
}

func same(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && os.SameFile(a, b)
}
