package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
)

// Observation implements kit.Observer.
func (s *state) Observation() engine.Observation { return (*capture.State)(s) }
