package js

import (
	"math"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

var consoleLibrary = []builtin{
	{"log", consoleLog}, {"info", consoleLog}, {"debug", consoleLog}, {"warn", consoleLog}, {"error", consoleLog},
	{"trace", consoleLog}, {"table", consoleLog}, {"group", consoleLog},
	{"groupEnd", func(call) goja.Value { return nil }},
	{"time", func(call) goja.Value { return nil }},
	{"timeEnd", func(call) goja.Value { return nil }},
	{"dir", func(c call) goja.Value {
		shown := inspector{vm: c.vm, maxLevel: inspectLevels}
		if options, ok := c.Argument(1).(*goja.Object); ok && options.Get("depth") != nil {
			if shown.maxLevel = deepestLevel; !goja.IsNull(options.Get("depth")) {
				shown.maxLevel = int(min(sizeOf(options.Get("depth")), deepestLevel))
			}
		}
		c.printLine(shown.value(c.Argument(0), 0))
		return nil
	}},
	{"assert", func(c call) goja.Value {
		if !c.Argument(0).ToBoolean() {
			c.printLine(strings.TrimSuffix("Assertion failed: "+c.format(c.Arguments[min(1, len(c.Arguments)):]), ": "))
		}
		return nil
	}},
}

func consoleLog(c call) goja.Value {
	c.printLine(c.format(c.Arguments))
	return nil
}

func (v *vm) printLine(text string) {
	v.charge(vmkit.PrintPrice)
	v.Print(text + "\n")
}

// format is Node's util.format.
func (v *vm) format(args []goja.Value) string {
	var words []string
	if len(args) > 1 && goja.IsString(args[0]) {
		var filled string
		filled, args = v.fill(v.plain(args[0]), args[1:])
		words = append(words, filled)
	}
	for _, arg := range args {
		words = append(words, v.plain(arg))
	}
	return strings.Join(words, " ")
}

// plain shows a string as it is, and anything else as inspect does.
func (v *vm) plain(value goja.Value) string {
	if !goja.IsString(value) {
		return v.inspect(value)
	}
	v.charge(price.Element + price.Bytes(textLength(value)))
	return value.String()
}

// fill replaces the placeholders of a template, and returns the arguments that are left.
func (v *vm) fill(template string, args []goja.Value) (string, []goja.Value) {
	var text strings.Builder
	for {
		before, after, found := strings.Cut(template, "%")
		switch text.WriteString(before); {
		case !found:
			return text.String(), args
		case strings.HasPrefix(after, "%"):
			text.WriteByte('%')
			template = after[1:]
		case after == "" || len(args) == 0 || !strings.Contains("sdifjoOc", after[:1]):
			text.WriteByte('%')
			template = after
		default:
			text.WriteString(v.placeholder(after[0], args[0]))
			template, args = after[1:], args[1:]
		}
	}
}

func (v *vm) placeholder(letter byte, arg goja.Value) string {
	switch {
	case letter == 'c':
		return ""
	case letter == 's':
		return v.plain(arg)
	case letter == 'j':
		return v.plain(v.invoke(v.lookUp("JSON").Get("stringify"), goja.Undefined(), arg).ToString())
	case letter == 'o' || letter == 'O' || goja.IsBigInt(arg):
		return v.inspect(arg)
	case letter == 'i':
		return v.inspect(v.number(math.Trunc(arg.ToFloat())))
	}
	return v.inspect(arg.ToNumber())
}
