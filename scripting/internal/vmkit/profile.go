package vmkit

import (
	"cmp"
	"slices"

	"github.com/pachost/pachost/scripting"
)

// A Place is a line of one function.
type Place struct {
	Function string
	Line     int
}

// A Segment is code that is charged as a whole, with the share of each of its lines.
type Segment struct {
	Price  int64
	shares []share
}

type share struct {
	place Place
	price int64
}

// Add puts a price on a line.
func (s *Segment) Add(place Place, price int64) {
	s.Price += price
	if last := len(s.shares) - 1; last >= 0 && s.shares[last].place == place {
		s.shares[last].price += price
	} else {
		s.shares = append(s.shares, share{place, price})
	}
}

// Include adds all of another segment's prices.
func (s *Segment) Include(other *Segment) {
	s.Price, s.shares = s.Price+other.Price, append(s.shares, other.shares...)
}

// Prepay takes over what both of two branches would cost, so that the cheaper one need not stop to pay.
func (s *Segment) Prepay(either, or *Segment) {
	common := min(either.Price, or.Price)
	s.Price, either.Price, or.Price = s.Price+common, either.Price-common, or.Price-common
}

// IsFree reports whether there is nothing to pay, nor in a profile anything to record.
func (s *Segment) IsFree(profile bool) bool { return s.Price == 0 && (!profile || len(s.shares) == 0) }

// A Profiler records where instructions go. Segments bring their own lines. All other work goes to the place that was
// last entered.
type Profiler struct {
	costs    map[Place]int64
	recorded int64
	place    Place
}

// NewProfiler makes an empty profiler.
func NewProfiler() *Profiler { return &Profiler{costs: map[Place]int64{}} }

// Record notes runs of a segment.
func (p *Profiler) Record(segment *Segment, runs int64) {
	for _, share := range segment.shares {
		p.costs[share.place] += runs * share.price
	}
}

// Enter is given the total of all other work so far, and returns the place that it leaves.
func (p *Profiler) Enter(place Place, total int64) (left Place) {
	left = p.place
	if total != p.recorded {
		p.costs[left] += total - p.recorded
	}
	p.place, p.recorded = place, total
	return left
}

// Costs lists the lines on which something was spent. A nil profiler has none.
func (p *Profiler) Costs() (costs []scripting.LineCost) {
	if p == nil {
		return nil
	}
	for place, instructions := range p.costs {
		if instructions > 0 && place.Line > 0 {
			costs = append(costs, scripting.LineCost{Function: place.Function, Line: place.Line, Instructions: instructions})
		}
	}
	slices.SortFunc(costs, func(a, b scripting.LineCost) int { return cmp.Or(a.Line-b.Line, cmp.Compare(a.Function, b.Function)) })
	return costs
}
