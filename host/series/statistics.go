package series

import (
	"math"
	"slices"
)

// pairCounts counts pairs of games by A's win rate in them: 0, 1/4, 1/2, 3/4 or 1. The two games of a pair are alike, so
// only pairs are independent trials.
type pairCounts [5]int

const (
	// evidenceNeeded is the likelihood ratio that rules a rate out. By Ville's inequality a true rate ever meets it with a
	// chance of at most 1 in 40 on each side, however often one looks.
	evidenceNeeded = 40
	// closeMargin is how near to 50% a win rate must be shown to be for the bots to be called close.
	closeMargin = 0.1
)

// alternatives are the leads that a rate is tested against, as parts of the way from that rate to 1. Against 50%, for games
// that are won or lost, they are 60%, 70% and 95%. The largest lets a one-sided comparison end soon.
var alternatives = []float64{0.2, 0.4, 0.9}

// moment is the mean of a power of the pairs' win rates.
func (p pairCounts) moment(power float64) (mean, pairs float64) {
	for quarters, count := range p {
		mean, pairs = mean+float64(float64(count)*math.Pow(float64(quarters)/4, power)), pairs+float64(count)
	}
	return mean / max(pairs, 1), pairs
}

func (p pairCounts) rate() float64 {
	rate, _ := p.moment(1)
	return rate
}

// wilson is Wilson's 95% interval, for a number of games that was fixed beforehand. A pair counts as between one trial and
// its number of results, by how much the pairs spread.
func (p pairCounts) wilson(results int) (low, high float64) {
	const z = 1.959964
	rate := p.rate()
	squares, trials := p.moment(2)
	if trials == 0 {
		return 0, 1
	}
	if spread := squares - rate*rate; rate > 0 && rate < 1 {
		trials = min(float64(results), max(trials, trials*rate*(1-rate)/max(spread, 1e-9)))
	}
	centre := (rate + z*z/(2*trials)) / (1 + z*z/trials)
	margin := z / (1 + z*z/trials) * math.Sqrt(rate*(1-rate)/trials+z*z/(4*trials*trials))
	return centre - margin, centre + margin
}

// above is a sequential probability ratio test, with a mixture of alternatives: it reports whether A's win rate has been
// shown to be above a given one. Each pair multiplies a ratio by a factor whose mean is at most 1 if it is not, so the test
// needs no estimate of how often games are tied, and holds from the first pair on.
func (p pairCounts) above(rate float64) bool {
	sum := 0.0
	for _, lead := range alternatives {
		logRatio := 0.0
		for quarters, count := range p {
			if count > 0 {
				logRatio += float64(float64(count) * math.Log(1-lead+lead*float64(quarters)/4/rate))
			}
		}
		sum += math.Exp(logRatio)
	}
	return sum >= evidenceNeeded*float64(len(alternatives))
}

// forB counts the same pairs by B's win rate.
func (p pairCounts) forB() pairCounts {
	slices.Reverse(p[:])
	return p
}

// decided reports whether either bot has been shown to be the better, or both to be close.
func (p pairCounts) decided() bool {
	return p.above(0.5) || p.forB().above(0.5) || p.above(0.5-closeMargin) && p.forB().above(0.5-closeMargin)
}

// sequential is the interval of the rates that the test has not ruled out. It holds at 95% whenever the games are stopped.
func (p pairCounts) sequential() (low, high float64) { return p.lowest(), 1 - p.forB().lowest() }

// lowest is the lowest rate that has not been ruled out. Its first step tests exactly 50%.
func (p pairCounts) lowest() float64 {
	low, high := 0.0, 1.0
	for range 30 {
		if middle := (low + high) / 2; p.above(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func rounded(rate float64) float64 { return math.Abs(math.Round(rate*1e4)) / 1e4 }
