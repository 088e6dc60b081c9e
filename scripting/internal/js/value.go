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
	defineFixed(function, "name", v.rt.ToValue(b.name))
	return function
}

// defineFixed sets a field as a function's name and length are set.
func defineFixed(holder *goja.Object, name string, value goja.Value) {
	check(holder.DefineDataProperty(name, value, goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE))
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

// defineAll gives a function that replaces another the length of that one.
func (v *vm) defineAll(holder *goja.Object, builtins ...builtin) *goja.Object {
	for _, b := range builtins {
		function := v.namedFunction(b)
		if replaced, ok := holder.Get(b.name).(*goja.Object); ok {
			defineFixed(function, "length", replaced.Get("length"))
		}
		define(holder, b.name, function)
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

func (v *vm) integer(n int) goja.Value { return v.number(float64(n)) }

func (v *vm) number(n float64) goja.Value {
	if knowsCode() && !math.IsNaN(n) {
		return number(n)
	}
	return v.rt.ToValue(n)
}

// A knownText is a short string in both its forms.
type knownText struct {
	text  string
	value goja.Value
}

// slotOf hashes a name that is not empty, for a small table in which one may take another's place.
func slotOf(name string) uint {
	return uint(len(name))*31 + uint(name[0])*7 + uint(name[len(name)/2])*3 + uint(name[len(name)-1])
}

// text remembers recent short strings, since a game hands over the same few again and again.
func (v *vm) text(text string) goja.Value {
	const longest = 16
	if text == "" || len(text) > longest {
		return v.rt.ToValue(text)
	}
	known := &v.texts[slotOf(text)%uint(len(v.texts))]
	if known.text != text {
		*known = knownText{text, v.rt.ToValue(text)}
	}
	return known.value
}

// A nativeFunction calls a function without goja's guard round it, so it is only for use while the script runs.
type nativeFunction = func(goja.FunctionCall) goja.Value

// callable is nil for anything but a function.
func callable(value goja.Value) nativeFunction {
	if object, ok := value.(*goja.Object); ok && object.ExportType() == functionType {
		return object.Export().(nativeFunction)
	}
	if guarded, ok := goja.AssertFunction(value); ok {
		return func(c goja.FunctionCall) goja.Value { return must(guarded(c.This, c.Arguments...)) }
	}
	return nil
}

func (v *vm) invoke(function, this goja.Value, args ...goja.Value) goja.Value {
	guarded, ok := goja.AssertFunction(function)
	if !ok {
		v.throw("TypeError", v.inspect(orUndefined(function))+" is not a function")
	}
	return must(guarded(this, args...))
}

func isFunction(value goja.Value) bool {
	_, ok := goja.AssertFunction(value)
	return ok
}

func isArray(value goja.Value) bool {
	object, ok := value.(*goja.Object)
	return ok && object != nil && object.ClassName() == "Array"
}

// goja tells these kinds apart only by the Go type that it would export them as.
var (
	mapType      = reflect.TypeFor[[][2]any]()
	listType     = reflect.TypeFor[[]any]()
	integerType  = reflect.TypeFor[int64]()
	recordType   = reflect.TypeFor[map[string]any]()
	classType    = reflect.TypeFor[func(goja.ConstructorCall) *goja.Object]()
	functionType = reflect.TypeFor[nativeFunction]()
	promiseType  = reflect.TypeFor[*goja.Promise]()
	proxyType    = reflect.TypeFor[goja.Proxy]()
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
		if a := arrayOf(value); a != nil {
			return float64(a.length)
		}
		if isTypedArray(value) { // whose length field a script may have hidden
			return float64(reflect.ValueOf(value.Export()).Len())
		}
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

func (v *vm) sizeOfCollection(collection *goja.Object) float64 {
	if isMap(collection) {
		return v.mapSize(goja.FunctionCall{This: collection}).ToFloat()
	}
	return v.setSize(goja.FunctionCall{This: collection}).ToFloat()
}

// fieldPrice is for each field that is listed or copied.
const fieldPrice = 2

// chargeFields pays for going over the fields of a value so many times. Counting them takes no more than making them did.
func (v *vm) chargeFields(value goja.Value, times int) {
	switch object, ok := value.(*goja.Object); {
	case !ok || isArray(object) || isTypedArray(object) || object.ClassName() == "String":
		v.charge(price.Of(lengthOf(value) * fieldPrice * float64(times)))
	case object.ExportType() != proxyType: // whose traps must not run twice
		v.charge(int64(len(object.GetOwnPropertyNames())*times) * fieldPrice)
	}
}
