package engine

import "strings"

var (
	tileLetters  = [...]byte{Floor: ' ', Wall: '%', Dot: '.', Capsule: 'o', Fruit: 'F', Poison: '-', Vaccine: 'V', Exit: 'E', Pit: 'X'}
	shapeLetters = [...]byte{Pacman: 'P', Ghost: 'G', Zombie: 'Z'}
)

// String draws the board as text, top row first. Pieces are P, G and Z, in lower case for odd seats. Bare floor shows
// * in a bomb field and + in a power field. Walls between cells get rows and columns of their own.
func (s Scene) String() string {
	letters := s.letters()
	var text strings.Builder
	for row := range s.Height {
		y := row
		if s.RowsUp {
			y = s.Height - 1 - row
		}
		cells := letters[y*s.Width : (y+1)*s.Width]
		if s.Edges == nil {
			text.Write(cells)
			text.WriteByte('\n')
			continue
		}
		edges := s.Edges[y*s.Width : (y+1)*s.Width]
		writeEdgeRow(&text, edges, TopEdge)
		for x, letter := range cells {
			text.WriteString(edges[x].draw(LeftEdge, "|", " ") + " " + string(letter) + " ")
		}
		text.WriteString(edges[s.Width-1].draw(RightEdge, "|", " ") + "\n")
		if row == s.Height-1 {
			writeEdgeRow(&text, edges, BottomEdge)
		}
	}
	return text.String()
}

func (s Scene) letters() []byte {
	letters := make([]byte, len(s.Tiles))
	for cell, tile := range s.Tiles {
		letters[cell] = tileLetters[tile]
		if tile == Floor && s.Fields != nil {
			letters[cell] = " *+*"[s.Fields[cell]]
		}
	}
	for _, piece := range s.Pieces {
		if piece.Shape == Absent {
			continue
		}
		letter := shapeLetters[piece.Shape]
		if piece.Seat%2 == 1 {
			letter += 'a' - 'A'
		}
		letters[piece.At.Y*s.Width+piece.At.X] = letter
	}
	return letters
}

func writeEdgeRow(text *strings.Builder, edges []Edge, side Edge) {
	for _, edge := range edges {
		text.WriteString(edge.draw(side, "+---", "+   "))
	}
	text.WriteString("+\n")
}

func (e Edge) draw(side Edge, closed, open string) string {
	if e&side != 0 {
		return closed
	}
	return open
}
