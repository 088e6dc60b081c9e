package engine

import (
	"encoding/json"
	"fmt"
	"time"
)

// A Ruleset describes a kind of game and starts games of it.
type Ruleset struct {
	Name    string
	Summary string // one line, for lists
	// Version changes whenever the same setup and answers may give another game.
	Version int

	MinSeats, MaxSeats int
	// Seats is how many built-in bots play when a config names none.
	Seats int
	// SeatNames, if set, are what people call the seats, such as "red".
	SeatNames []string
	// Ends explains each Outcome.End in a few words that follow "because".
	Ends map[string]string

	// Timing is the default allowance of each agent.
	Timing Timing
	// Series says how bots are compared.
	Series Series

	// Rules returns a new copy of the adjustable rules, at their defaults. It is nil if there are none.
	Rules func() Rules
	// CheckLayout refuses text that is no layout for this game, by a [*LayoutError]. It is nil if the game takes no
	// layout.
	CheckLayout func(text string) error
	// RandomLayout, if set, makes the layout named RANDOM<seed>.
	RandomLayout func(seed uint64) string
	// New starts a game.
	New func(Setup) (Game, error)
	// Codec carries observations to a bot in another process.
	Codec Codec
	// Positions, if set, lets bots be tested in drawn positions.
	Positions *Positions
	// Protocol is spoken with outside programs. It is nil if they cannot play.
	Protocol *Protocol
}

// Timing is the time allowed to one agent. For scripts it is turned into instructions.
type Timing struct {
	Init     time.Duration // for setting up
	Warn     time.Duration // a slower move earns a warning; 0 for no warnings
	Move     time.Duration // a slower move is late
	Warnings int           // the warning that makes a move late
}

// A Format says who meets whom in a series.
type Format uint8

// The formats.
const (
	Pairs    Format = iota // two seats; each pair of entrants meets, and wins earn points
	Together               // all entrants sit in every game
	Alone                  // each entrant plays the same games by itself, in seat 0
)

// A Series is a set of games that ranks bots.
type Series struct {
	Format Format
	// Games is how many games a run plays by default; 0 means 1.
	Games int
	// Merit ranks bots where the format is not Pairs. Its numbers are summed over the games, and compared in order,
	// higher first. Nil means by score.
	Merit func(outcome Outcome, seat int) []int
}

// Rules are a game's adjustable numbers: a pointer to a struct whose fields have JSON names.
type Rules interface {
	// Validate refuses values that the game cannot be played with, by a [*RuleError].
	Validate() error
}

// A RuleError refuses the value of one rule.
type RuleError struct {
	Rule    string // its JSON name
	Problem string // follows the name, as in "must be from 1 to 100"
}

func (e *RuleError) Error() string { return e.Rule + " " + e.Problem }

// A LayoutError refuses a layout. Its line and column count from 1.
type LayoutError struct {
	Line, Column int
	Problem      string
}

func (e *LayoutError) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Problem) }

// Setup is everything that decides a game, besides the answers.
type Setup struct {
	Seats  int
	Rules  Rules  // valid, and of the ruleset's own type
	Layout string // the layout's text, if the game takes one
	Seed   Seed   // the engine's own; the same in every round
	Round  int    // how many rematches have been asked for so far
}

// A Codec turns observations into bytes and back. What never changes, such as the maze, need only be sent with the
// opening: later calls are given an opening observation of the same seat, which is nil for an opening itself.
type Codec interface {
	Append(buffer []byte, observation, opening Observation) ([]byte, error)
	// Decode must not keep data.
	Decode(data []byte, opening Observation) (Observation, error)
}

// JSONCodec is a [Codec] for observations of type T.
type JSONCodec[T any] struct{}

// Append implements [Codec].
func (JSONCodec[T]) Append(buffer []byte, observation, _ Observation) ([]byte, error) {
	data, err := json.Marshal(observation)
	return append(buffer, data...), err
}

// Decode implements [Codec].
func (JSONCodec[T]) Decode(data []byte, _ Observation) (Observation, error) {
	var observation T
	err := json.Unmarshal(data, &observation)
	return observation, err
}
