//go:build !linux && !darwin && !windows

package database

// onNetwork cannot tell on this system, and gives the answer that is safe either way.
func onNetwork(string) bool { return true }
