//go:build unix

package group

import "testing"

func TestNothingIsLeftWithoutAWarden(t *testing.T) {
	hasWarden.Store(false)
	defer hasWarden.Store(true)
	checkNothingIsLeft(t, "parent")
	checkNothingIsLeft(t, "leaver")
}
