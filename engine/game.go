// Package engine says what a game is, and holds what games share: cells, grids and the distance oracle. Each game is
// a package beneath it. Nothing here touches files, scripts or clocks.
//
// A seat is one bot. It controls one or more agents, numbered from 0 across the whole game. The host asks a [Game]
// which agents are due, shows each its own [Observation], and applies their answers, until none is due.
package engine

// An Observation is what one agent may know, and nothing more. It is plain data and is never changed once made.
type Observation any

// An Action is an agent's answer, in the game's own words.
type Action string

// A Status says whether an answer came.
type Status uint8

// What a missing or refused answer costs is the game's to say.
const (
	Answered Status = iota // the action passed [Game.Check]
	Illegal                // the action did not pass, and is withheld
	Late                   // the time or the budget ran out; the bot could play on
	Crashed                // the bot is gone for the rest of the game
)

// An Answer is what came of asking one agent.
type Answer struct {
	Agent  int
	Action Action // empty unless Status is Answered
	Status Status
}

// A Game is one game in progress. Given the same [Setup] and answers it must go the same way, whichever observations
// were or were not asked for. It is used by one goroutine at a time.
type Game interface {
	// Seats gives each agent's seat.
	Seats() []int
	// Opening is what an agent is shown before the first turn.
	Opening(agent int) Observation
	// Due lists the agents who must act now, all from the same position. It is empty only when the game is over.
	// The slice is valid until the next Apply.
	Due() []int
	// Observe is what a due agent is shown. Once the game is over, it is any agent's last look.
	Observe(agent int) Observation
	// Check refuses an action that the agent may not answer now, saying what it could have answered.
	Check(agent int, action Action) error
	// Apply takes one answer for each due agent, in the order of Due, and plays on until an agent is due again.
	Apply(answers []Answer)
	// Fail reports an agent that was Late or Crashed before the first turn or after the last.
	Fail(agent int, status Status)
	// Out reports whether a seat is to be stopped and asked nothing more, not even for its last look.
	Out(seat int) bool
	// Outcome is how the game stands, and once it is over, how it ended.
	Outcome() Outcome
}

// An Inspectable game shows a watcher all of itself.
type Inspectable interface {
	// State is a new copy of the game as it stands, with nothing hidden. Its type is the game's own, and is fit for JSON.
	State() any
}

// NoWinner is the winner of a game that nobody won.
const NoWinner = -1

// Forfeit is the End of a game that a seat's fault stopped. If there is no winner, every seat has lost.
const Forfeit = "forfeit"

// An Outcome is the standing of a game.
type Outcome struct {
	End    string // one word for why the game is over; empty until it is
	Moves  int    // moves or turns played, as the game counts them
	Score  int    // the game's headline number
	Scores []int  // one for each seat
	Winner int    // a seat, or NoWinner
	// Rematch asks the host to play again, with fresh bots and the next Setup.Round, instead of keeping this result.
	Rematch bool
}
