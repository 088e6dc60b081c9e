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

// wornBytes is the size at which a child makes way for a new one, so that no bot pays for the last one's heap.
const wornBytes = 96 << 20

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
			if *s = (server{link: s.link}); readMemory().mapped > wornBytes {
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
	ruleset, _ := registry.Ruleset(spec.Ruleset) // a script with no game gets no observations
	s.codec, s.guard = ruleset.Codec, startGuard(s.script, spec, s.link)
	return s.link.sendReply(seat.Reply{})
}

func (s *server) answer(request seat.Request, payload []byte) (err error) {
	switch request.Phase {
	case seat.Setup:
		s.opening, err = s.codec.Decode(payload, nil)
		request.Observation = s.opening
	case seat.Move, seat.Final:
		request.Observation, err = s.codec.Decode(payload, s.opening)
	}
	if err != nil {
		return err
	}
	s.guard.enter(request.Limit)
	reply, err := s.script.Ask(request)
	if s.guard.leave(&reply); err != nil {
		return err
	}
	return s.link.sendReply(reply)
}
