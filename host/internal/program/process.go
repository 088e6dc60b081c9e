package program

import (
	"io"
	"os"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/group"
)

const (
	// lastWordsBytes is how much of the end of a process's messages a fault quotes.
	lastWordsBytes = 2 << 10
	// drainLife bounds the wait for messages from a pipe that something outside the group still holds.
	drainLife = time.Second
)

// A process is a running command, with the host's ends of its pipes.
type process struct {
	group                   *group.Group
	input, output, messages *os.File
	tail                    tail
	drained                 chan struct{} // closed once tail is whole
}

// startProcess copies the command's standard error to log. With no log, its standard output counts as messages too.
func startProcess(folder, text string, log io.Writer) (*process, error) {
	command, err := newCommand(folder, text)
	if err != nil {
		return nil, err
	}
	p := &process{drained: make(chan struct{})}
	defer func() { closeAll(command.Stdin, command.Stdout, command.Stderr) }()
	if command.Stdin, p.input, err = os.Pipe(); err == nil {
		p.messages, command.Stderr, err = os.Pipe()
	}
	if err == nil && log != nil {
		p.output, command.Stdout, err = os.Pipe()
	} else if log == nil {
		command.Stdout, log = command.Stderr, io.Discard
	}
	if err == nil {
		p.group, err = group.Start(command)
	}
	if err != nil {
		closeAll(p.input, p.output, p.messages)
		return nil, err
	}
	go func() {
		defer close(p.drained)
		_, _ = io.Copy(io.MultiWriter(log, &p.tail), p.messages) // it ends when either end is closed
	}()
	return p, nil
}

// closeAll takes files that are nil or closed already.
func closeAll(files ...*os.File) {
	for _, file := range files {
		file.Close()
	}
}

// stop leaves nothing running or open, and tells how the command ended. It may be called again.
func (p *process) stop() error {
	failure := p.group.Stop()
	select {
	case <-p.drained:
	case <-time.After(drainLife):
	}
	closeAll(p.input, p.output, p.messages)
	<-p.drained
	return failure
}

// lastWords are lines to add to a fault's message, once the process has been stopped.
func (p *process) lastWords() string {
	words := strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(string(p.tail), "\r\n", "\n"), "?"))
	if words == "" {
		return ""
	}
	return "\n" + words
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	fresh := data[max(0, len(data)-lastWordsBytes):]
	old := (*t)[max(0, len(*t)+len(fresh)-lastWordsBytes):]
	*t = append(append((*t)[:0], old...), fresh...)
	return len(data), nil
}
