package program

import (
	"bufio"
	"errors"
	"io"
	"strings"
	"sync"
)

// With these limits, nothing that a program writes or fails to read can block the host or fill its memory.
const (
	lineBytes   = 1 << 20
	unreadBytes = 4 << 20
)

// An inbox reads a program's lines, no faster than they are taken.
type inbox struct {
	lines   chan string // closed at the end of the output
	tooLong bool        // says why, once lines is closed
}

// newInbox reads until the output ends or abandoned is closed.
func newInbox(output io.Reader, abandoned <-chan struct{}) *inbox {
	in := &inbox{lines: make(chan string, 1)}
	go func() {
		defer close(in.lines)
		scanner := bufio.NewScanner(output)
		scanner.Buffer(nil, lineBytes)
		for scanner.Scan() {
			select {
			case in.lines <- strings.ToValidUTF8(scanner.Text(), "?"):
			case <-abandoned:
				return
			}
		}
		in.tooLong = errors.Is(scanner.Err(), bufio.ErrTooLong)
	}()
	return in
}

// An outbox writes to a program's input without waiting for it to read.
type outbox struct {
	mutex   sync.Mutex
	pending []byte
	wake    chan struct{} // closing it closes the input, once all has been written
}

func newOutbox(input io.WriteCloser) *outbox {
	out := &outbox{wake: make(chan struct{}, 1)}
	go func() {
		defer input.Close()
		var batch []byte
		for range out.wake {
			out.mutex.Lock()
			batch, out.pending = out.pending, batch[:0]
			out.mutex.Unlock()
			if len(batch) > 0 {
				_, _ = input.Write(batch) // a program that has closed its input may still answer
			}
		}
	}()
	return out
}

// send fails if too much is waiting to be read.
func (o *outbox) send(data []byte) bool {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if len(o.pending) > unreadBytes {
		return false
	}
	o.pending = append(o.pending, data...)
	select {
	case o.wake <- struct{}{}:
	default:
	}
	return true
}

// finish is called once, and nothing is sent after it.
func (o *outbox) finish(farewell string) {
	o.send([]byte(farewell))
	close(o.wake)
}
