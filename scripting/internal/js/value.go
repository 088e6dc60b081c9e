package js

import (
	"math"
	"reflect"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// A builtin is a function written in Go. A nil result is undefined.
type builtin struct {
	name string
	body func(call) goja.Value
}

// A call is one running builtin.
type call struct {
	*vm
	goja.FunctionCall
}

// function leaves the name as goja makes it, so it is for functions that the script never holds.
func (v *vm) function(b builtin) *goja.Object {
	return v.rt.ToValue(func(f goja.FunctionCall) goja.Value {
		if result := b.body(call{v, f}); result != nil {
			return result
		}
		return goja.Undefined()
	}).(*goja.Object)
}

func (v *vm) namedFunction(b builtin) *goja.Object {
	function := v.function(b)
	check(function.DefineDataProperty("name", v.rt.ToValue(b.name), goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE))
	return function
}

// define sets a field as built-ins are set: a script may replace it, and for...in passes it over.
func define(holder *goja.Object, name string, value goja.Value) {
	check(holder.DefineDataProperty(name, value, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

// put sets an ordinary field, without running any setter.
func put(holder *goja.Object, name string, value goja.Value) {
	check(holder.DefineDataProperty(name, value, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_TRUE))
}

// defineInstanceTest says what instanceof means for a constructor, and for those that extend it.
func defineInstanceTest(constructor, test *goja.Object) {
	check(constructor.DefineDataPropertySymbol(goja.SymHasInstance, test, goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

func (v *vm) defineAll(holder *goja.Object, builtins ...builtin) *goja.Object {
	for _, b := range builtins {
		define(holder, b.name, v.namedFunction(b))
	}
	return holder
}

// lookUp follows a path such as "Array.prototype" from the global object, which "" names.
func (v *vm) lookUp(path string) *goja.Object {
	object := v.rt.GlobalObject()
	for name := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		object = field(object, name).ToObject(v.rt)
	}
	return object
}

func field(object *goja.Object, name string) goja.Value { return orUndefined(object.Get(name)) }

func orUndefined(value goja.Value) goja.Value {
	if value == nil {
		return goja.Undefined()
	}
	return value
}

func (v *vm) number(n float64) goja.Value {
	if n >= 1 && n < 256 && float64(int(n)) == n {
		return v.rt.ToValue(int(n)) // this much allocates nothing
	}
	return v.rt.ToValue(n)
}

func (v *vm) invoke(function, this goja.Value, args ...goja.Value) goja.Value {
	callable, ok := goja.AssertFunction(function)
	if !ok {
		v.throw("TypeError", v.inspect(orUndefined(function))+" is not a function")
	}
	return must(callable(this, args...))
}

func isFunction(value goja.Value) bool {
	_, ok := goja.AssertFunction(value)
	return ok
}

func isArray(value goja.Value) bool {
	object, ok := value.(*goja.Object)
	return ok && object.ClassName() == "Array"
}

// goja tells these kinds apart only by the Go type that it would export them as.
var (
	mapType     = reflect.TypeFor[[][2]any]()
	listType    = reflect.TypeFor[[]any]()
	promiseType = reflect.TypeFor[*goja.Promise]()
	proxyType   = reflect.TypeFor[goja.Proxy]()
)

func isMap(object *goja.Object) bool { return object.ExportType() == mapType }

func isSet(object *goja.Object) bool { return object.ExportType() == listType && !isArray(object) }

func isTypedArray(object *goja.Object) bool {
	kind := object.ExportType()
	return kind != nil && kind.Kind() == reflect.Slice && kind != listType && kind != mapType
}

func asPromise(value goja.Value) *goja.Promise {
	if object, ok := value.(*goja.Object); ok && object.ExportType() == promiseType {
		return object.Export().(*goja.Promise)
	}
	return nil
}

// sizeOf is a count that a script has given: 0 unless it is positive.
func sizeOf(value goja.Value) float64 {
	if value == nil || goja.IsBigInt(value) {
		return 0
	}
	if n := value.ToFloat(); n > 0 {
		return math.Min(math.Floor(n), 1<<53)
	}
	return 0
}

// lengthOf is the length of a string or of something like an array, and otherwise 0.
func lengthOf(value goja.Value) float64 {
	switch value := value.(type) {
	case goja.String:
		return float64(value.Length())
	case *goja.Object:
		return sizeOf(value.Get("length"))
	}
	return 0
}

// textLength is 0 for anything but a string.
func textLength(value goja.Value) int {
	if text, ok := value.(goja.String); ok {
		return text.Length()
	}
	return 0
}

// eachEntry visits a Map's keys and values, or a Set's values as both, and pays for each.
func (v *vm) eachEntry(collection *goja.Object, visit func(key, value goja.Value)) {
	forEach := v.forEachOfSet
	if isMap(collection) {
		forEach = v.forEachOfMap
	}
	must(forEach(collection, v.function(builtin{"", func(c call) goja.Value {
		c.charge(price.Element)
		visit(c.Argument(1), c.Argument(0))
		return nil
	}})))
}

// items pays for all that an iterable gives, and returns one that gives the same. What is not iterable is returned as
// it is.
func (v *vm) items(iterable goja.Value) goja.Value {
	object, ok := iterable.(*goja.Object)
	if !ok {
		v.charge(int64(textLength(iterable)) * price.Element)
		return iterable
	}
	iterator := object.GetSymbol(goja.SymIterator)
	if iterator == v.arrayValues {
		v.charge(price.Of(lengthOf(object)) * price.Element)
	}
	if iterator == v.arrayValues || !isFunction(iterator) {
		return iterable
	}
	var items []any
	v.rt.ForOf(object, func(item goja.Value) bool {
		v.charge(price.CountedTurn)
		items = append(items, item)
		return true
	})
	return v.rt.NewArray(items...)
}

// fieldPrice is for each field that is listed or copied.
const fieldPrice = 2

// chargeFields pays for going over the fields of a value. Counting them takes no more than making them did.
func (v *vm) chargeFields(value goja.Value) {
	switch object, ok := value.(*goja.Object); {
	case !ok || isArray(object) || isTypedArray(object) || object.ClassName() == "String":
		v.charge(price.Of(lengthOf(value) * fieldPrice))
	case object.ExportType() != proxyType: // whose traps must not run twice
		v.charge(int64(len(object.GetOwnPropertyNames())) * fieldPrice)
	}
}
