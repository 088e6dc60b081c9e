package scripting

import (
	"math"
	"strconv"
	"strings"
)

// describedBytes is about the most that a message quotes of one value.
const describedBytes = 120

// String describes v briefly, for messages. A point reads "(3, 4)", as it does in scripts.
func (v Value) String() string {
	var text strings.Builder
	v.describe(&text)
	if text.Len() > describedBytes {
		return strings.ToValidUTF8(text.String()[:describedBytes], "") + "..."
	}
	return text.String()
}

func (v Value) describe(text *strings.Builder) {
	switch v.Kind() {
	case NilKind:
		text.WriteString("nothing")
	case BoolKind:
		text.WriteString(strconv.FormatBool(v.Bool()))
	case NumberKind:
		text.WriteString(formatNumber(v.x))
	case StringKind:
		text.WriteString(strconv.Quote(v.Text()[:min(len(v.Text()), describedBytes)]))
	case PointKind:
		text.WriteString("(" + formatNumber(v.x) + ", " + formatNumber(v.y()) + ")")
	case ListKind:
		describeAll(text, "[", "]", v.List(), func(item Value) { item.describe(text) })
	case RecordKind:
		describeAll(text, "{", "}", v.Record(), func(entry Entry) {
			text.WriteString(entry.Name[:min(len(entry.Name), describedBytes)] + ": ")
			entry.Value.describe(text)
		})
	case ObjectKind:
		text.WriteString(withArticle(v.ref.(Object).Class().Name))
	case TableKind:
		text.WriteString("a table or object")
	case FunctionKind:
		text.WriteString("a function")
	case OpaqueKind:
		description, ok := v.ref.(string)
		if !ok {
			description = "a value of another kind"
		}
		text.WriteString(description)
	}
}

func describeAll[T any](text *strings.Builder, open, end string, items []T, describe func(T)) {
	text.WriteString(open)
	for i, item := range items {
		if text.Len() > describedBytes {
			break
		}
		if i > 0 {
			text.WriteString(", ")
		}
		describe(item)
	}
	text.WriteString(end)
}

func formatNumber(n float64) string {
	if n == math.Trunc(n) && math.Abs(n) < 1e15 {
		return strconv.FormatInt(int64(n), 10)
	}
	return strconv.FormatFloat(n, 'g', -1, 64)
}

func withArticle(noun string) string {
	if strings.IndexAny(noun, "AEIOUaeiou") == 0 {
		return "an " + noun
	}
	return "a " + noun
}
