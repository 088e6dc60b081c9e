package js

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	inspectLevels = 2 // below the value itself
	deepestLevel  = 100
	inspectItems  = 100
	inspectText   = 10_000
)

// An inspector shows values as Node's util.inspect does.
type inspector struct {
	*vm
	maxLevel  int
	within    []*goja.Object
	circular  []*goja.Object // numbered from 1
	indent    int
	lastLevel int // of the object that was opened last
}

func (v *vm) inspect(value goja.Value) string {
	return (&inspector{vm: v, maxLevel: inspectLevels}).value(value, 0)
}

func (in *inspector) value(value goja.Value, level int) string {
	in.charge(vmkit.ShowPrice / 4)
	switch typed := orUndefined(value).(type) {
	case *goja.Object:
		return in.object(typed, level)
	case goja.String:
		in.charge(price.Bytes(4 * typed.Length()))
		if typed.Length() > inspectText {
			return fmt.Sprintf("%s... %d more characters", quote(typed.Substring(0, inspectText).String()), typed.Length()-inspectText)
		}
		return quote(typed.String())
	case *goja.Symbol:
		return "Symbol(" + typed.String() + ")"
	default:
		if n, ok := asBigInt(typed); ok {
			in.chargeBigInt(float64(n.BitLen()))
			return n.String() + "n"
		}
		if goja.IsNumber(typed) && typed.ToFloat() == 0 && math.Signbit(typed.ToFloat()) {
			return "-0"
		}
		return typed.String()
	}
}

