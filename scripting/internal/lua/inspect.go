package lua

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	inspectDepth = 6
	inspectItems = 200 // of one table
)

// toString is tostring. Objects are numbered in the order in which they are first shown, since addresses vary.
func (c call) toString(value glua.LValue) string {
	if method := c.vm.metamethod(value, textEvent); !isNil(method) {
		text, ok := c.asText(c.vm.invoke(method, value))
		if !ok {
			c.fail("'__tostring' must return a string")
		}
		return text
	}
	if text, ok := c.asText(value); ok {
		return text
	}
	if value.Type() == glua.LTNil || value.Type() == glua.LTBool {
		return value.String()
	}
	c.charge(vmkit.ShowPrice)
	if c.vm.serials[value] == 0 {
		c.vm.serials[value] = len(c.vm.serials) + 1
	}
	return fmt.Sprintf("%s: 0x%08x", value.Type(), c.vm.serials[value])
}

func (c call) objectText(object scripting.Object) string {
	class := object.Class()
	c.charge(vmkit.ShowPrice)
	if class.Text != nil {
		host := c.beginHostCall(&scripting.Func{Name: "tostring"}, object)
		text := class.Text(&host.public)
		c.vm.hostDepth--
		return text
	}
	fields := make([]string, len(class.Fields))
	for i, field := range class.Fields {
		fields[i] = field.Name + " = " + c.inspect(c.convert(field.Get(object), true))
	}
	return class.Name + " {" + strings.Join(fields, ", ") + "}"
}

// inspect shows a value as it would be written.
func (c call) inspect(value glua.LValue) string {
	shown := inspector{c: c}
	shown.value(value)
	return shown.text.String()
}

type inspector struct {
	c      call
	text   strings.Builder
	within []*table
}

// isPlainName reports whether a key can be written without brackets.
func isPlainName(key string) bool {
	for i := range len(key) {
		if !isLetter(key[i]) && key[i] != '_' && (i == 0 || !isDigit(key[i])) || i == 64 {
			return false
		}
	}
	return key != ""
}

func (in *inspector) value(value glua.LValue) {
	in.c.charge(vmkit.ShowPrice)
	t, isTable := asTable(value)
	switch text, isText := value.(glua.LString); {
	case isText:
		in.c.chargeBytes(8 * len(text))
		in.text.WriteString(strconv.Quote(string(text)))
	case !isTable || !isNil(in.c.vm.metamethod(value, textEvent)):
		shown := in.c.toString(value)
		in.c.chargeBytes(len(shown))
		in.text.WriteString(shown)
	case slices.Contains(in.within, t):
		in.text.WriteString("<cycle>")
	case len(in.within) == inspectDepth:
		in.text.WriteString("{...}")
	default:
		in.within = append(in.within, t)
		in.table(t)
		in.within = in.within[:len(in.within)-1]
	}
}

func (in *inspector) table(t *table) {
	in.text.WriteByte('{')
	shown, items := 0, 0
	for key, value := range t.entries() {
		if shown++; shown > 1 {
			in.text.WriteString(", ")
		}
		if shown > inspectItems {
			in.text.WriteString("...")
			break
		}
		if name, isText := key.(glua.LString); key == integer(items+1) {
			items++
		} else if isText && isPlainName(string(name)) {
			in.text.WriteString(string(name) + " = ")
		} else {
			in.text.WriteByte('[')
			in.value(key)
			in.text.WriteString("] = ")
		}
		in.value(value)
	}
	in.text.WriteByte('}')
}
