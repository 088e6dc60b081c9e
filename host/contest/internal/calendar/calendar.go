// Package calendar reads schedules and deadlines in a time zone whose clocks may change.
package calendar

import (
	"fmt"
	"strings"
	"time"

	"github.com/pachost/pachost/host/words"
)

// reading is what a clock shows at an instant, held as a time in UTC.
func reading(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// instantOf is when a zone's clocks first reach a reading. For one that they show twice, that is the first time; for one that they
// skip, the moment of the change.
func instantOf(shown time.Time, zone *time.Location) time.Time {
	for t := shown.Add(-24 * time.Hour).In(zone); ; { // earlier than in any zone
		missing := shown.Sub(reading(t))
		if missing <= 0 {
			return t
		}
		_, change := t.ZoneBounds()
		if t = t.Add(missing); !change.IsZero() && !t.Before(change) {
			t = change
		}
	}
}

// ParseTime reads a date and a time, such as "2027-03-01 23:59", with or without seconds. It is in the zone given, unless it ends
// in an offset of its own.
func ParseTime(text string, zone *time.Location) (time.Time, error) {
	plain := strings.Replace(strings.Join(strings.Fields(text), " "), "T", " ", 1)
	for _, layout := range []string{"2006-1-2 15:04", "2006-1-2 15:04:05"} {
		if shown, err := time.Parse(layout, plain); err == nil && shown.Year() >= 1971 {
			return instantOf(shown, zone), nil
		}
		if instant, err := time.Parse(layout+"Z07:00", plain); err == nil && instant.Year() >= 1971 {
			return instant.In(zone), nil
		}
	}
	return time.Time{}, fmt.Errorf("must be a date and a time such as 2027-03-01 23:59, not %.60q", text)
}

// Span writes a duration in its two largest units, rounded down, such as "2 days 3 hours".
func Span(d time.Duration) string {
	units := []struct {
		name string
		size time.Duration
	}{{"day", 24 * time.Hour}, {"hour", time.Hour}, {"minute", time.Minute}, {"second", time.Second}}
	for i, unit := range units[:len(units)-1] {
		if d < unit.size {
			continue
		}
		text, next := words.Count(int64(d/unit.size), unit.name), units[i+1]
		if rest := d % unit.size / next.size; rest > 0 {
			text += " " + words.Count(int64(rest), next.name)
		}
		return text
	}
	return words.Count(int64(d/time.Second), "second")
}
