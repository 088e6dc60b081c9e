package child

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/host/internal/seat"
)

// retireBytes is the size at which a child makes way for a new one, so that no bot pays for the last one's heap.
const retireBytes = 96 << 20

// ServeIfAsked returns at once unless this process is a child. A child plays seats until its host goes.
func ServeIfAsked() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	s := &server{link: newLink(quickPipe(os.Stdin), quickPipe(os.Stdout))}
	os.Stdout = os.Stderr // an embedder's function that prints must not write into a frame
	debug.SetGCPercent(400)
	if err := s.serve(); err != nil && !errors.Is(err, io.EOF) {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

type server struct {
	link    *link
	script  *seat.Script
	guard   *guard
	codec   engine.Codec
	opening engine.Observation
	builtIn bool
}

func (s *server) serve() error {
	for {
		request, payload, err := s.link.receiveRequest()
		switch {
		case err != nil:
		case request.Phase == beginPhase:
			err = s.begin(payload)
		case request.Phase == endPhase:
			s.guard.close()
			s.script.Close()
			if *s = (server{link: s.link}); readMemory().mapped > retireBytes {
				return nil
			}
		default:
			err = s.answer(request, payload)
		}
		if err != nil {
			return err
		}
	}
}

func (s *server) begin(payload []byte) (err error) {
	var spec seat.Spec
	if err = json.Unmarshal(payload, &spec); err != nil {
		return err
	}
	if s.script, err = seat.NewScript(spec); err != nil {
		return err
	}
	game, _ := registry.Find(spec.Ruleset) // a script with no game gets no observations
	s.codec, s.guard = game.Ruleset.Codec, startGuard(s.script, spec, s.link)
	s.builtIn = registry.IsBuiltIn(spec.Ruleset)
	return s.link.sendReply(seat.Reply{})
}

func (s *server) answer(request seat.Request, payload []byte) error {
	reply, err := s.ask(request, payload)
	if err != nil {
		reply = seat.Reply{Extras: seat.Extras{Error: err.Error()}}
	}
	return s.link.sendReply(reply)
}

func (s *server) ask(request seat.Request, payload []byte) (reply seat.Reply, err error) {
	if !s.builtIn { // a panic is then the embedder's, and must not be taken for the script's crash
		defer func() {
			if value := recover(); value != nil {
				err = fmt.Errorf("a child process panicked: %v\n%s", value, debug.Stack())
			}
		}()
	}
	switch request.Phase {
	case seat.Setup:
		s.opening, err = s.codec.Decode(payload, nil)
		request.Observation = s.opening
	case seat.Move, seat.Final:
		request.Observation, err = s.codec.Decode(payload, s.opening)
	}
	if err != nil {
		return reply, fmt.Errorf("the ruleset's Codec cannot read what it wrote: %w", err)
	}
	s.guard.enter(request.Limit)
	defer s.guard.leave(&reply)
	return s.script.Ask(request)
}
