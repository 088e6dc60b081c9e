//go:build !linux && !windows

package child

// limitMemory does nothing, since macOS does not apply a process's limits to mapped memory. The guard's looks hold.
func limitMemory(int64) {}
