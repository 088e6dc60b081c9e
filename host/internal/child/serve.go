package child

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/group"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/host/internal/seat"
)

// retireBytes is the size at which a child makes way for a new one, so that no bot pays for the last one's heap.
const retireBytes = 96 << 20

// ServeIfAsked returns at once unless this process is a child. A child plays seats, and games by playGame, until its host goes.
func ServeIfAsked(playGame func(game *Game, request []byte) error) {
	build := group.Build()
	if len(os.Args) < 2 || os.Args[1] != childArgument {
		return
	}
	l := newLink(quickPipe(os.Stdin), quickPipe(os.Stdout))
	os.Stdout = os.Stderr // an embedder's function that prints must not write into a frame
	debug.SetGCPercent(400)
	prepare()
	firstUse()
	// On Windows a process that has restricted itself can no longer join the host's job, so wait until that is done.
	_, _ = l.receive(nil) // if the host has gone, the greeting fails too
	var sandbox []string
	if len(os.Args) == 4 && os.Args[3] == "true" {
		sandbox = restrict()
	}
	err := errOtherBuild
	if len(os.Args) == 4 && greet(l, sandbox) == nil && os.Args[2] == build {
		err = (&server{link: l}).serve(playGame)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

type server struct {
	link    *link
	seat    *watched
	guard   *guard
	codec   engine.Codec
	opening engine.Observation
	builtIn bool
}

func (s *server) serve(playGame func(*Game, []byte) error) error {
	for {
		request, payload, err := s.link.receiveRequest()
		switch {
		case err != nil:
		case request.Phase == pingPhase:
			err = s.link.sendReply(seat.Reply{})
		case request.Phase == gamePhase:
			err = serveGame(s.link, request.Limit, payload, playGame)
		case request.Phase == beginPhase:
			err = s.begin(payload)
		case request.Phase == endPhase:
			s.guard.close()
			s.seat.script.Close()
			*s = server{link: s.link}
		default:
			err = s.answer(request, payload)
		}
		if err != nil || (request.Phase == gamePhase || request.Phase == endPhase) && readMemory().mapped > retireBytes {
			return err
		}
	}
}

func (s *server) begin(payload []byte) (err error) {
	var spec seat.Spec
	if err = json.Unmarshal(payload, &spec); err != nil {
		return err
	}
	s.seat = &watched{file: spec.File}
	if s.seat.script, err = seat.NewScript(spec); err != nil {
		return err
	}
	game, _ := registry.Find(spec.Ruleset) // a script with no game gets no observations
	s.codec, s.builtIn = game.Ruleset.Codec, registry.IsBuiltIn(spec.Ruleset)
	s.guard = startGuard(readMemory().used, spec.MemoryBytes, 1, func() {}, s.stopScript)
	return s.link.sendReply(seat.Reply{})
}

// stopScript is called at each check once the guard has found a fault.
func (s *server) stopScript(script *watched) {
	script.script.Meter().Stop(s.guard.fault.Kind)
	if s.guard.running && cpuTime()-s.guard.faultAt > grace {
		// The script is inside something that cannot be interrupted, so answer for it.
		_ = s.link.sendReply(seat.Reply{Extras: seat.Extras{Fault: s.guard.fault, Log: script.script.TakeLog()}}) // nobody else can be told
		os.Exit(1)
	}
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
	s.guard.enter(s.seat, request.Limit)
	defer s.guard.leave(&reply)
	return s.seat.script.Ask(request)
}
