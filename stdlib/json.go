package stdlib

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

func fromJSON(text string, readKey func(string) scripting.Entry) (scripting.Value, error) {
	var data any
	err := json.Unmarshal([]byte(text), &data)
	return fromData(data, readKey), err
}

// fromData sorts an object's keys, and turns one that holds just the numbers x and y into a position.
func fromData(data any, readKey func(string) scripting.Entry) scripting.Value {
	switch data := data.(type) {
	case bool:
		return scripting.Bool(data)
	case float64:
		return scripting.Number(data)
	case string:
		return scripting.String(data)
	case []any:
		return kit.ListOf(data, func(item any) scripting.Value { return fromData(item, readKey) })
	case map[string]any:
		x, hasX := data["x"].(float64)
		y, hasY := data["y"].(float64)
		if hasX && hasY && len(data) == 2 {
			return scripting.Point(x, y)
		}
		entries := make([]scripting.Entry, 0, len(data))
		for _, name := range slices.Sorted(maps.Keys(data)) {
			entry := readKey(name)
			entry.Value = fromData(data[name], readKey)
			entries = append(entries, entry)
		}
		return scripting.Record(entries)
	}
	return scripting.Value{}
}

// ToJSON writes a hook's result in the form that [SeatConfig] reads. A Counter becomes an object.
func ToJSON(result scripting.Value) (json.RawMessage, error) {
	data, err := toData(result)
	if err != nil {
		return nil, err
	}
	return json.Marshal(data)
}

func toData(v scripting.Value) (data any, err error) {
	switch v.Kind() {
	case scripting.NilKind:
		return nil, nil
	case scripting.BoolKind:
		return v.Bool(), nil
	case scripting.StringKind:
		return v.Text(), nil
	case scripting.NumberKind:
		if !math.IsNaN(v.Number()) && !math.IsInf(v.Number(), 0) {
			return v.Number(), nil
		}
	case scripting.PointKind:
		x, y := v.Point()
		return map[string]float64{"x": x, "y": y}, nil
	case scripting.ListKind:
		items := make([]any, len(v.List()))
		for i, item := range v.List() {
			if items[i], err = toData(item); err != nil {
				return nil, err
			}
		}
		return items, nil
	case scripting.RecordKind:
		fields := map[string]any{}
		for _, entry := range v.Record() {
			name, fits := saveKey(entry)
			if !fits {
				return nil, fmt.Errorf("the key %s cannot be saved; use strings, numbers and positions", entry.Name)
			}
			if fields[name], err = toData(entry.Value); err != nil {
				return nil, fmt.Errorf("%s: %w", entry.Name, err)
			}
		}
		return fields, nil
	case scripting.ObjectKind:
		if counter, ok := v.Ref().(*kit.Counter); ok {
			return toData(counterRecord(counter))
		}
	}
	return nil, fmt.Errorf("%s cannot be saved as JSON", v)
}

func counterRecord(counter *kit.Counter) scripting.Value {
	keys, values := counter.Entries()
	entries := make([]scripting.Entry, len(keys))
	for i, key := range keys {
		entries[i] = scripting.Entry{Name: key.Text(), Value: scripting.Number(values[i])}
		if key.Kind() != scripting.StringKind {
			entries[i].Name, entries[i].Key = key.String(), key
		}
	}
	return scripting.Record(entries)
}

func plainKey(name string) scripting.Entry { return scripting.Entry{Name: name} }

// saveKey puts a key that is no string in square brackets, since JSON has only strings. So it does, with quotation marks,
// to a string that would be taken for one of those.
func saveKey(entry scripting.Entry) (name string, fits bool) {
	switch entry.Key.Kind() {
	case scripting.NilKind:
		if savedKey(entry.Name).Name != entry.Name {
			return "[" + strconv.Quote(entry.Name) + "]", true
		}
		return entry.Name, true
	case scripting.NumberKind, scripting.PointKind, scripting.BoolKind:
		return "[" + entry.Key.String() + "]", true
	}
	return "", false
}

// savedKey undoes saveKey.
func savedKey(name string) scripting.Entry {
	if len(name) < 3 || name[0] != '[' || name[len(name)-1] != ']' {
		return plainKey(name)
	}
	inner := name[1 : len(name)-1]
	if text, err := strconv.Unquote(inner); err == nil && inner[0] == '"' {
		return plainKey(text)
	}
	var x, y float64
	_, _ = fmt.Sscanf(strings.Trim(inner, "()"), "%g, %g", &x, &y) // what is neither fails the comparison below
	for _, key := range []scripting.Value{scripting.Number(x), scripting.Point(x, y), scripting.Bool(true), scripting.Bool(false)} {
		if key.String() == inner && !math.IsNaN(x+y) {
			return scripting.Entry{Name: inner, Key: key}
		}
	}
	return plainKey(name)
}
