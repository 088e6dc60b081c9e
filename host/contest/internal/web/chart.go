package web

import (
	"fmt"
	"slices"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// The plot's place in a picture of 900 by 280.
const (
	plotLeft, plotWidth = 64, 800
	plotTop, plotHeight = 20, 220
	mostLabels          = 6 // on an axis
)

// A chart is a team's rank over time, with first place at the top.
type chart struct {
	Root         string
	Line         string
	Points       []chartPoint // the latest first
	Ranks, Dates []chartLabel
}

type chartPoint struct {
	course.Placing
	X, Y int
}

type chartLabel struct {
	At   int
	Text string
}

func newChart(placings []course.Placing, root string) chart {
	c, worst := chart{Root: root}, 2
	for _, p := range placings {
		worst = max(worst, p.Of)
	}
	height := func(rank int) int { return plotTop + plotHeight*(rank-1)/(worst-1) }
	for rank := 1; rank <= worst; rank += (worst + mostLabels - 1) / mostLabels {
		c.Ranks = append(c.Ranks, chartLabel{height(rank), fmt.Sprint(rank)})
	}
	for i, p := range placings {
		point := chartPoint{p, plotLeft + plotWidth/2, height(p.Rank)}
		if len(placings) > 1 {
			point.X = plotLeft + plotWidth*i/(len(placings)-1)
		}
		c.Points, c.Line = append(c.Points, point), c.Line+fmt.Sprintf("%d,%d ", point.X, point.Y)
		if i%((len(placings)+mostLabels-1)/mostLabels) == 0 {
			c.Dates = append(c.Dates, chartLabel{point.X, p.Started.Format("2 Jan")})
		}
	}
	slices.Reverse(c.Points)
	return c
}
