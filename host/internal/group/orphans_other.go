//go:build unix && !linux

package group

// Only Linux hands orphans to a process that asks for them.

func adoptOrphans() {}

func children() []int { return nil }
