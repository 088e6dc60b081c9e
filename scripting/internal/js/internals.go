package js

import (
	"reflect"
	"sync"
	"unsafe"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// This file alone knows how goja stores an array and a dynamic object.
//
// goja's API has no quick way to an array's items, and its own shift, unshift and splice move them one by one, a hundred
// times more slowly than Lua's lists do. So the fields are found by their names and types when the first file is compiled. If a
// later goja lacks one, no object is recognised, and scripts go on through goja's API at its higher prices.

// An array is the part of goja's array that holds the items.
type array struct {
	values    []goja.Value // a hole is nil
	length    uint32
	count     int // of the items that are there; goja's own pop and shift leave it too high
	described int // how many items are accessors or read-only, and so are not stored as themselves
}

// A dynamicObject is goja's own.
type dynamicObject struct {
	val, prototype *goja.Object
	d              goja.DynamicObject
}

// An interfaceValue is Go's form of a value of an interface type.
type interfaceValue struct{ kind, data unsafe.Pointer }

var layout struct {
	sync.Once
	arrayKind, dynamicKind                       unsafe.Pointer
	array, prototype, extensible, lengthWritable uintptr
}

func findLayout() {
	rt := goja.New()
	findCodeLayout(rt)
	self, _ := reflect.TypeFor[goja.Object]().FieldByName("self")
	if self.Type == nil || self.Type.Kind() != reflect.Interface || self.Offset != 0 {
		return
	}
	found := true
	// offset follows a path of fields from an object's implementation.
	offset := func(object *goja.Object, want reflect.Type, path ...string) (total uintptr) {
		kind := reflect.ValueOf(object).Elem().Field(0).Elem().Type().Elem()
		for _, name := range path {
			field, ok := kind.FieldByName(name)
			if !ok || len(field.Index) > 1 {
				found = false
				return 0
			}
			total, kind = total+field.Offset, field.Type
		}
		found = found && kind == want
		return total
	}
	list, dynamic, flag := rt.NewArray(), rt.NewDynamicObject(noMembers{}), reflect.TypeFor[bool]()
	layout.array = offset(list, reflect.TypeFor[[]goja.Value](), "values")
	layout.prototype = offset(list, reflect.TypeFor[*goja.Object](), "baseObject", "prototype")
	layout.extensible = offset(list, flag, "baseObject", "extensible")
	layout.lengthWritable = offset(list, flag, "lengthProp", "writable")
	ours, theirs := reflect.TypeFor[dynamicObject](), reflect.ValueOf(dynamic).Elem().Field(0).Elem().Type().Elem()
	found = found && ours.Size() == theirs.Size() && vmkit.StartsLike(ours, theirs)
	var mirror array
	mirrored := offset(list, reflect.TypeFor[uint32](), "length") == layout.array+unsafe.Offsetof(mirror.length) &&
		offset(list, reflect.TypeFor[int](), "objCount") == layout.array+unsafe.Offsetof(mirror.count) &&
		offset(list, reflect.TypeFor[int](), "propValueCount") == layout.array+unsafe.Offsetof(mirror.described)
	if found && mirrored {
		layout.arrayKind, layout.dynamicKind = selfOf(list).kind, selfOf(dynamic).kind
	}
}

func selfOf(object *goja.Object) *interfaceValue { return (*interfaceValue)(unsafe.Pointer(object)) }

// storageOf gives the storage of an array whose items are all stored as themselves, or else nil. Once any of the script has run,
// it must be asked for again.
func storageOf(value goja.Value) *array {
	if object, ok := value.(*goja.Object); ok && selfOf(object).kind == layout.arrayKind {
		if a := (*array)(unsafe.Add(selfOf(object).data, layout.array)); a.described == 0 {
			return a
		}
	}
	return nil
}

// arrayOf is storageOf for an array that seems to have no holes.
func arrayOf(value goja.Value) *array {
	if a := storageOf(value); a != nil && len(a.values) == int(a.length) && a.count >= len(a.values) {
		return a
	}
	return nil
}

func (a *array) start() unsafe.Pointer { return unsafe.Add(unsafe.Pointer(a), -int(layout.array)) }

func (a *array) prototype() *goja.Object {
	return *(**goja.Object)(unsafe.Add(a.start(), layout.prototype))
}

func (a *array) isResizable() bool {
	return *(*bool)(unsafe.Add(a.start(), layout.extensible)) && *(*bool)(unsafe.Add(a.start(), layout.lengthWritable))
}

// replace gives the array other items, of which none may be a hole that it did not have.
func (a *array) replace(values []goja.Value) {
	a.count += len(values) - len(a.values)
	a.values, a.length = values, uint32(len(values))
}

// dynamicOf gives the Go side of a dynamic object, and nil for any other value.
func dynamicOf(value goja.Value) goja.DynamicObject {
	object, _ := value.(*goja.Object)
	if object == nil {
		return nil
	}
	if selfOf(object).kind == layout.dynamicKind {
		return (*dynamicObject)(selfOf(object).data).d
	}
	if layout.dynamicKind == nil && object.ExportType() != nil && object.ExportType().Implements(reflect.TypeFor[goja.DynamicObject]()) {
		return object.Export().(goja.DynamicObject)
	}
	return nil
}

// newHandle makes in one allocation what goja would in three, by copying a blank one.
func (b *boundClass) newHandle(object scripting.Object) *goja.Object {
	if layout.dynamicKind == nil {
		return b.plainHandle(object)
	}
	made := &struct {
		outer  goja.Object
		inner  dynamicObject
		handle handle
	}{*b.blank, *(*dynamicObject)(selfOf(b.blank).data), handle{b, object}}
	selfOf(&made.outer).data, made.inner.val = unsafe.Pointer(&made.inner), &made.outer
	(*interfaceValue)(unsafe.Pointer(&made.inner.d)).data = unsafe.Pointer(&made.handle)
	return &made.outer
}
