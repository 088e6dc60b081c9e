// Package wire is the compact form in which observations cross a pipe. Both ends are the same executable, so it has
// no version and is never stored.
package wire

import (
	"encoding/binary"
	"errors"

	"github.com/pachost/pachost/engine"
)

// A Writer appends to Bytes.
type Writer struct{ Bytes []byte }

// Int writes a number.
func (w *Writer) Int(n int) { w.Bytes = binary.AppendVarint(w.Bytes, int64(n)) }

// Bool writes true or false.
func (w *Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Pos writes a cell.
func (w *Writer) Pos(p engine.Pos) {
	w.Int(p.X)
	w.Int(p.Y)
}

// Text writes a string.
func (w *Writer) Text(s string) {
	w.Int(len(s))
	w.Bytes = append(w.Bytes, s...)
}

// Grid writes a grid's cells, but not its size.
func (w *Writer) Grid(g engine.Grid) { w.Bytes = g.AppendBits(w.Bytes) }

// A Reader takes from Bytes what a [Writer] wrote. After a failure it gives zeros; see Err.
type Reader struct {
	Bytes  []byte
	failed bool
}

// Int reads a number.
func (r *Reader) Int() int {
	n, size := binary.Varint(r.Bytes)
	if size <= 0 {
		r.failed, r.Bytes = true, nil
		return 0
	}
	r.Bytes = r.Bytes[size:]
	return int(n)
}

// Len reads the length of a list whose items take at least a byte each.
func (r *Reader) Len() int {
	n := r.Int()
	if n < 0 || n > len(r.Bytes) {
		r.failed, r.Bytes = true, nil
		return 0
	}
	return n
}

// Bool reads true or false.
func (r *Reader) Bool() bool { return r.Int() != 0 }

// Pos reads a cell.
func (r *Reader) Pos() engine.Pos { return engine.Pos{X: r.Int(), Y: r.Int()} }

// Text reads a string.
func (r *Reader) Text() string {
	n := r.Len()
	s := string(r.Bytes[:n])
	r.Bytes = r.Bytes[n:]
	return s
}

// Grid reads a grid of a known size.
func (r *Reader) Grid(width, height int) engine.Grid {
	g := engine.NewGrid(width, height)
	var ok bool
	r.Bytes, ok = g.ReadBits(r.Bytes)
	r.failed = r.failed || !ok
	return g
}

// Err reports data that was cut short or has bytes left over.
func (r *Reader) Err() error {
	if r.failed || len(r.Bytes) > 0 {
		return errors.New("the observation is damaged")
	}
	return nil
}
