package child

import (
	"fmt"
	"os"
	"sync"
	"syscall"
)

// otherMemory is what counts towards the data limit besides what Go maps, or 0 if that cannot be read. It hardly changes,
// and is first asked for while files can still be read.
var otherMemory = sync.OnceValue(func() uint64 {
	var skipped, dataPages uint64
	sizes, _ := os.ReadFile("/proc/self/statm") // without it, scanning fails
	if _, err := fmt.Sscan(string(sizes), &skipped, &skipped, &skipped, &skipped, &skipped, &dataPages); err != nil {
		return 0
	}
	data := dataPages * uint64(os.Getpagesize())
	return 1 + data - min(data, readMemory().mapped)
})

// limitMemory lets this process map so many bytes more. If that cannot be set, the guard's checks still hold.
func limitMemory(more int64) {
	var limit syscall.Rlimit
	if otherMemory() == 0 || syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) != nil {
		return
	}
	limit.Cur = min(limit.Max, otherMemory()+readMemory().mapped+uint64(more))
	_ = syscall.Setrlimit(syscall.RLIMIT_DATA, &limit)
}
