package tournament

import "github.com/pachost/pachost/host/internal/fixture"

// PlayedBy gives options whose games go to a runner of the test's.
func PlayedBy(runner fixture.Runner) Options { return Options{runner: runner} }
