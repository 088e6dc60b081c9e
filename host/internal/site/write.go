package site

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host"
)

// stampFile tells how the games' files were made. While it holds, one that exists is right, since it is named by its
// game's id.
const stampFile = gamesFolder + "/stamp"

// ours matches what an earlier Write may have left. Other files, such as a CNAME, are not touched.
var ours = regexp.MustCompile(`^(team-[\w-]+\.html|maze-\d+\.lay|(grid|mazes)\.html|(\w+/)?\.writing-\d+|` +
	gamesFolder + `/[0-9a-f]+(-\d+)?\.(replay|game\.js|txt))$`)

// WriteOptions say how a site is written.
type WriteOptions struct {
	// Logs publishes what the bots wrote; see [Access].
	Logs bool
	// Jobs is how many games are worked on at once.
	Jobs int
	// Progress, if set, is called once for each game, never twice at once.
	Progress func()
}

// Write brings a folder up to date. It rewrites only what has changed, and removes the files of teams and games that
// have gone.
func (s *Site) Write(ctx context.Context, dir string, options WriteOptions) error {
	w := &writer{Site: s, WriteOptions: options, dir: dir, wanted: map[string]bool{}}
	if options.Logs {
		w.access = AllTeams
	}
	err := w.stamp()
	if err == nil {
		err = w.writeGames(ctx)
	}
	if err == nil {
		err = w.writePages(ctx)
	}
	if err == nil {
		err = w.sweep(gamesFolder)
	}
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("cannot write the site: %w. The games are safe in the store; "+
			"if the disk is full, make room and run the same command again", err)
	}
	return err
}

type writer struct {
	*Site
	WriteOptions
	dir    string
	access Access
	wanted map[string]bool
}

func (w *writer) path(name string) string { return filepath.Join(w.dir, filepath.FromSlash(name)) }

func (w *writer) stamp() error {
	sum := sha256.New()
	for _, name := range viewerFiles() {
		data, err := viewerFile(name)
		if err != nil {
			return err
		}
		sum.Write(data)
	}
	stamp := fmt.Appendf(nil, "viewer %x, logs %t, names %d\n", sum.Sum(nil), w.Logs, w.revision)
	if w.holds(stampFile, stamp) {
		return nil
	}
	if err := w.sweep(gamesFolder); err != nil {
		return err
	}
	return host.WriteFile(w.path(stampFile), stamp, 0o666)
}

func (w *writer) holds(name string, data []byte) bool {
	old, err := os.ReadFile(w.path(name))
	return err == nil && bytes.Equal(old, data)
}

func (w *writer) writeGames(ctx context.Context) error {
	var counting sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(max(w.Jobs, 1))
	for game, err := range w.db.Games("") {
		if err != nil {
			return errors.Join(err, group.Wait())
		}
		if groupCtx.Err() != nil {
			break
		}
		view := &gameView{Game: game, db: w.db, access: w.access, redactors: w.redactors}
		for _, name := range view.files() {
			w.wanted[name] = true
		}
		group.Go(func() error {
			err := w.writeGame(view)
			if w.Progress != nil {
				counting.Lock()
				defer counting.Unlock()
				w.Progress()
			}
			return err
		})
	}
	return errors.Join(group.Wait(), ctx.Err())
}

func (w *writer) writeGame(view *gameView) error {
	for _, name := range view.files() {
		if info, err := os.Stat(w.path(name)); err == nil && info.Size() > 0 {
			continue
		}
		data, err := view.render(name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := host.WriteFile(w.path(name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (w *writer) writePages(ctx context.Context) error {
	names := w.pages()
	for _, name := range names {
		w.wanted[name] = true
	}
	// Where file names ignore case, sweeping afterwards would remove the new page of a team that changed only its case.
	if err := w.sweep("."); err != nil {
		return err
	}
	for _, name := range names {
		data, err := w.Render(name, w.access)
		if err == nil && !w.holds(name, data) {
			err = host.WriteFile(w.path(name), data, 0o666)
		}
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// sweep removes our files that are not wanted from one folder.
func (w *writer) sweep(folder string) error {
	entries, err := os.ReadDir(w.path(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if name := path.Join(folder, entry.Name()); !w.wanted[name] && ours.MatchString(name) {
			err = errors.Join(err, os.Remove(w.path(name)))
		}
	}
	return err
}
