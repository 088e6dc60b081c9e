package engine

import "time"

// A Protocol lets outside programs play, by lines of text on their standard input and output. Each seat must have one
// agent. A program has the time of a move for each answer, and the time for setting up on top of it for its first.
// While a late program still owes a line it is sent nothing and is [Late] again; that line is thrown away.
//
// The functions append whole lines, with their ends, and are given lines without theirs. Prompt and Action are required.
type Protocol struct {
	// Greeting is sent before the first turn, and needs no answer.
	Greeting func(buffer []byte, opening Observation) []byte
	// Prompt is sent whenever the agent is due.
	Prompt func(buffer []byte, observation Observation) []byte
	// Query replies to a line that is a question about the observation, after which the program still owes its answer.
	Query func(buffer []byte, line string, observation Observation) (reply []byte, isQuery bool)
	// Action reads any other line. What it gives still has to pass [Game.Check].
	Action func(line string) Action
	// Farewell is sent at the end of the game, before the program's input is closed.
	Farewell string
	// Linger is how long the program may then run before it is killed.
	Linger time.Duration
}
