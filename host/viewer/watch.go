package viewer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
	"github.com/pachost/pachost/host/viewer/internal/live"
	"github.com/pachost/pachost/host/viewer/internal/saves"
)

// WatchOptions adjust [Watch]. All are optional.
type WatchOptions struct {
	// Port is the page's port on 127.0.0.1; the default is any that is free.
	Port uint16
	// Listening is told the page's address, which holds a secret. The default is to [Open] it.
	Listening func(address string)
	// Finished is told of each game that is played to its end. An error from it ends Watch.
	Finished func(host.Result) error
	// Failed is told why a game could not be played, as the page is.
	Failed func(error)
}

// Watch serves a page that shows a game while it is played. It calls load for the match and the files that went into it.
// Whenever one of those is saved, it drops the game, calls load again and plays that, and the page keeps its move.
//
// An error from the first load is returned. Later ones are shown on the page, and the files that load last named are still
// watched. Watch returns only with an error, which is ctx's once that is done.
func Watch(ctx context.Context, load func() (match host.Match, files []string, err error), options WatchOptions) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	w := &watch{load: load, options: options}
	match, err := w.reload()
	if err != nil {
		return err
	}
	routes := http.NewServeMux()
	routes.Handle("GET /updates", &w.feed)
	address, listenErr := live.Listen(ctx, options.Port, routes)
	if listenErr != nil {
		return listenErr
	}
	announce(address+"?watch", options.Listening)
	for {
		if err := w.playUntilSaved(ctx, match, err); err != nil {
			return err
		}
		match, err = w.reload()
	}
}

// A watch is the games of one [Watch].
type watch struct {
	load    func() (host.Match, []string, error)
	options WatchOptions
	feed    live.Feed
	files   []string
	loaded  saves.Snapshot // of the files, as the last load found them
	shown   bool           // whether the page has had a game
}

// reload gives a resolved match.
func (w *watch) reload() (host.Match, error) {
	before := saves.Take(w.files)
	match, files, err := w.load()
	if len(files) > 0 {
		w.files = files
	}
	w.loaded = saves.Take(w.files)
	for path := range w.loaded {
		if info, known := before[path]; known {
			w.loaded[path] = info // so that a save during the load is not missed
		}
	}
	if err != nil {
		return match, err
	}
	if match, err = match.Resolve(); err != nil {
		return match, err
	}
	if len(match.Bots) == 0 {
		return match, missingBots(match)
	}
	_, err = sampleGame(match)
	return match, err
}

// playUntilSaved plays a match, or shows why there is none, and returns once a file has been saved.
func (w *watch) playUntilSaved(ctx context.Context, match host.Match, problem error) error {
	unsaved, saved := context.WithCancel(ctx)
	defer saved()
	go func(loaded saves.Snapshot) {
		defer saved()
		loaded.Await(unsaved)
	}(w.loaded)
	var result host.Result
	if problem == nil {
		result, problem = w.play(unsaved, match)
	}
	switch {
	case problem == nil && w.options.Finished != nil:
		if err := w.options.Finished(result); err != nil {
			return err
		}
	case problem != nil && unsaved.Err() == nil:
		w.publish(update{State: failed, Problem: problem.Error()})
		if w.options.Failed != nil {
			w.options.Failed(problem)
		}
	}
	<-unsaved.Done()
	return ctx.Err()
}

// play leaves the last game on the page if this one ends at once, because a bot does not load.
func (w *watch) play(ctx context.Context, match host.Match) (host.Result, error) {
	ruleset, err := host.FindRuleset(match.Ruleset)
	if err != nil {
		return host.Result{}, err
	}
	w.publish(update{State: loading})
	var unplayed error
	result, err := playShown(ctx, match, nil, func(u update, steps []host.Step, game engine.Game) {
		if u.Recording != nil {
			if u.State, u.Problem = playing, startFaults(match, steps, game); u.Problem != "" && len(game.Due()) == 0 {
				unplayed = errors.New(u.Problem)
			}
		}
		if unplayed == nil || !w.shown {
			w.shown = true
			w.publish(u)
		}
	})
	if err = cmp.Or(err, unplayed); err != nil {
		return result, err
	}
	w.publish(update{State: over, Ending: frames.EndingOf(ruleset, result)})
	return result, nil
}

func (w *watch) publish(u update) { w.feed.Change(func() { u.publish(&w.feed) }) }

// startFaults words the faults among the steps before the first turn, each once.
func startFaults(match host.Match, steps []host.Step, game engine.Game) string {
	var faults []string
	for _, step := range steps {
		if step.Fault == nil {
			continue
		}
		failure := "fails as it sets up"
		if step.Phase == host.LoadPhase {
			failure = "does not load"
		}
		fault := fmt.Sprintf("%s %s:\n%s", match.Bots[game.Seats()[step.Agent]].Name, failure, step.Fault.Message)
		if !slices.Contains(faults, fault) {
			faults = append(faults, fault)
		}
	}
	return strings.Join(faults, "\n\n")
}
