package summary

import (
	"fmt"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

// Printed writes what a bot printed, with a label, the move and the agent on every line.
func Printed(label string, printed host.Print) string {
	switch printed.Phase {
	case host.LoadPhase:
	case host.MovePhase:
		label += fmt.Sprintf(", move %d, agent %d", printed.Move, printed.Agent)
	default:
		label += fmt.Sprintf(", %s, agent %d", printed.Phase, printed.Agent)
	}
	return words.Indent("["+label+"] ", printed.Text)
}

// BudgetNote is a line that says that --budget was used, or else empty.
func BudgetNote(share float64) string {
	if share == 0 || share == 1 {
		return ""
	}
	return fmt.Sprintf("Played with --budget %s: a bot that searches may play differently with its whole budget.\n", words.Share(share))
}

// Remarks are the lines, if any, that say that a game was cut, or played with --budget.
func Remarks(result host.Result) (lines string) {
	if result.Cut {
		lines = fmt.Sprintf("The game was cut short after %s, so it has no winner.\n", words.Count(result.Moves, "move"))
	}
	return lines + BudgetNote(result.Budget)
}

// Shortcuts names the flags that shorten a wait, given the one that says how much is played.
func Shortcuts(match host.Match, amount string) string {
	if match.Budget > 0 {
		return "a smaller --budget or " + amount
	}
	return "--budget 5% if a bot searches, or a smaller " + amount
}