// quote picks a quotation mark that the text lacks.
func quote(text string) string {
	mark := '\''
	if i := strings.IndexFunc("'\"`", func(r rune) bool { return !strings.ContainsRune(text, r) }); i >= 0 {
		mark = rune("'\"`"[i])
	}
	var quoted strings.Builder
	quoted.WriteRune(mark)
	for _, r := range text {
		if i := strings.IndexRune("\b\t\n\f\r", r); i >= 0 {
			quoted.WriteString(`\` + "btnfr"[i:i+1])
		} else if r == mark || r == '\\' {
			quoted.WriteString(`\` + string(r))
		} else if r < ' ' || r >= 0x7f && r < 0xa0 {
			fmt.Fprintf(&quoted, `\x%02X`, r)
		} else {
			quoted.WriteRune(r)
		}
	}
	return quoted.String() + string(mark)
}

func (in *inspector) object(object *goja.Object, level int) string {
	in.charge(vmkit.ShowPrice)
	if object.ExportType() == proxyType {
		if object = object.Export().(goja.Proxy).Target(); object == nil {
			return "<Revoked Proxy>"
		}
	}
	host := in.fromObject(object)
	if host.Kind() == scripting.PointKind {
		return host.String()
	}
	if self, ok := host.Ref().(scripting.Object); ok && self.Class().Text != nil {
		return self.Class().Text(in.beginHostCall(&scripting.Func{Name: "toString"}, self))
	}
	if slices.Contains(in.within, object) {
		if !slices.Contains(in.circular, object) {
			in.circular = append(in.circular, object)
		}
		return fmt.Sprintf("[Circular *%d]", slices.Index(in.circular, object)+1)
	}
	name, simple := in.className(object, host), in.simple(object)
	if level > in.maxLevel && simple == "" && !isEmpty(object) {
		return "[" + strings.Trim(name, "[]") + "]"
	}
	in.within, in.lastLevel = append(in.within, object), level
	shown := in.contents(object, name, level)
	in.within = in.within[:len(in.within)-1]
	if simple != "" {
		if shown.prefix = simple + " "; len(shown.entries) == 0 {
			return simple
		}
	}
	if i := slices.Index(in.circular, object); i >= 0 {
		shown.prefix = fmt.Sprintf("<ref *%d> %s", i+1, shown.prefix)
	}
	text := shown.layOut(in.indent, in.lastLevel-level < 3)
	in.charge(price.Bytes(len(text)))
	return text
}

func isEmpty(object *goja.Object) bool {
	if isMap(object) || isSet(object) {
		return sizeOf(object.Get("size")) == 0
	}
	if isArray(object) || isTypedArray(object) {
		return lengthOf(object) == 0
	}
	return len(object.Keys()) == 0
}

const nullPrototype = "[Object: null prototype]"

func (in *inspector) className(object *goja.Object, host scripting.Value) string {
	if self, ok := host.Ref().(scripting.Object); ok {
		return self.Class().Name
	}
	if object.Prototype() == nil {
		return nullPrototype
	}
	if tag := object.GetSymbol(goja.SymToStringTag); goja.IsString(tag) && isFunction(object.Get("next")) {
		return "Object [" + tag.String() + "]" // an iterator, whose items cannot be shown without using them up
	}
	if constructor, ok := object.Prototype().Get("constructor").(*goja.Object); ok && textLength(constructor.Get("name")) > 0 {
		return constructor.Get("name").String()
	}
	return "Object"
}

// simple is the text of an object that has no braces unless it has fields, or "".
func (in *inspector) simple(object *goja.Object) string {
	switch class := object.ClassName(); {
	case isFunction(object):
		name := field(object, "name").String()
		if !strings.HasPrefix(object.String(), "class") {
			if name == "" {
				return "[" + in.className(object, scripting.Value{}) + " (anonymous)]"
			}
			return "[" + in.className(object, scripting.Value{}) + ": " + name + "]"
		}
		if parent := object.Prototype(); parent != nil && textLength(parent.Get("name")) > 0 {
			name += " extends " + parent.Get("name").String()
		}
		return "[class " + cmp.Or(name, "(anonymous)") + "]"
	case class == "Error" && len(in.within) > 0:
		return "[" + object.String() + "]"
	case class == "Error" || class == "RegExp":
		return object.String()
	case class == "Date":
		if text := in.invoke(object.Get("toJSON"), object); goja.IsString(text) {
			return text.String()
		}
		return "Invalid Date"
	case class == "Number" || class == "Boolean":
		return "[" + class + ": " + object.String() + "]"
	}
	return ""
}

func (in *inspector) contents(object *goja.Object, name string, level int) (shown container) {
	in.indent += 2
	defer func() { in.indent -= 2 }()
	shown = container{prefix: name + " ", braces: "{}"}
	var keys []string
	switch promise := asPromise(object); {
	case isArray(object) || isTypedArray(object):
		shown = in.list(object, level)
		if name != "Array" {
			shown.prefix = fmt.Sprintf("%s(%d) ", name, int64(lengthOf(object)))
		}
		if isArray(object) && lengthOf(object) <= inspectItems {
			keys = slices.DeleteFunc(in.keys(object), func(key string) bool { return key != "" && strings.Trim(key, "0123456789") == "" })
		}
	case isMap(object) || isSet(object):
		count := 0
		in.eachEntry(object, func(key, value goja.Value) {
			if count++; count <= inspectItems && isMap(object) {
				shown.entries = append(shown.entries, in.value(key, level+1)+" => "+in.value(value, level+1))
			} else if count <= inspectItems {
				shown.entries = append(shown.entries, in.value(value, level+1))
			}
		})
		shown.prefix = fmt.Sprintf("%s(%d) ", name, count)
		shown.addMore(int64(count - inspectItems))
	case promise != nil && promise.State() == goja.PromiseStatePending:
		shown.entries = []string{"<pending>"}
	case promise != nil && promise.State() == goja.PromiseStateRejected:
		shown.entries = []string{"<rejected> " + in.value(promise.Result(), level+1)}
	case promise != nil:
		shown.entries = []string{in.value(promise.Result(), level+1)}
	default:
		if keys = in.keys(object); name == "Object" {
			shown.prefix = ""
		}
	}
	for _, key := range keys {
		shown.entries = append(shown.entries, in.field(object, key, level))
	}
	return shown
}

func (in *inspector) list(list *goja.Object, level int) container {
	shown := container{braces: "[]", numbers: true}
	length, i := int64(lengthOf(list)), int64(0)
	for i < length && len(shown.entries) < inspectItems {
		item, start := list.GetIdx(i), i
		shown.numbers = shown.numbers && item != nil && (goja.IsNumber(item) || goja.IsBigInt(item))
		if i++; item != nil {
			shown.entries = append(shown.entries, in.value(item, level+1))
			continue
		}
		for ; i < length && list.GetIdx(i) == nil; i++ {
			in.charge(price.Element)
		}
		shown.entries = append(shown.entries, "<"+count(i-start, "empty item")+">")
	}
	shown.addMore(length - i)
	return shown
}

var plainName = vmkit.Pattern(`^[a-zA-Z_][a-zA-Z_0-9]*$`)

func (in *inspector) field(object *goja.Object, key string, level int) string {
	in.charge(vmkit.ShowPrice/2 + price.Bytes(4*len(key)))
	text := "undefined"
	if found, ok := must(in.describeField(goja.Undefined(), object, in.rt.ToValue(key))).(*goja.Object); ok {
		switch getter, setter := isFunction(found.Get("get")), isFunction(found.Get("set")); {
		case getter && setter:
			text = "[Getter/Setter]"
		case getter:
			text = "[Getter]"
		case setter:
			text = "[Setter]"
		default:
			text = in.value(found.Get("value"), level+1)
		}
	}
	if !plainName().MatchString(key) {
		key = quote(key)
	}
	return key + ": " + text
}
