package tournament

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/page"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/words"
)

// A team's feedback is a folder that stands alone, with these in it.
const (
	feedbackIndex  = "index.html"
	feedbackViewer = "viewer"
	feedbackGames  = "games"
	replaySuffix   = ".replay"
)

//go:embed grade_feedback.html
var feedbackText string

var feedbackPage = template.Must(template.New("feedback").Funcs(template.FuncMap{
	"points": site.Points, "text": words.Text, "line": words.Line,
	"watch": func(id string) string {
		return feedbackViewer + "/" + page.Address("../"+feedbackGames+"/"+id+page.ScriptSuffix)
	},
	"replay": func(id string) string { return feedbackGames + "/" + id + replaySuffix },
	"failed": func(item ItemMark) []check.CaseResult { return item.failed },
	"games":  func(item ItemMark) []gradedGame { return item.games },
}).Parse(feedbackText))

// writeFeedback brings the teams' folders up to date, and removes those of teams that have gone.
func (g *grading) writeFeedback(ctx context.Context, dir string, marks []Mark) error {
	progress := Progress{Reused: g.progress.Reused, Played: g.progress.Played, Writing: true}
	for _, mark := range marks {
		progress.Total += len(mark.games())
	}
	g.report(progress)
	var counting sync.Mutex
	step := func() {
		counting.Lock()
		defer counting.Unlock()
		progress.Written++
		g.report(progress)
	}
	err := os.MkdirAll(dir, 0o700)
	if err == nil {
		// Where file names ignore case, sweeping afterwards would remove the page of a team that changed only its case.
		err = removeUnless(dir, func(name string) bool {
			_, notOurs := os.Stat(filepath.Join(dir, name, feedbackViewer, feedbackIndex))
			return notOurs != nil || slices.ContainsFunc(marks, func(mark Mark) bool { return mark.folder() == name })
		})
	}
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(g.jobs())
	for i := 0; i < len(marks) && err == nil; i++ {
		marks[i].Feedback = filepath.Join(dir, marks[i].folder(), feedbackIndex)
		group.Go(func() error { return g.writeTeam(groupCtx, marks[i], step) })
	}
	if err = errors.Join(err, group.Wait()); err != nil && ctx.Err() == nil {
		return fmt.Errorf("cannot write the feedback: %w. The games are safe; if the disk is full, make room and run it again", err)
	}
	return err
}

// deviceName matches the names that no folder can have on Windows.
var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|(com|lpt)\d)$`)

func (m Mark) folder() string { return deviceName.ReplaceAllString(m.Team, "team-$0") }

// games has once a game that several items share.
func (m Mark) games() (games []gradedGame) {
	for _, item := range m.Items {
		games = append(games, item.games...)
	}
	slices.SortFunc(games, func(a, b gradedGame) int { return strings.Compare(a.ID, b.ID) })
	return slices.CompactFunc(games, func(a, b gradedGame) bool { return a.ID == b.ID })
}

func removeUnless(dir string, keep func(name string) bool) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if !keep(entry.Name()) {
			err = errors.Join(err, os.RemoveAll(filepath.Join(dir, entry.Name())))
		}
	}
	return err
}

func (g *grading) writeTeam(ctx context.Context, mark Mark, step func()) error {
	dir, games := filepath.Dir(mark.Feedback), mark.games()
	newViewer, err := writeViewer(dir)
	if err != nil {
		return err
	}
	// A game's files are named by its id, so those that exist are right, unless they were made for another viewer.
	err = removeUnless(filepath.Join(dir, feedbackGames), func(name string) bool {
		return !newViewer && slices.ContainsFunc(games, func(game gradedGame) bool { return strings.HasPrefix(name, game.ID+".") })
	})
	for i := 0; i < len(games) && err == nil; i++ {
		err = errors.Join(ctx.Err(), g.writeGame(filepath.Join(dir, feedbackGames, games[i].ID), games[i], mark.Team))
		step()
	}
	if err != nil {
		return err
	}
	var text bytes.Buffer
	err = feedbackPage.Execute(&text, struct {
		Mark
		File      string
		SeatNames []string
	}{mark, mark.entrant.File, g.rubric.ruleset.SeatNames})
	if err != nil {
		return err
	}
	return host.WriteFile(mark.Feedback, text.Bytes(), 0o666)
}

// writeViewer writes the viewer and the style sheet, and reports whether any of that was not there already.
func writeViewer(dir string) (changed bool, err error) {
	files := map[string][]byte{}
	for _, name := range []string{"site.css", "icon.svg"} {
		files[name], _ = site.Asset(name) // both are embedded
	}
	names, _ := fs.Glob(page.Files(), "*") // the pattern is sound
	for _, name := range names {
		files[path.Join(feedbackViewer, name)], _ = fs.ReadFile(page.Files(), name)
	}
	for name, data := range files {
		if old, _ := os.ReadFile(filepath.Join(dir, name)); !bytes.Equal(old, data) {
			changed, err = true, errors.Join(err, host.WriteFile(filepath.Join(dir, name), data, 0o666))
		}
	}
	return changed, err
}

func (g *grading) writeGame(stem string, game gradedGame, team string) error {
	if _, err := os.Stat(stem + page.ScriptSuffix); err == nil {
		return nil
	}
	replay, err := site.OwnReplay(g.db, game.Game, gradedTeam)
	if err != nil {
		return err
	}
	replay.Result.Seats[game.Seat].Name = team
	var file, script bytes.Buffer
	if err := errors.Join(replay.Write(&file), page.WriteScript(&script, replay)); err != nil {
		return err
	}
	if err := host.WriteFile(stem+replaySuffix, file.Bytes(), 0o666); err != nil {
		return err
	}
	return host.WriteFile(stem+page.ScriptSuffix, script.Bytes(), 0o666)
}
