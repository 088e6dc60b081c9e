package web

import (
	"fmt"
	"math"
	"slices"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// A plot's place in a picture of 900 by 240.
const (
	plotLeft, plotWidth = 72, 792
	plotTop, plotHeight = 20, 180
	mostLabels          = 6 // on an axis
)

// A history is a team's nights, as plots and as a table.
type history struct {
	Root     string
	Rank     plot
	Rating   *plot            // nil if no night has ratings
	Placings []course.Placing // the latest first
}

// A plot has one point for each night, with the best at the top.
type plot struct {
	Name          string
	Line, Band    string // lists of points; the band shows the error
	Points        []plotPoint
	Levels, Dates []plotLabel
}

type plotPoint struct {
	X, Y int
	Text string
}

type plotLabel struct {
	At   int
	Text string
}

func newHistory(placings []course.Placing, root string) history {
	h := history{Root: root, Rank: rankPlot(placings), Rating: ratingPlot(placings), Placings: slices.Clone(placings)}
	slices.Reverse(h.Placings)
	return h
}

// newPlot has only its dates.
func newPlot(name string, placings []course.Placing) plot {
	p := plot{Name: name}
	for i := 0; i < len(placings); i += (len(placings) + mostLabels - 1) / mostLabels {
		p.Dates = append(p.Dates, plotLabel{column(i, len(placings)), placings[i].Started.Format("2 Jan")})
	}
	return p
}

func column(night, nights int) int {
	if nights == 1 {
		return plotLeft + plotWidth/2
	}
	return plotLeft + plotWidth*night/(nights-1)
}

func (p *plot) add(point plotPoint) {
	p.Points, p.Line = append(p.Points, point), p.Line+fmt.Sprintf("%d,%d ", point.X, point.Y)
}

func rankPlot(placings []course.Placing) plot {
	p, worst := newPlot("Rank", placings), 2
	for _, placing := range placings {
		worst = max(worst, placing.Of)
	}
	height := func(rank int) int { return plotTop + plotHeight*(rank-1)/(worst-1) }
	for rank := 1; rank <= worst; rank += (worst + mostLabels - 1) / mostLabels {
		p.Levels = append(p.Levels, plotLabel{height(rank), fmt.Sprint(rank)})
	}
	for i, placing := range placings {
		text := fmt.Sprintf("%s: %d of %d", when(placing.Started), placing.Rank, placing.Of)
		p.add(plotPoint{column(i, len(placings)), height(placing.Rank), text})
	}
	return p
}

func ratingPlot(placings []course.Placing) *plot {
	low, high := math.Inf(1), math.Inf(-1)
	for _, placing := range placings {
		if placing.Rating != 0 {
			low, high = min(low, placing.Rating-placing.RatingError), max(high, placing.Rating+placing.RatingError)
		}
	}
	if low > high {
		return nil
	}
	p, step := newPlot("Rating", placings), 50*math.Ceil((high-low+1)/50/(mostLabels-2))
	low, high = step*math.Floor(low/step), step*math.Floor(high/step+1)
	height := func(rating float64) int { return plotTop + int(plotHeight*(high-rating)/(high-low)) }
	for level := low; level <= high; level += step {
		p.Levels = append(p.Levels, plotLabel{height(level), fmt.Sprint(level)})
	}
	for i, n := range placings {
		if n.Rating == 0 {
			continue
		}
		x := column(i, len(placings))
		p.add(plotPoint{x, height(n.Rating), fmt.Sprintf("%s: %.0f ± %.0f", when(n.Started), n.Rating, n.RatingError)})
		p.Band = fmt.Sprintf("%d,%d %s %d,%d", x, height(n.Rating+n.RatingError), p.Band, x, height(n.Rating-n.RatingError))
	}
	return &p
}
