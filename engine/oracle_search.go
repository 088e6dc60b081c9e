package engine

import (
	"slices"
	"sync"
)

// FromAny gives the distances from the nearest of some cells, by paths that enter no cell of avoid. A path may start on
// one. Walls and cells off the board count for nothing in either list. Each call searches the maze.
func (o *Oracle) FromAny(sources, avoid []Pos) Distances {
	distances := make([]uint16, len(o.links))
	if len(distances) == 0 {
		return Distances{o, nil}
	}
	fill(distances, Unreachable)
	pooled, queue := o.borrowQueue()
	for _, p := range sources {
		if number := o.number(p); number >= 0 && distances[number] != 0 {
			distances[number], queue = 0, append(queue, number)
		}
	}
	o.setAll(distances, avoid, 0) // so that the search takes them for seen
	o.spread(distances, queue)
	o.setAll(distances, avoid, Unreachable)
	o.setAll(distances, sources, 0)
	searchQueues.Put(pooled)
	return Distances{o, distances}
}

func (o *Oracle) setAll(distances []uint16, cells []Pos, distance uint16) {
	for _, p := range cells {
		if number := o.number(p); number >= 0 {
			distances[number] = distance
		}
	}
}

func (o *Oracle) search(row *distanceRow) {
	fill(row.distances, Unreachable)
	row.distances[row.from] = 0
	pooled, queue := o.borrowQueue()
	o.spread(row.distances, append(queue, row.from))
	searchQueues.Put(pooled)
}

var searchQueues = sync.Pool{New: func() any { return new([]int32) }}

// borrowQueue gives an empty queue with room for spread, and what to put back in searchQueues.
func (o *Oracle) borrowQueue() (pooled *[]int32, queue []int32) {
	pooled = searchQueues.Get().(*[]int32)
	*pooled = slices.Grow((*pooled)[:0], len(o.links)+1)
	return pooled, *pooled
}

// spread searches breadth first from the cells in the queue. It has no branch on whether a cell has been seen, since a
// maze makes that impossible for a CPU to predict.
func (o *Oracle) spread(distances []uint16, queue []int32) {
	tail := len(queue)
	queue = queue[:len(distances)+1]
	for head := 0; head < tail; head++ {
		further := uint32(distances[queue[head]]) + 1
		for _, neighbour := range &o.links[queue[head]] {
			known := uint32(distances[neighbour])
			distances[neighbour], queue[tail] = uint16(min(known, further)), neighbour
			tail += int((known + 1) >> 16) // 1 only for Unreachable
		}
	}
}
