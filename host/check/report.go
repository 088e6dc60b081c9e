package check

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

// hostPrefix starts the lines that the host adds to a bot's log.
const hostPrefix = "pachost: "

var warningLine = regexp.MustCompile(`^.+:\d+: warning: |: chooseAction gave `)

const excusedNote = "%s\nThat was at move %s, on a small budget. With the whole budget the move did not fail, so it is not counted."

const shortenedNote = "Games were shortened, since the bot is costly and ignores its budget, or needs much of it.\n" +
	"A mistake late in a game may have been missed. A search that stops by budget.left() is checked in whole games."

// A Report is what a check found.
type Report struct {
	// OK says that the check was finished, with no faults and no misspelt hooks.
	OK    bool   `json:"ok"`
	Games []Game `json:"games"`
	// Mistakes holds each distinct fault's message, and each misspelt hook.
	Mistakes []string `json:"mistakes"`
	// Notes are about what may be wrong, but cost nothing in these games.
	Notes []string `json:"notes"`
	// WorstMove is the most instructions that a move took, and Budget the most that one may take with no penalty.
	WorstMove int64 `json:"worst_move"`
	Budget    int64 `json:"budget"`
	Warnings  int   `json:"warnings"`
	// Cut says that the check was interrupted.
	Cut bool `json:"cut,omitempty"`
}

// A Game is how the bot did in one game of a check.
type Game struct {
	Layout    string      `json:"layout"`
	Seed      int64       `json:"seed"`
	Seat      int         `json:"seat"`
	Moves     int         `json:"moves"`
	WorstMove int64       `json:"worst_move"`
	Fault     *host.Fault `json:"fault"`
	Opponent  string      `json:"opponent,omitempty"`
	// Budget is as in [host.Result]. A few moves of such a game still have the whole budget.
	Budget float64 `json:"budget,omitempty"`
	// Shortened says that the bot's moves cost too much for a whole game.
	Shortened bool `json:"shortened,omitempty"`
}

// add takes in what an attempt found, and lists it among the games if asked to.
func (r *Report) add(a attempt, listed bool) {
	game := Game{
		Layout: a.layout, Seed: a.match.Seed, Seat: a.seat, Moves: a.moves, WorstMove: a.worstMove, Fault: a.fault,
		Opponent: a.opponent, Shortened: a.shortened,
	}
	if a.match.Budget < 1 && a.stopAfter == 0 {
		game.Budget = a.match.Budget
	}
	if listed {
		r.Games = append(r.Games, game)
	}
	r.WorstMove, r.Warnings = max(r.WorstMove, a.worstMove), r.Warnings+a.warnings
	for line := range strings.Lines(strings.Join(a.log, "")) {
		switch note, fromHost := strings.CutPrefix(strings.TrimSpace(line), hostPrefix); {
		case fromHost && strings.Contains(note, " is not a hook; "):
			r.Mistakes = addForPlace(r.Mistakes, note)
		case fromHost && warningLine.MatchString(note) && len(r.Notes) < mostNotes:
			r.Notes = addForPlace(r.Notes, note)
		}
	}
	if a.fault != nil {
		r.Mistakes = addForPlace(r.Mistakes, a.fault.Message)
	}
	if a.excused != nil {
		message, _, _ := strings.Cut(a.excused.Message, "\n")
		r.Notes = addForPlace(r.Notes, fmt.Sprintf(excusedNote, message, words.Number(a.excused.Move)))
	}
	if a.shortened {
		r.Notes = addForPlace(r.Notes, shortenedNote)
	}
}

// addForPlace keeps one message for each place in the file.
func addForPlace(messages []string, message string) []string {
	place := func(message string) string {
		place, _, _ := strings.Cut(message, ": ")
		return place
	}
	if slices.ContainsFunc(messages, func(known string) bool { return place(known) == place(message) }) {
		return messages
	}
	return append(messages, message)
}
