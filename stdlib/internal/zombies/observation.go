package zombies

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/zombies"
)

// Observation implements kit.Observer.
func (s *state) Observation() engine.Observation { return (*zombies.State)(s) }
