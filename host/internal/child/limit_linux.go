package child

import (
	"fmt"
	"os"
	"syscall"
)

// limitMemory lets this process map so many bytes more. If that cannot be set, the guard's looks still hold.
func limitMemory(more int64) {
	var skipped, dataPages uint64
	var limit syscall.Rlimit
	sizes, _ := os.ReadFile("/proc/self/statm") // without it, scanning fails
	_, err := fmt.Sscan(string(sizes), &skipped, &skipped, &skipped, &skipped, &skipped, &dataPages)
	if err != nil || syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) != nil {
		return
	}
	limit.Cur = min(limit.Max, dataPages*uint64(os.Getpagesize())+uint64(more))
	_ = syscall.Setrlimit(syscall.RLIMIT_DATA, &limit)
}
