package common

import (
	"cmp"
	"container/heap"
	"fmt"
	"math"
	"math/bits"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// A container is a stack or one of the queues.
type container interface {
	scripting.Object
	Len() int
	// add takes the arguments of push.
	add(*scripting.Call)
	// remove is called only if there is an item.
	remove(*scripting.Call) scripting.Value
}

type stack struct{ items []scripting.Value }

func (*stack) Class() *scripting.Class { return stackClass }
func (s *stack) Len() int              { return len(s.items) }
func (s *stack) add(c *scripting.Call) { s.items = append(s.items, c.Arg(0)) }

func (s *stack) remove(*scripting.Call) scripting.Value {
	last := len(s.items) - 1
	item := s.items[last]
	s.items[last], s.items = scripting.Value{}, s.items[:last]
	return item
}

type queue struct{ stack }

func (*queue) Class() *scripting.Class { return queueClass }

func (q *queue) remove(*scripting.Call) scripting.Value {
	item := q.items[0]
	q.items[0], q.items = scripting.Value{}, q.items[1:]
	return item
}

type priorityQueue struct {
	entries  []ranked
	arrivals int
	rank     scripting.Value // the function that gives priorities, if push does not
}

type ranked struct {
	item     scripting.Value
	priority float64
	arrival  int
}

func (*priorityQueue) Class() *scripting.Class { return heapClass }
func (q *priorityQueue) Len() int              { return len(q.entries) }
func (q *priorityQueue) Swap(i, j int)         { q.entries[i], q.entries[j] = q.entries[j], q.entries[i] }
func (q *priorityQueue) Push(entry any)        { q.entries = append(q.entries, entry.(ranked)) }

func (q *priorityQueue) Less(i, j int) bool {
	a, b := &q.entries[i], &q.entries[j]
	return cmp.Or(cmp.Compare(a.priority, b.priority), a.arrival-b.arrival) < 0
}

func (q *priorityQueue) Pop() any {
	last := len(q.entries) - 1
	q.entries[last], q.entries = ranked{}, q.entries[:last]
	return nil
}

func (q *priorityQueue) add(c *scripting.Call) {
	item, priority := c.Arg(0), c.Arg(1)
	if q.rank.Kind() == scripting.FunctionKind {
		priority = c.Invoke(q.rank, item)
	}
	if priority.Kind() != scripting.NumberKind || math.IsNaN(priority.Number()) {
		c.Fail("the priority must be a number, but is %s", priority)
	}
	c.Charge(bits.Len(uint(q.Len())))
	q.arrivals++
	heap.Push(q, ranked{item, priority.Number(), q.arrivals})
}

func (q *priorityQueue) remove(c *scripting.Call) scripting.Value {
	c.Charge(bits.Len(uint(q.Len())))
	item := q.entries[0].item
	heap.Pop(q)
	return item
}

var (
	stackClass = containerClass("Stack", "Last in, first out.", "item any", "")
	queueClass = containerClass("Queue", "First in, first out.", "item any", "")
	heapClass  = containerClass("PriorityQueue", "The lowest priority comes out first, and equals in the order in which "+
		"they came. One made by `PriorityQueueWithFunction` needs no priority.",
		"item any, [priority number]", "log2 n with n items")
)

func containerClass(name, doc, pushParams, priceNote string) *scripting.Class {
	return &scripting.Class{
		Name: name, Doc: doc,
		Methods: []*scripting.Func{
			{
				Name: "push", Params: kit.Params(pushParams), Doc: "Adds an item.", Price: 4, PriceNote: priceNote,
				Body: func(c *scripting.Call) scripting.Value {
					c.Self.(container).add(c)
					return scripting.Value{}
				},
			},
			{
				Name: "pop", Returns: "any", Price: 2, PriceNote: priceNote,
				Doc: "Removes the next item and returns it. With none it is an error.",
				Body: func(c *scripting.Call) scripting.Value {
					if c.Self.(container).Len() == 0 {
						c.Fail("the %s is empty; ask isEmpty first", name)
					}
					return c.Self.(container).remove(c)
				},
			},
			kit.Getter("isEmpty", "boolean", "Whether it has no items.", kit.LookUpPrice,
				func(q container) scripting.Value { return scripting.Bool(q.Len() == 0) }),
			kit.Getter("size", "integer", "How many items it has.", kit.LookUpPrice,
				func(q container) scripting.Value { return scripting.Int(q.Len()) }),
		},
		Text: func(c *scripting.Call) string { return fmt.Sprintf("%s (size %d)", name, c.Self.(container).Len()) },
	}
}

var queueConstructors = []*scripting.Func{
	constructor("Stack", func() container { return &stack{} }),
	constructor("Queue", func() container { return &queue{} }),
	constructor("PriorityQueue", func() container { return &priorityQueue{} }),
	{
		Name: "PriorityQueueWithFunction", Params: kit.Params("priorityOf function"), Returns: "PriorityQueue",
		Doc: "Makes a PriorityQueue that asks a function for each item's priority.", Price: kit.HandlePrice,
		Body: func(c *scripting.Call) scripting.Value {
			if c.Arg(0).Kind() != scripting.FunctionKind {
				c.Reject(0, "a function")
			}
			return scripting.Handle(&priorityQueue{rank: c.Arg(0)})
		},
	},
}

func constructor(class string, empty func() container) *scripting.Func {
	return &scripting.Func{
		Name: class, Returns: scripting.Type(class), Doc: "Makes an empty " + class + ".", Price: kit.HandlePrice,
		Body: func(*scripting.Call) scripting.Value { return scripting.Handle(empty()) },
	}
}
