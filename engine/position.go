package engine

// A Position is a moment of a game as a person draws it, to test a bot. Its maps are by agent, and may leave any out.
type Position struct {
	Agent int // who is to move
	// Board is a layout whose digits show where the agents now stand.
	Board string
	// Positions places agents that cannot be drawn, because they share a cell with something else.
	Positions map[int]Pos
	// Starts are the cells that the agents started from.
	Starts                     map[int]Pos
	Directions                 map[int]Action
	Carrying, Returned, Scared map[int]int
	Score                      int // the game's headline number
	MovesLeft                  int // 0 for a whole game's
}

// Positions lets a ruleset's games be set to a [Position].
type Positions struct {
	// Actions are all that an agent might answer.
	Actions []Action
	// New starts a game at a position, whose board stands in for the setup's layout. It refuses the board by a
	// [*LayoutError], and another part by a [*RuleError] that names it in lower case.
	New func(Setup, Position) (Game, error)
	// Of draws a game that is not over.
	Of func(Game) Position
}
