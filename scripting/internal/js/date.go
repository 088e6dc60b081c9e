package js

import (
	"math"
	"time"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const datePrice = 20

// Node's layouts in UTC, for the United States.
var dateLayouts = [][2]string{
	{"toString", "Mon Jan 02 2006 15:04:05 GMT+0000 (Coordinated Universal Time)"},
	{"toDateString", "Mon Jan 02 2006"},
	{"toTimeString", "15:04:05 GMT+0000 (Coordinated Universal Time)"},
	{"toLocaleString", "1/2/2006, 3:04:05 PM"},
	{"toLocaleDateString", "1/2/2006"},
	{"toLocaleTimeString", "3:04:05 PM"},
}

// openDates makes UTC the local time. goja would use the machine's zone.
func (v *vm) openDates() {
	date, prototype := v.lookUp("Date"), v.lookUp("Date.prototype")
	for _, part := range []string{"FullYear", "Month", "Date", "Day", "Hours", "Minutes", "Seconds", "Milliseconds"} {
		for _, verb := range []string{"get", "set"} {
			if inUTC := callable(prototype.Get(verb + "UTC" + part)); inUTC != nil {
				v.defineAll(prototype, builtin{verb + part, func(c call) goja.Value { return inUTC(c.FunctionCall) }})
			}
		}
	}
	check(prototype.Delete("getYear"))
	check(prototype.Delete("setYear"))
	getTime, parse, fromParts := prototype.Get("getTime"), date.Get("parse"), date.Get("UTC")
	v.defineAll(prototype, builtin{"getTimezoneOffset", func(c call) goja.Value {
		if milliseconds := c.invoke(getTime, c.This); goja.IsNaN(milliseconds) {
			return milliseconds
		}
		return c.integer(0)
	}})
	for _, layout := range dateLayouts {
		v.defineAll(prototype, builtin{layout[0], func(c call) goja.Value {
			c.charge(datePrice)
			milliseconds := c.invoke(getTime, c.This).ToFloat()
			if math.IsNaN(milliseconds) {
				return c.rt.ToValue("Invalid Date")
			}
			return c.rt.ToValue(time.UnixMilli(int64(milliseconds)).UTC().Format(layout[1]))
		}})
	}
	parseInUTC := func(text goja.Value) goja.Value {
		text = text.ToString()
		v.charge(datePrice + int64(textLength(text)))
		return v.invoke(parse, date, v.rt.ToValue(withZone(text.String())))
	}
	v.defineAll(date, builtin{"parse", func(c call) goja.Value { return parseInUTC(c.Argument(0)) }})
	v.constructors["Date"] = v.guardConstructor("Date", func(c call) {
		if len(c.Arguments) > 1 {
			c.Arguments[0] = v.invoke(fromParts, date, c.Arguments...)
		} else if object, ok := c.Argument(0).(*goja.Object); ok && object.ClassName() != "Date" {
			c.Arguments[0] = v.toPrimitive(object)
		}
		if goja.IsString(c.Argument(0)) {
			c.Arguments[0] = parseInUTC(c.Arguments[0])
		}
	}, 1, func(goja.Value, []goja.Value) goja.Value { return v.rt.ToValue(v.Now().Format(dateLayouts[0][1])) })
}

// toPrimitive converts an object as + does.
func (v *vm) toPrimitive(object *goja.Object) goja.Value {
	var result goja.Value = object
	if own := orUndefined(object.GetSymbol(goja.SymToPrimitive)); !goja.IsUndefined(own) && !goja.IsNull(own) {
		result = v.invoke(own, object, v.text("default"))
	} else {
		for _, name := range []string{"valueOf", "toString"} {
			if _, isObject := result.(*goja.Object); !isObject {
				break
			} else if method := object.Get(name); isFunction(method) {
				result = v.invoke(method, object)
			}
		}
	}
	if _, isObject := result.(*goja.Object); isObject {
		v.throw("TypeError", "Cannot convert object to primitive value")
	}
	return result
}

var (
	isoDate = vmkit.Pattern(`^[-+]?\d{4,6}(-\d\d){0,2}$`)
	isoTime = vmkit.Pattern(`^[-+]?\d{4,6}(-\d\d){0,2}T[\d:.]+$`)
	hasZone = vmkit.Pattern(`(?i)(z$|\b(UTC?|GMT|[ECMP][SD]T)\b|:\d\d(\.\d+)? ?[-+]\d)`)
)

func withZone(text string) string {
	switch {
	case isoTime().MatchString(text):
		return text + "Z"
	case isoDate().MatchString(text) || hasZone().MatchString(text):
		return text
	}
	return text + " UTC"
}
