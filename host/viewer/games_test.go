package viewer

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/page"
)

// hostile is text that would do harm as markup, in a script or on a terminal.
const hostile = `</script><img src=x onerror="window.harmed=1"><!-- ` + "\x1b[2J\u202e'\"&amp;"

// wanderer is a bot for any game that a person can play. It seldom turns back.
func wanderer(name string) host.Bot {
	return host.Bot{Name: name, NewPlayer: func(seat host.Seat) host.Player {
		back := map[int]int{}
		keys := []engine.Key{engine.UpKey, engine.DownKey, engine.LeftKey, engine.RightKey}
		return host.PlayerFunc(func(_ context.Context, agent int, view engine.Observation) (engine.Action, error) {
			for _, i := range append(slices.DeleteFunc(seat.Random.Perm(4), func(i int) bool { return i == back[agent] }), back[agent]) {
				if action, useful := view.(engine.Steerable).Steer(agent, keys[i]); useful {
					back[agent] = i ^ 1
					return action, nil
				}
			}
			action, _ := view.(engine.Steerable).Steer(agent, engine.NoKey)
			return action, nil
		})
	}}
}

func wanderers(count int) (bots []host.Bot) {
	for i := range count {
		bots = append(bots, wanderer(fmt.Sprint("wanderer ", i)))
	}
	return bots
}

func record(t testing.TB, match host.Match) *host.Replay {
	t.Helper()
	match.Record = true
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	return result.Replay
}

// firstMove is the first step of a replay that is a move.
func firstMove(replay *host.Replay) *host.Step {
	return &replay.Steps[slices.IndexFunc(replay.Steps, func(s host.Step) bool { return s.Phase == host.MovePhase })]
}

func script(t testing.TB, replay *host.Replay) string {
	t.Helper()
	var text strings.Builder
	if err := page.WriteScript(&text, replay); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// kept is the replay that the host keeps of a ruleset.
func kept(t testing.TB, ruleset string) *host.Replay {
	t.Helper()
	file, err := os.Open(filepath.Join("../testdata/version1", ruleset+".replay"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	replay, err := host.ReadReplay(file)
	if err != nil {
		t.Fatal(err)
	}
	return replay
}
