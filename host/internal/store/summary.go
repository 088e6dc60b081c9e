package store

import (
	"database/sql"
	"iter"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/rating"
)

// A Summary is the outcome of a finished run. It holds neither the run's seed nor any source.
type Summary struct {
	Ruleset string `json:"ruleset"`
	Format  Format `json:"format"`
	// Rounds is the number of games in each pairing or series, and Games the number in all.
	Rounds int `json:"rounds"`
	Games  int `json:"games"`
	// SwissRounds is how many pairings each team had, if the format is Swiss.
	SwissRounds int  `json:"swiss_rounds,omitempty"`
	Mirror      bool `json:"mirror,omitempty"`
	// Date is the day on which the run finished, as 2027-03-01. The first release kept none.
	Date string `json:"date,omitempty"`
	// Points is used only where the format is paired.
	Points    Points     `json:"points"`
	Standings []Standing `json:"standings"`
	// Grid[a][b] is how Standings[a] did against Standings[b]. It is nil unless the format is paired.
	Grid  [][]Tally `json:"grid"`
	Mazes []Maze    `json:"mazes"`
	// Colours are the keys of each Standing's, in seat order.
	Colours []string `json:"colours,omitempty"`
	// ClassPlaces[a] is the Places of Standings[a] with the staff left out. It is nil if the run has no ratings.
	ClassPlaces [][2]int `json:"class_places,omitempty"`
}

// A Format says who met whom.
type Format string

// The formats.
const (
	RoundRobin Format = "round-robin" // every pair
	StaffOnly  Format = "staff-only"  // each team against each staff team
	Swiss      Format = "swiss"       // in each round, teams that are near in the ranking
	Together   Format = "together"    // all teams in every game
	Alone      Format = "alone"       // each team by itself, on the same boards
)

// Paired reports whether games are between two teams, and earn points.
func (f Format) Paired() bool { return f == RoundRobin || f == StaffOnly || f == Swiss }

// Points is what a game earns.
type Points struct {
	Win  float64 `json:"win"`
	Tie  float64 `json:"tie"`
	Loss float64 `json:"loss"`
}

// A Tally counts one side's games.
type Tally struct {
	Wins   int `json:"wins"`
	Ties   int `json:"ties"`
	Losses int `json:"losses"`
}

// Games is the number counted.
func (t Tally) Games() int { return t.Wins + t.Ties + t.Losses }

// Count adds a game to a tally. It is no method, since a Tally can be reached from outside the module.
func Count(t *Tally, verdict fixture.Verdict) {
	switch verdict {
	case fixture.Win:
		t.Wins++
	case fixture.Tie:
		t.Ties++
	case fixture.Loss:
		t.Losses++
	}
}

// A Standing is one team's line in the rankings.
type Standing struct {
	// Rank counts from 1. Teams that no tie-break separates share one.
	Rank   int     `json:"rank"`
	Team   string  `json:"team"`
	Points float64 `json:"points"`
	Tally
	// Score sums the team's scores, and Conceded its opponents' where the format is paired.
	Score    int `json:"score"`
	Conceded int `json:"conceded"`
	// Faults counts the games in which the team had one.
	Faults int  `json:"faults"`
	Staff  bool `json:"staff"`
	// Problem says why the team did not load. Like a log, it may hold what the bot wrote.
	Problem string `json:"problem,omitempty"`
	// Name is the team's name as it was typed, if that is not its key. It holds no control characters or direction marks.
	Name string `json:"name,omitempty"`
	// Rating is on the Elo scale, and RatingError is half the width of its 95% interval.
	Rating      float64 `json:"rating"`
	RatingError float64 `json:"rating_error"`
	// Places are the best and the worst place that the games do not rule out.
	Places [2]int `json:"places,omitzero"`
	// Colours splits the Tally by the name of the team's seat, where the format is paired.
	Colours map[string]Tally `json:"colours,omitempty"`
}

// A Maze is one that the run was played on.
type Maze struct {
	Name string `json:"name"`
	Text string `json:"text"`
	// Numbers says which games of each pairing or series were on it.
	Numbers []int `json:"numbers"`
}

// Place is a team's index in Standings, or -1.
func (s Summary) Place(team string) int {
	for i := range s.Standings {
		if s.Standings[i].Team == team {
			return i
		}
	}
	return -1
}

// Summary is that of the last finished run, or [ErrNotFound] if none has finished.
func (s *Store) Summary() (summary Summary, err error) {
	err = s.readJSON(&summary, `SELECT value FROM facts WHERE name = 'summary'`)
	if summary.Grid != nil && !summary.Rated() { // as the first release wrote it
		summary.Rate(rating.Fit(WinsOf(summary.Grid)), func(place int) int { return place })
	}
	return summary, err
}

// Finish makes a summary, and the recorded games behind it, the last finished run. Each game comes with its number.
func (s *Store) Finish(summary Summary, games iter.Seq2[int, fixture.Spec]) error {
	return s.db.Write(func(tx *sql.Tx) error {
		if _, err := tx.Exec(`DELETE FROM lineup; DELETE FROM appearances`); err != nil {
			return err
		}
		addGame, err := tx.Prepare(`INSERT INTO lineup VALUES (?, ?, ?)`)
		if err != nil {
			return err
		}
		addSeat, err := tx.Prepare(`INSERT INTO appearances VALUES (?, ?)`)
		if err != nil {
			return err
		}
		position := 0
		for number, spec := range games {
			if _, err := addGame.Exec(position, spec.ID(), number); err != nil {
				return err
			}
			for _, seat := range spec.Seats {
				if _, err := addSeat.Exec(seat.Team, position); err != nil {
					return err
				}
			}
			position++
		}
		return setFact(tx, "summary", summary)
	})
}
