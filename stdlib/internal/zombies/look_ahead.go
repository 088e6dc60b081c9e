package zombies

import (
	"math/bits"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// choicePrice is for working out one standard zombie's move.
const choicePrice = 2

func seatArg(c *scripting.Call) int { return kit.IndexArg(c, 0, 2) }

func moveOf(c *scripting.Call, word scripting.Value) zombies.Move {
	m, known := zombies.ParseMove(engine.Action(word.Text()))
	if !known {
		c.Fail("%s is no action; they are UP, DOWN, LEFT, RIGHT and SHOOT, and for a zombie STAY", word)
	}
	return m
}

// moveLists holds each set of moves as a list.
var moveLists = func() (lists [1 << (zombies.Stay + 1)]scripting.Value) {
	for set := range lists {
		lists[set] = kit.ListOf(zombies.Moves(set).List(), moveValue)
	}
	return lists
}()

func moveValue(m zombies.Move) scripting.Value { return kit.ActionValue(m.Action()) }

// standardMoves takes the first of each zombie's best.
func standardMoves(c *scripting.Call, s *zombies.State) []zombies.Move {
	c.Charge(choicePrice * s.ZombiesLeft())
	cells := s.Zombies()
	moves := make([]zombies.Move, len(cells))
	for i, zombie := range cells {
		moves[i] = zombies.Move(bits.TrailingZeros8(uint8(s.StandardMoves(zombie) | 1<<zombies.Stay)))
	}
	return moves
}

func playable(c *scripting.Call) *zombies.State {
	if stateOf(c).Result() != zombies.Playing {
		c.Fail("the game is over in this state; check isOver first")
	}
	return stateOf(c)
}

func zombieSet(name, doc string, price int64, set func(*zombies.State, engine.Pos) zombies.Moves) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.Params("zombie Position"), Returns: "string[]", Doc: doc, Price: price,
		Body: func(c *scripting.Call) scripting.Value { return moveLists[set(stateOf(c), kit.PosArg(c, 0))] },
	}
}

var lookAheadMethods = []*scripting.Func{
	{
		Name: "getLegalActions", Params: kit.Params("[agent integer]"), Returns: "string[]", Price: 3,
		Doc: "Those of `UP`, `DOWN`, `LEFT`, `RIGHT` and `SHOOT` that Pac-Man may play, in that order; none once the " +
			"game is over. For the zombies, see `getZombieActions`.",
		Body: func(c *scripting.Call) scripting.Value {
			if c.Has(0) && seatArg(c) == zombies.ZombieSeat {
				c.Fail("each zombie has its own, so call getZombieActions(zombie) for each of getZombiePositions()")
			}
			return moveLists[stateOf(c).Legal()]
		},
	},
	zombieSet("getZombieActions", "The directions in which no obstacle, edge, vaccine or exit stops a zombie.", 2,
		(*zombies.State).ZombieLegal),
	zombieSet("getStandardActions", "The directions that tie for best for a standard zombie, which takes one at random.",
		2+choicePrice, (*zombies.State).StandardMoves),
	{
		Name: "generateSuccessor", Params: kit.Params("agent integer, [action string|string[]]"), Returns: "GameState",
		Doc: "The state after Pac-Man's action, or after a list of the zombies', and the contact that follows. Without " +
			"a list, each zombie takes the first of `getStandardActions`. What chance would place, a new vaccine or a " +
			"zombie from the pit, is left off the board.",
		Price: 6, PriceNote: "2 per zombie if they move",
		Body: func(c *scripting.Call) scripting.Value {
			s := playable(c)
			if seatArg(c) == zombies.PacmanSeat {
				return scripting.Handle((*state)(new(s.AfterPacman(moveOf(c, c.Arg(1))))))
			}
			if !c.Has(1) {
				return scripting.Handle((*state)(new(s.AfterZombies(standardMoves(c, s)))))
			}
			var moves []zombies.Move
			for _, word := range c.List(1) {
				c.Charge(1)
				moves = append(moves, moveOf(c, word))
			}
			return scripting.Handle((*state)(new(s.AfterZombies(moves))))
		},
	},
	{
		Name: "generateTurn", Params: kit.Params("action string"), Returns: "GameState", Price: 8, PriceNote: "2 per zombie",
		Doc: "The state after a whole turn: Pac-Man's action and then, if the game goes on, the standard zombies' first choices.",
		Body: func(c *scripting.Call) scripting.Value {
			next := playable(c).AfterPacman(moveOf(c, c.Arg(0)))
			if next.Result() == zombies.Playing {
				next = next.AfterZombies(standardMoves(c, &next))
			}
			return scripting.Handle((*state)(&next))
		},
	},
}

var learningMethods = []*scripting.Func{
	{
		Name: "getReward", Params: kit.Params("agent integer"), Returns: "integer", Price: kit.LookUpPrice,
		Doc:  "The original's reward for all that has happened since that agent last acted. It is never part of the score.",
		Body: func(c *scripting.Call) scripting.Value { return scripting.Int(stateOf(c).Reward(seatArg(c))) },
	},
	{
		Name: "getFeatures", Params: kit.Params("action string"), Returns: "number[]", Price: 6,
		Doc: "The original's f0 to f7 for one of Pac-Man's actions, unscaled.",
		Body: func(c *scripting.Call) scripting.Value {
			features := stateOf(c).Features(moveOf(c, c.Arg(0)))
			return kit.ListOf(features[:], scripting.Number)
		},
	},
	{
		Name: "getZombieFeatures", Params: kit.Params("zombie Position, action string"), Returns: "number[]", Price: kit.HandlePrice,
		Doc: "The original's g0 to g2 for the cell that an action leads a zombie to, which must be on the board.",
		Body: func(c *scripting.Call) scripting.Value {
			to := kit.PosArg(c, 0).Add(moveOf(c, c.Arg(1)).Step())
			if !stateOf(c).Board().Obstacles.Inside(to) {
				c.Fail("%v is off the board", to)
			}
			features := stateOf(c).ZombieFeatures(to)
			return kit.ListOf(features[:], scripting.Number)
		},
	},
}
