// Package rating estimates teams' strengths from their games, by the Bradley-Terry model, on the Elo scale: a team that is
// 400 above another is expected to win ten games for each that it loses.
package rating

import "math"

const (
	// Average is the mean of a field's ratings.
	Average = 1500

	eloPerUnit = 400 / math.Ln10 // strengths are natural logarithms of odds
	z95        = 1.959964

	// Strengths are taken to come from a normal distribution. Without that, a team that won or lost all its games would have
	// no finite rating. Its spread is estimated from the games, since pairing by results would exaggerate a fixed one. A
	// guess counts as one more team, which keeps the spread of a small field wide.
	guessedSpread = 600 / eloPerUnit
	widestSpread  = 1000 / eloPerUnit

	mostSteps = 100
)

// Wins holds at [a][b] how many games team a won against team b. A tie is half a win for each.
type Wins [][]float64

// NewWins makes the wins of teams that have not played.
func NewWins(teams int) Wins { return square(teams) }

// Ratings are the strengths that fit some games best, and how sure they are.
type Ratings struct {
	strengths  []float64   // with a mean of 0
	covariance [][]float64 // of the strengths less their mean
}

// Fit finds the most likely strengths, and in turn the spread that they suggest (by MacKay's rule), until both have settled.
func Fit(wins Wins) Ratings {
	r, variance := Ratings{strengths: make([]float64, len(wins))}, guessedSpread*guessedSpread
	for range mostSteps {
		r.covariance = invert(maximise(wins, r.strengths, variance))
		squares, measured := guessedSpread*guessedSpread, 1.0
		for team, strength := range r.strengths {
			squares += strength * strength
			measured += 1 - r.covariance[team][team]/variance
		}
		last := variance
		if variance = min(squares/measured, widestSpread*widestSpread); math.Abs(variance-last) < last/50 {
			break
		}
	}
	// All teams share the same doubt about the field's average, which no game can lessen and no rating is to include.
	shared := 0.0
	for _, row := range r.covariance {
		for _, value := range row {
			shared += value / float64(len(wins)*len(wins))
		}
	}
	for _, row := range r.covariance {
		for i := range row {
			row[i] -= shared
		}
	}
	return r
}

// maximise moves strengths to the most likely by Newton's method, and gives the factored matrix of information there.
func maximise(wins Wins, strengths []float64, variance float64) (information [][]float64) {
	for range mostSteps {
		var step []float64
		step, information = derivatives(wins, strengths, variance)
		factor(information)
		solve(information, step)
		longest := 0.0
		for _, length := range step {
			longest = max(longest, math.Abs(length))
		}
		for i := range strengths {
			strengths[i] += step[i] / max(longest, 1) // a longer step may overshoot
		}
		if longest < 1e-4 {
			break
		}
	}
	return information
}

// Elo gives a team's rating, and the half-width of its 95% interval relative to the field's average. Both are whole
// numbers, so that teams with the same results are equal, and machines that round differently agree.
func (r Ratings) Elo(team int) (rating, margin float64) {
	return math.Round(Average + eloPerUnit*r.strengths[team]), math.Round(z95 * eloPerUnit * math.Sqrt(max(r.covariance[team][team], 0)))
}

// Above reports whether the games show, at 95%, that team a is stronger than team b.
func (r Ratings) Above(a, b int) bool {
	variance := r.covariance[a][a] + r.covariance[b][b] - 2*r.covariance[a][b]
	return a != b && r.strengths[a]-r.strengths[b] > z95*math.Sqrt(variance)
}

// derivatives gives the gradient of the log-likelihood, and its negated second derivatives.
func derivatives(wins Wins, strengths []float64, variance float64) (gradient []float64, information [][]float64) {
	gradient, information = make([]float64, len(wins)), square(len(wins))
	for a := range wins {
		gradient[a], information[a][a] = -strengths[a]/variance, 1/variance
		for b := range wins {
			if games := wins[a][b] + wins[b][a]; games > 0 && a != b {
				p := 1 / (1 + math.Exp(strengths[b]-strengths[a]))
				gradient[a] += wins[a][b] - games*p
				information[a][b] = -games * p * (1 - p)
				information[a][a] -= information[a][b]
			}
		}
	}
	return gradient, information
}
