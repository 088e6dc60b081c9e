package host

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Result is how a game ended. It holds no clock readings.
type Result struct {
	Seed   int64  `json:"seed"`
	Layout string `json:"layout"`
	Moves  int    `json:"moves"`
	// End says why the game ended; see engine.Ruleset.Ends and engine.Forfeit.
	End string `json:"end"`
	// Score is the game's headline number: in capture, red's points less blue's.
	Score int `json:"score"`
	// Winner is a seat, or nil. A forfeit with no winner is a loss for every seat.
	Winner *int `json:"winner"`
	// Rematches counts the tied games that were played before this one.
	Rematches int `json:"rematches,omitempty"`
	// Budget is Match.Budget, if that was below 1.
	Budget float64 `json:"budget,omitempty"`
	// Cut says that the game was interrupted. Its End is then "cut", it has no winner, and the rest is as it stood.
	Cut   bool         `json:"cut,omitempty"`
	Seats []SeatResult `json:"seats"`
	// Replay is set if Match.Record was.
	Replay *Replay `json:"-"`
}

// A SeatResult is how one bot did.
type SeatResult struct {
	Name         string `json:"name"`
	Score        int    `json:"score"`
	Warnings     int    `json:"warnings"`
	Instructions int64  `json:"instructions"`
	// WorstMove is the most instructions that one move took.
	WorstMove int64 `json:"worst_move"`
	// Log is what the bot printed, up to 256 KiB.
	Log string `json:"log"`
	// Fault is the fault that put the bot out of the game, or else its first, or nil. Faults counts them all.
	Fault  *Fault `json:"fault"`
	Faults int    `json:"faults"`
	// Profile is set if Match.Profile was, costliest first.
	Profile []scripting.LineCost `json:"profile,omitempty"`
}

// A Fault is something that a bot did wrong.
type Fault struct {
	Kind scripting.FaultKind `json:"kind"`
	// Message starts with "file:line" where there is one, and may run over several lines.
	Message string `json:"message"`
	// Move is how many moves had been played.
	Move int `json:"move"`
}

// Outcome is the result in the engine's terms, as engine.Series.Merit takes it.
func (r Result) Outcome() engine.Outcome {
	outcome := engine.Outcome{End: r.End, Moves: r.Moves, Score: r.Score, Winner: engine.NoWinner}
	if r.Winner != nil {
		outcome.Winner = *r.Winner
	}
	for _, seat := range r.Seats {
		outcome.Scores = append(outcome.Scores, seat.Score)
	}
	return outcome
}

// A Step is one thing that was asked of a bot, and what came of it.
type Step struct {
	Phase Phase `json:"phase,omitempty"`
	Agent int   `json:"agent"`
	// Action is set if Status is engine.Answered.
	Action       engine.Action `json:"action,omitempty"`
	Status       engine.Status `json:"status,omitempty"`
	Instructions int64         `json:"instructions,omitempty"`
	Log          string        `json:"log,omitempty"`
	Marks        []engine.Mark `json:"marks,omitempty"`
	Fault        *Fault        `json:"fault,omitempty"`
	// Scores holds each seat's score, on the last step of a turn that changed one.
	Scores []int `json:"scores,omitempty"`
}

// A Phase says what a [Step] asked for.
type Phase string

// The phases, in the order in which they come.
const (
	LoadPhase  Phase = "load"  // file-level code, under the seat's first agent
	SetupPhase Phase = "setup" // registerInitialState
	MovePhase  Phase = ""      // chooseAction
	FinalPhase Phase = "final" // final
)
