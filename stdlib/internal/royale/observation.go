package royale

import "github.com/pachost/pachost/engine"

// Observation implements kit.Observer.
func (s *state) Observation() engine.Observation { return s.View }
