package course

import (
	"encoding/json"
	"time"
)

// A timeColumn reads seconds into a time in the contest's zone. NULL and 0 leave it zero.
type timeColumn struct {
	into *time.Time
	zone *time.Location
}

func (t timeColumn) Scan(value any) error {
	if seconds, _ := value.(int64); seconds != 0 {
		*t.into = time.Unix(seconds, 0).In(t.zone)
	}
	return nil
}

func (c *Contest) time(into *time.Time) timeColumn { return timeColumn{into, c.Zone} }

// A jsonColumn reads JSON into a value. NULL leaves it as it is.
type jsonColumn struct{ into any }

func (j jsonColumn) Scan(value any) error {
	if text, ok := value.(string); ok {
		return json.Unmarshal([]byte(text), j.into)
	}
	return nil
}

func asJSON(plain any) string {
	data, _ := json.Marshal(plain) // only strings, numbers and lists of them are given
	return string(data)
}
