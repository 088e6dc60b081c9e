package swiss_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/pachost/pachost/host/internal/swiss"
)

func TestNeighboursMeetAndTheLowestSitsOut(t *testing.T) {
	pairer, ranking := swiss.New(7, 2), []int{6, 5, 4, 3, 2, 1, 0}
	for _, want := range [][][2]int{{{2, 1}, {4, 3}, {6, 5}}, {{2, 0}, {5, 3}, {6, 4}}} {
		if got := pairer.Next(ranking); !reflect.DeepEqual(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// checkRounds plays rounds under rankings drawn at random, and counts the pairs that meet again.
func checkRounds(t *testing.T, teams, rounds int) (repeats int) {
	random, pairer, met := rand.New(rand.NewPCG(uint64(teams), uint64(rounds))), swiss.New(teams, rounds), map[[2]int]bool{}
	for range rounds {
		playing := map[int]bool{}
		for _, pair := range pairer.Next(random.Perm(teams)) {
			playing[pair[0]], playing[pair[1]] = true, true
			if met[pair] {
				repeats++
			}
			met[pair], met[[2]int{pair[1], pair[0]}] = true, true
		}
		if len(playing) != teams-teams%2 || playing[teams] {
			t.Fatalf("of %d teams, %v play", teams, playing)
		}
	}
	return repeats
}

func TestNoPairMeetsTwice(t *testing.T) {
	for teams := 2; teams <= 12; teams++ {
		for rounds := 1; rounds <= swiss.MostRounds(teams); rounds++ {
			if repeats := checkRounds(t, teams, rounds); repeats > 0 {
				t.Errorf("%d teams in %d rounds: %d pairs meet again", teams, rounds, repeats)
			}
		}
	}
	for teams := 13; teams <= 200; teams += 1 + teams/20 {
		if repeats := checkRounds(t, teams, swiss.DefaultRounds(teams)); repeats > 0 {
			t.Errorf("%d teams in the default rounds: %d pairs meet again", teams, repeats)
		}
	}
}

func TestEveryRoundIsPairedEvenWhenTheSearchGivesUp(t *testing.T) {
	if repeats := checkRounds(t, 30, swiss.MostRounds(30)); repeats > 15 {
		t.Errorf("%d pairs meet again", repeats)
	}
}
