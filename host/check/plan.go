package check

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
)

// fewestBoards is made up with other seeds where a game has few mazes, or none.
const fewestBoards = 3

// A trial is one game of a check.
type trial struct {
	match     host.Match
	seat      int
	stopAfter int  // if set, so many of the bot's moves are all that is wanted
	shortened bool // because of its cost
}

// plan lists at least two games, those that tell most first.
func plan(game host.Game, base host.Match, bot host.Bot, seat int) (trials []trial) {
	seated := func(board host.Match, seat int) trial {
		board.Bots = game.Seated(seat, bot)
		return trial{match: board, seat: seat}
	}
	boards := boardsOf(game, base)
	if game.Ruleset.Series.Format != engine.Pairs {
		for _, board := range boards {
			trials = append(trials, seated(board, seat))
		}
		return trials
	}
	// A random player does not win before the moves run out, and lets the bot do what it does when it is winning.
	for _, name := range []string{"random.lua", "random.js"} {
		if len(trials) == 0 && slices.Contains(game.BotNames(), name) {
			trials = append(trials, seated(boards[0], 0))
			trials[0].match.Bots[1] = host.Bot{File: "builtin:" + name}
		}
	}
	for round := range 2 {
		for i, board := range boards {
			trials = append(trials, seated(board, (round+i+1)%2))
		}
	}
	return trials
}

// boardsOf gives the game's default maze, that of base, a small one and a generated one, each with a seed of its own.
func boardsOf(game host.Game, base host.Match) (boards []host.Match) {
	var mazes []string
	if names := game.LayoutNames(); len(names) > 0 {
		mazes = append(mazes, prefer("default", names))
		if others := slices.DeleteFunc(names, func(name string) bool { return name == mazes[0] }); len(others) > 0 {
			mazes = append(mazes, prefer("tiny", others))
		}
	}
	if game.Ruleset.RandomLayout != nil {
		mazes = append(mazes, "RANDOM")
	}
	for _, maze := range mazes {
		board := base
		board.Layout, board.LayoutText = maze, ""
		boards = append(boards, board)
	}
	own := len(mazes) == 0 || base.LayoutText != "" || base.Layout != "" && !slices.Contains(mazes, base.Layout)
	if own {
		boards = append(boards, base)
	}
	last := len(boards) - 1
	for i := 0; len(boards) < fewestBoards; i++ {
		boards = append(boards, boards[i])
	}
	for i := range boards {
		boards[i].Seed += int64(i)
	}
	if own && last > 1 { // a costly bot gets only the first few games
		boards[1], boards[last] = boards[last], boards[1]
	}
	return boards
}

func prefer(name string, names []string) string {
	return names[max(0, slices.Index(names, name))]
}

// within is the same trial in a game of at most so many moves, and whether that is shorter.
func (t trial) within(moves int) (_ trial, shorter bool) {
	if _, length := series.Length(t.match); length <= moves {
		return t, false
	}
	t.match = series.WithLength(t.match, moves)
	return t, true
}
