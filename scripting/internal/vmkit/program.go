package vmkit

import (
	"sync"

	"github.com/pachost/pachost/scripting"
)

type program[Code any] struct {
	plain    Code
	profiled func() (Code, error)
	start    func(Code, scripting.Config) scripting.VM
}

// NewProgram compiles a script now, and again for profiling only once a VM asks for that.
func NewProgram[Code any](
	compile func(profile bool) (Code, error), start func(Code, scripting.Config) scripting.VM,
) (scripting.Program, error) {
	plain, err := compile(false)
	if err != nil {
		return nil, err
	}
	return &program[Code]{plain, sync.OnceValues(func() (Code, error) { return compile(true) }), start}, nil
}

func (p *program[Code]) NewVM(config scripting.Config) scripting.VM {
	if config.Profile {
		if profiled, err := p.profiled(); err == nil {
			return p.start(profiled, config)
		}
	}
	config.Profile = false
	return p.start(p.plain, config)
}
