// Package rule checks the adjustable numbers of a game.
package rule

import (
	"fmt"

	"github.com/pachost/pachost/engine"
)

// Between refuses a value outside least..most. Combine checks with cmp.Or, which gives the first error.
func Between(name string, value, least, most int) error {
	if value < least || value > most {
		return &engine.RuleError{Rule: name, Problem: fmt.Sprintf("must be from %d to %d, not %d", least, most, value)}
	}
	return nil
}
