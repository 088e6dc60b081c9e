// Package seat is the one interface through which the match loop talks to every kind of player, and the player that
// is a script in this process.
package seat

import (
	"encoding/json"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Player fills one seat. It is asked one thing at a time.
type Player interface {
	// Ask fails only through no fault of the bot's.
	Ask(Request) (Reply, error)
	// Close stops the player and frees all that it holds.
	Close()
}

// A LateLogger is a [Player] that may print between its last reply and the end of Close.
type LateLogger interface {
	TakeLog() string
}

// A Phase is a kind of request.
type Phase uint8

// The phases. A player that has nothing to do in one gives an empty reply.
const (
	Load    Phase = iota // get ready for a game; a script that is kept for training gets this before each
	Setup                // an agent's opening
	Move                 // choose an action
	Final                // an agent's last look
	Save                 // give what has been learned as Data
	Profile              // give a list of [scripting.LineCost] as Data
)

// A Request asks one thing of a player.
type Request struct {
	Phase       Phase
	Agent       int
	Observation engine.Observation
	// A script is cut off above Limit instructions, and penalised above Penalty.
	Limit, Penalty int64
	// Weight is how many times an instruction counts in what a script is told; see [scripting.Meter.Weigh].
	Weight float64
	// Time is the allowance that Limit stands for, for players on the real clock.
	Time time.Duration
}

// A Reply is what came of a [Request].
type Reply struct {
	Action       engine.Action
	Instructions int64
	Extras
}

// Extras are the parts of a [Reply] that most moves lack.
type Extras struct {
	// Returned describes an answer that was not even of an action's type.
	Returned string `json:",omitempty"`
	// Origin is set by Load. It starts the message about an illegal answer, as in "bot.lua:3: chooseAction".
	Origin string           `json:",omitempty"`
	Log    string           `json:",omitempty"`
	Marks  []engine.Mark    `json:",omitempty"`
	Fault  *scripting.Fault `json:",omitempty"`
	// Late says that the Fault is only that the answer did not come in time, and that the player could go on.
	Late bool            `json:",omitempty"`
	Data json.RawMessage `json:",omitempty"`
	// Error carries the error of [Player.Ask] from another process.
	Error string `json:",omitempty"`
}

// IsZero reports whether there are no extras.
func (e *Extras) IsZero() bool {
	return e.Returned == "" && e.Origin == "" && e.Log == "" && e.Marks == nil && e.Fault == nil && e.Data == nil && e.Error == ""
}

// A Prestarter is a [Player] that can work while others are being asked.
type Prestarter interface {
	// Prestart begins on a request, unless it has one in hand. The next Ask must be for the one that it has begun.
	Prestart(Request)
}
