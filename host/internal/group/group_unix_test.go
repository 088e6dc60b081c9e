//go:build unix

package group

import "testing"

func TestNothingIsLeftWithoutASupervisor(t *testing.T) {
	hasSupervisor.Store(false)
	defer hasSupervisor.Store(true)
	checkNothingIsLeft(t, "parent")
	checkNothingIsLeft(t, "leaver")
}
