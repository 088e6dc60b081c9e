// Package swiss pairs teams for the rounds of a Swiss tournament: each meets the nearest in the ranking that it has not met.
package swiss

import (
	"math/bits"
	"slices"
)

// searchSteps bounds each search for a round's pairs.
const searchSteps = 200_000

// MostRounds is the number in which every team meets every other.
func MostRounds(teams int) int { return teams + teams%2 - 1 }

// DefaultRounds is three times as many as a knockout would take.
func DefaultRounds(teams int) int { return min(3*bits.Len(uint(teams-1)), MostRounds(teams)) }

// A Pairer remembers who has met whom. Teams are numbered from 0.
type Pairer struct {
	order                 []int // of the round that is being paired
	teams, rounds, played int
	// met has one more team where their number is odd. To meet that one is to sit the round out.
	met   [][]bool
	steps int // left in this search
}

// New makes a pairer for at most [MostRounds] rounds.
func New(teams, rounds int) *Pairer {
	p := &Pairer{teams: teams, rounds: rounds, met: make([][]bool, teams+teams%2)}
	for i := range p.met {
		p.met[i] = make([]bool, len(p.met))
	}
	return p
}

// Next pairs a round, given the teams from best to worst. With an odd number, the lowest that has not yet sat out does.
// A pair meets again only if the search finds no other way, which takes more rounds than half the teams.
func (p *Pairer) Next(ranking []int) [][2]int {
	order := slices.Clone(ranking)
	if len(p.met) > p.teams {
		order = slices.Insert(order, 0, p.teams)
	}
	p.order = order
	// While each team has half the others left to meet, there is always a way to pair them (Dirac's theorem). With more
	// rounds than that, a round must leave a way to pair those after it.
	var pairs [][2]int
	if p.steps = searchSteps; p.rounds > len(order)/2 {
		pairs = p.search(order, p.rounds-p.played-1)
	}
	if p.steps = searchSteps; pairs == nil {
		pairs = p.search(order, 0)
	}
	if pairs == nil {
		pairs = p.withRepeats(order)
	}
	for _, pair := range pairs {
		p.mark(pair[0], pair[1], true)
	}
	p.played++
	return slices.DeleteFunc(pairs, func(pair [2]int) bool { return pair[0] == p.teams })
}

func (p *Pairer) mark(a, b int, met bool) { p.met[a][b], p.met[b][a] = met, met }

// choices lists the others of the unpaired teams, in the order in which the first would take them.
func (p *Pairer) choices(unpaired []int) []int {
	others := slices.Clone(unpaired[1:])
	if unpaired[0] == p.teams {
		slices.Reverse(others)
	}
	return others
}

// search pairs the unpaired teams with no repeat, in such a way that some later rounds can be too. It is nil if it cannot.
func (p *Pairer) search(unpaired []int, later int) [][2]int {
	if len(unpaired) == 0 {
		if later > 0 && p.search(p.order, later-1) == nil {
			return nil
		}
		return [][2]int{}
	}
	first := unpaired[0]
	for _, other := range p.choices(unpaired) {
		if p.met[first][other] {
			continue
		}
		if p.steps--; p.steps < 0 {
			return nil
		}
		p.mark(first, other, true)
		rest := p.search(without(unpaired[1:], other), later)
		if p.mark(first, other, false); rest != nil {
			return append(rest, [2]int{first, other})
		}
	}
	return nil
}

// withRepeats gives each team in turn its first choice that it has not met, or else its very first.
func (p *Pairer) withRepeats(unpaired []int) (pairs [][2]int) {
	for len(unpaired) > 0 {
		first, others := unpaired[0], p.choices(unpaired)
		other := others[max(slices.IndexFunc(others, func(team int) bool { return !p.met[first][team] }), 0)]
		pairs, unpaired = append(pairs, [2]int{first, other}), without(unpaired[1:], other)
	}
	return pairs
}

func without(teams []int, team int) []int {
	return slices.DeleteFunc(slices.Clone(teams), func(other int) bool { return other == team })
}
