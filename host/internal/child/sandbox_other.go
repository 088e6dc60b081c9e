//go:build !linux && !windows

package child

func prepare() {}

func restrict() []string { return nil }
