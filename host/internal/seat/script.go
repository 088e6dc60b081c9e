package seat

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

const (
	faultBytes  = 8 << 10
	actionBytes = 1 << 10
)

// A Spec is all that a script's seat is given besides its observations.
type Spec struct {
	Ruleset      string // empty for a script that only runs its file-level code
	File, Source string
	Config       stdlib.SeatConfig
	Seed         [2]uint64
	Disabled     []string
	Profile      bool
	LogBytes     int
	MemoryBytes  int64 // kept to only in a child process

	InstructionsPerSecond int64
}

// A Script is a [Player] whose VM runs in this process.
type Script struct {
	spec    Spec
	library *scripting.Library
	seat    *stdlib.Seat
	meter   scripting.Meter
	log     Log
	vm      scripting.VM // nil until the file has loaded
	hooks   hooks

	warned   bool  // the log has warned of a suspect action
	panicked error // in an embedder's function, which is no fault of the bot's
}

// NewScript runs none of the script.
func NewScript(spec Spec) (*Script, error) {
	game, found := registry.Find(spec.Ruleset)
	if !found { // the match has been resolved, so this is a child
		return nil, fmt.Errorf("it has no game named %s; register games whatever the arguments and environment are", spec.Ruleset)
	}
	seat, err := game.API.NewSeat(spec.Config)
	return &Script{spec: spec, library: game.API.Library(), seat: seat}, err
}

// Meter lets another goroutine watch or stop the script.
func (s *Script) Meter() *scripting.Meter { return &s.meter }

// TakeLog lets another goroutine rescue the output of a hook that will never return.
func (s *Script) TakeLog() string { return s.log.Take() }

// Close implements [Player].
func (s *Script) Close() {
	if s.vm != nil {
		s.vm.Close()
	}
}

// Ask implements [Player].
func (s *Script) Ask(request Request) (reply Reply, err error) {
	s.meter.Start(request.Limit, request.Penalty)
	s.meter.Weigh(request.Weight)
	switch agent, observation := request.Agent, request.Observation; request.Phase {
	case Load:
		reply.Origin, err = s.load()
	case Setup:
		err = s.callIfDefined(setupHook, agent, s.seat.Opening(agent, observation))
	case Move:
		err = s.move(agent, s.seat.Turn(agent, observation), &reply)
	case Final:
		err = s.callIfDefined(finalHook, agent, s.seat.Closing(agent, observation))
	case Save:
		reply.Data, err = s.save(agent)
	case Profile:
		if s.vm != nil {
			reply.Data, err = json.Marshal(s.vm.Profile())
		}
	}
	reply.Instructions, reply.Log, reply.Marks = s.meter.Used(), s.log.Take(), s.seat.TakeMarks()
	if s.panicked != nil {
		return reply, s.panicked
	}
	if fault, isBots := errors.AsType[*scripting.Fault](err); isBots {
		reply.Fault = &scripting.Fault{Kind: fault.Kind, Message: validText(fault.Message[:min(len(fault.Message), faultBytes)])}
		reply.Late, err = fault.Kind == scripting.BudgetFault, nil
	}
	return reply, err
}

func (s *Script) load() (origin string, err error) {
	s.log.Restart(s.spec.LogBytes)
	if s.vm == nil {
		if err := s.start(); err != nil {
			return "", err
		}
	}
	return s.hooks.origin(moveHook), nil
}

func (s *Script) start() error {
	program, err := compile(s.spec.File, s.spec.Source)
	if err != nil {
		return err
	}
	config := scripting.Config{
		Library: s.library, Disabled: s.spec.Disabled,
		Meter: &s.meter, Seed: s.spec.Seed, InstructionsPerSecond: s.spec.InstructionsPerSecond,
		Print: s.log.Print, Profile: s.spec.Profile,
	}
	if !registry.IsBuiltIn(s.spec.Ruleset) {
		config.OnPanic = func(err error) { s.panicked = err }
	}
	vm := program.NewVM(config)
	if err = vm.Run(); err == nil && s.spec.Ruleset != "" {
		s.hooks = hooks{s.spec.File, s.spec.Source, vm.Hooks()}
		err = s.hooks.check(s.log.Print)
	}
	if err != nil && s.spec.Source == "" {
		err = &scripting.Fault{Kind: scripting.LoadFault, Message: err.Error() +
			"\nThe file is empty. (In Go, Bot.File is never read: put the text in Source, or use host.LoadBot.)"}
	}
	if err != nil {
		vm.Close()
		return err
	}
	s.vm = vm
	return nil
}

func (s *Script) callIfDefined(hook string, agent int, state scripting.Value) error {
	if !s.hooks.has(hook) {
		return nil
	}
	_, err := s.vm.Call(hook, s.seat.Me(agent), state)
	return err
}

func (s *Script) move(agent int, state scripting.Value, reply *Reply) error {
	result, err := s.vm.Call(moveHook, s.seat.Me(agent), state)
	if err != nil {
		return err
	}
	if action, ok := s.seat.Action(result); ok && len(action) <= actionBytes {
		reply.Action = engine.Action(validText(string(action)))
		s.warnOnce(result, action)
	} else {
		reply.Returned = validText(result.String())
	}
	return nil
}

func (s *Script) warnOnce(result scripting.Value, action engine.Action) {
	if s.warned {
		return
	}
	if warning := s.seat.Doubt(result, action); warning != "" {
		s.warned = true
		s.log.Print(fmt.Sprintf("pachost: %s %s\n", s.hooks.origin(moveHook), validText(warning)))
	}
}

func (s *Script) save(agent int) (json.RawMessage, error) {
	if s.vm == nil || !s.hooks.has(saveHook) {
		return nil, &scripting.Fault{Kind: scripting.LoadFault, Message: fmt.Sprintf(
			"%s: there is no function %s(me) to return what the bot has learned", s.spec.File, saveHook)}
	}
	result, err := s.vm.Call(saveHook, s.seat.Me(agent))
	if err != nil {
		return nil, err
	}
	data, err := stdlib.ToJSON(result)
	if err != nil {
		return nil, &scripting.Fault{Kind: scripting.ErrorFault, Message: fmt.Sprintf("%s: %v", s.hooks.origin(saveHook), err)}
	}
	return data, nil
}
