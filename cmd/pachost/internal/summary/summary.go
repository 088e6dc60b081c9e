package summary

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

// SeatName is what people call a seat: a word such as "red", or else its number.
func SeatName(ruleset engine.Ruleset, number int) string {
	if number < len(ruleset.SeatNames) {
		return ruleset.SeatNames[number]
	}
	return strconv.Itoa(number)
}

// Label names a seat's bot for people, as in "baseline (red)".
func (t *Tally) Label(number int) string {
	name := words.Line(t.match.Bots[number].Name)
	if len(t.seats) == 1 {
		return name
	} else if number >= len(t.ruleset.SeatNames) {
		return fmt.Sprintf("%s (seat %d)", name, number)
	}
	return fmt.Sprintf("%s (%s)", name, SeatName(t.ruleset, number))
}

// Verdict says in a sentence who won a game, and why.
func (t *Tally) Verdict(result host.Result) string {
	who, why := "Nobody won", t.ruleset.Ends[result.End]
	if result.Winner != nil {
		who = t.Label(*result.Winner) + " won"
	} else if t.isTie(result) {
		who = "A tie"
	}
	if result.End == engine.Forfeit {
		var losers []string
		for number, seat := range result.Seats {
			if seat.Fault != nil && (result.Winner == nil || *result.Winner != number) {
				losers = append(losers, fmt.Sprintf("%s forfeited (%s)", t.Label(number), seat.Fault.Kind))
			}
		}
		why = cmp.Or(strings.Join(losers, " and "), why)
	} else if t.ruleset.Series.Format == engine.Pairs {
		first, second := result.Seats[0].Score, result.Seats[1].Score
		if result.Winner != nil && *result.Winner == 1 {
			first, second = second, first
		}
		who += fmt.Sprintf(", %d to %d", first, second)
	}
	return fmt.Sprintf("%s. The game ended after %s, because %s.", who, words.Count(result.Moves, "move"), cmp.Or(why, result.End))
}

// Standing gives the scores of an unfinished game.
func (t *Tally) Standing(result host.Result) string {
	scores := make([]string, len(result.Seats))
	for number, seat := range result.Seats {
		scores[number] = t.Label(number) + " " + words.Number(seat.Score)
	}
	return "Scores in the unfinished game: " + strings.Join(scores, ", ") + "."
}

// PrintSummary writes a table of the seats, and each one's first fault.
func (t *Tally) PrintSummary(w io.Writer) {
	headings, budget := []string{"seat", "bot", ">score"}, t.match.Limits.Instructions(t.match.Limits.Warn)
	if t.games > 1 {
		headings = []string{"seat", "bot", ">wins", ">ties", ">losses", ">total score"}
	}
	table := terminal.NewTable(append(headings, ">instructions", ">worst move", ">of budget", ">warnings")...)
	for _, number := range t.order() {
		seat := t.seats[number]
		row := []any{SeatName(t.ruleset, number), t.match.Bots[number].Name}
		if t.games > 1 {
			row = append(row, seat.wins, seat.ties, t.games-seat.wins-seat.ties)
		}
		table.Add(append(row, words.Number(seat.score), words.Number(seat.instructions),
			words.Number(seat.worstMove), words.Percent(seat.worstMove, budget), seat.warnings)...)
	}
	table.Print(w)
	for number, seat := range t.seats {
		if seat.firstFault == nil {
			continue
		}
		heading := fmt.Sprintf("%s had a fault (%s) at move %d", t.Label(number), seat.firstFault.Kind, seat.firstFault.Move)
		if t.games > 1 {
			heading = fmt.Sprintf("%s had faults in %s. The first (%s) was at move %d with seed %d",
				t.Label(number), words.Count(seat.faultyGames, "game"), seat.firstFault.Kind, seat.firstFault.Move, seat.firstFaultSeed)
		}
		fmt.Fprintf(w, "\n%s:\n%s", heading, words.Indent("  ", seat.firstFault.Message))
	}
}
