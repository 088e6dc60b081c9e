package stdlib

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var plainAgent = kit.AgentClass("any", nil)

// plainGame serves a ruleset that has no API of its own.
var plainGame = &kit.Game{
	Library:   scripting.Library{Classes: []*scripting.Class{plainAgent}},
	Me:        plainAgent,
	StateType: "any", ActionType: "string|string[]",
	State: func(_ *kit.Agent, observation engine.Observation) scripting.Value {
		data, err := json.Marshal(observation)
		if err != nil {
			panic(fmt.Errorf("an observation must be plain data: %w", err))
		}
		state, _ := fromJSON(string(data)) // what Marshal wrote, Unmarshal reads
		return state
	},
	Action: kit.JoinWords,
}

func fromJSON(text string) (scripting.Value, error) {
	var data any
	err := json.Unmarshal([]byte(text), &data)
	return fromData(data), err
}

// fromData sorts an object's keys, and turns one that holds just the numbers x and y into a position.
func fromData(data any) scripting.Value {
	switch data := data.(type) {
	case bool:
		return scripting.Bool(data)
	case float64:
		return scripting.Number(data)
	case string:
		return scripting.String(data)
	case []any:
		return kit.ListOf(data, fromData)
	case map[string]any:
		x, hasX := data["x"].(float64)
		y, hasY := data["y"].(float64)
		if hasX && hasY && len(data) == 2 {
			return scripting.Point(x, y)
		}
		entries := make([]scripting.Entry, 0, len(data))
		for _, name := range slices.Sorted(maps.Keys(data)) {
			entries = append(entries, scripting.Entry{Name: name, Value: fromData(data[name])})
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
			if fields[entry.Name], err = toData(entry.Value); err != nil {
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
			entries[i].Name = key.String()
		}
	}
	return scripting.Record(entries)
}
