package engine

// A Mark is something that a bot drew for its author. It has no effect on play. An agent's marks stay until that agent
// clears them, and a seat's heat map of an agent stays until the seat draws another.
type Mark struct {
	Kind    MarkKind  `json:"kind"`
	Color   string    `json:"color,omitempty"`   // of a tint or of lines, as "#rrggbb"
	Agent   int       `json:"agent,omitempty"`   // whom a heat map is about
	Cells   []Pos     `json:"cells,omitempty"`   // none in a heat map removes it
	Weights []float32 `json:"weights,omitempty"` // of a heat map's cells; the largest is 1
	Texts   []string  `json:"texts,omitempty"`   // of a text mark's cells; an empty one removes the cell's text
}

// A MarkKind says what a [Mark] does.
type MarkKind string

// The kinds of mark.
const (
	TintMark  MarkKind = "tint"
	ClearMark MarkKind = "clear" // removes the agent's tints, texts and lines
	HeatMark  MarkKind = "heat"
	TextMark  MarkKind = "text"
	LineMark  MarkKind = "line"  // joins its first cell to its second, its third to its fourth, and so on
	LimitMark MarkKind = "limit" // the seat has drawn all that one game may hold, and its later marks are dropped
)
