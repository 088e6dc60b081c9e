package web

import (
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/time/rate"

	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/scripting"
)

const (
	// mostFormBytes leaves room for the rest of a form round the largest script.
	mostFormBytes   = scripting.MaxSourceBytes + 64<<10
	mostUploadBytes = mostFormBytes + training.MaxFileBytes
	longestUpload   = 10 * time.Minute // for a form that is larger than mostFormBytes

	retrySeconds   = "2"
	rememberedKeys = 10_000
)

// limits are wide, because a whole lab may share one address.
type limits struct {
	requests, codes, tokens buckets // by address; the last two count wrong ones
	uploads                 buckets // by team
}

func newLimits() limits {
	return limits{
		requests: newBuckets(5000, 2*time.Millisecond),
		codes:    newBuckets(100, 2*time.Second),
		tokens:   newBuckets(100, 2*time.Second),
		uploads:  newBuckets(30, 10*time.Second),
	}
}

// buckets allow each key a burst, and then one more at intervals.
type buckets struct {
	burst    int
	interval time.Duration
	byKey    *lru.Cache[string, *rate.Limiter]
}

func newBuckets(burst int, interval time.Duration) buckets {
	byKey, _ := lru.New[string, *rate.Limiter](rememberedKeys) // fails only for a size below 1
	return buckets{burst, interval, byKey}
}

func (b buckets) of(key string) *rate.Limiter {
	if known, found := b.byKey.Get(key); found {
		return known
	}
	fresh := rate.NewLimiter(rate.Every(b.interval), b.burst)
	if known, found, _ := b.byKey.PeekOrAdd(key, fresh); found {
		return known
	}
	return fresh
}

func (b buckets) allow(key string, now time.Time) bool { return b.of(key).AllowN(now, 1) }
