package js

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

var boolType = reflect.TypeFor[bool]()

// An openObject is the script's own object for one of an open class.
type openObject struct {
	object  *goja.Object
	growing []growingList
}

type growingList struct {
	vmkit.Growth
	list *goja.Object
}

// fromJS copies nothing but strings.
func (v *vm) fromJS(value goja.Value) scripting.Value {
	switch typed := value.(type) {
	case nil:
		return scripting.Value{}
	case *goja.Object:
		return v.fromObject(typed)
	}
	if goja.IsNumber(value) {
		return scripting.Number(value.ToFloat())
	}
	if text, ok := value.(goja.String); ok {
		if text.Length() >= price.BytesPerInstruction {
			v.charge(price.Bytes(text.Length()))
		}
		return scripting.String(text.String())
	}
	switch {
	case goja.IsUndefined(value) || goja.IsNull(value):
		return scripting.Value{}
	case value.ExportType() == boolType:
		return scripting.Bool(value.ToBoolean())
	}
	return scripting.Native(scripting.OpaqueKind, value)
}

func (v *vm) fromObject(object *goja.Object) scripting.Value {
	switch inner := dynamicOf(object).(type) {
	case handle:
		return scripting.Handle(inner.object)
	case *point:
		return inner.same
	}
	if object == v.lastOpen {
		return scripting.Handle(v.lastOwner)
	}
	if object.ExportType() == functionType {
		clear(v.pooled) // the library may keep it, and it may be one of these
		return scripting.Native(scripting.FunctionKind, object)
	}
	if owner := v.owners[object]; owner != nil {
		v.lastOpen, v.lastOwner = object, owner
		return scripting.Handle(owner)
	}
	return scripting.Native(scripting.TableKind, object)
}

// convert is not priced for what the host hands to a hook.
func (v *vm) convert(value scripting.Value, priced bool) goja.Value {
	switch value.Kind() {
	case scripting.BoolKind:
		return boolean(value.Bool())
	case scripting.NumberKind:
		return v.number(value.Number())
	case scripting.StringKind:
		return v.text(value.Text())
	case scripting.PointKind:
		x, y := value.Point()
		return v.points.Intern(x, y, v.newPoint)
	case scripting.ObjectKind:
		object := value.Ref().(scripting.Object)
		class := v.class(object.Class())
		if class.Open {
			return v.openObject(class, object)
		}
		return class.newHandle(object)
	case scripting.ListKind, scripting.RecordKind:
		if priced {
			v.charge(price.Allocation + int64(len(value.List())+len(value.Record()))*price.Element)
		}
		return v.newContainer(value, priced)
	}
	if native, ok := value.Ref().(goja.Value); ok {
		return native
	}
	return goja.Null()
}

func (v *vm) newContainer(value scripting.Value, priced bool) *goja.Object {
	if value.Kind() == scripting.RecordKind {
		object := v.rt.NewObject()
		for _, entry := range value.Record() {
			put(object, entry.Name, v.convert(entry.Value, priced))
		}
		return object
	}
	list, items := v.newArray(len(value.List()))
	for _, item := range value.List() {
		items = append(items, v.convert(item, priced))
	}
	return fill(list, items)
}

func (v *vm) openObject(class *boundClass, object scripting.Object) *goja.Object {
	open := v.open[object]
	if open == nil {
		prototype := v.rt.NewObject()
		for _, method := range v.Library.MethodsOf(class.Class) {
			define(prototype, method.Name, class.method(method.Name))
		}
		open = &openObject{object: v.rt.CreateObject(prototype)}
		v.open[object], v.owners[open.object] = open, object
		for i, field := range class.Fields {
			if field.Growing {
				open.growing = append(open.growing, growingList{Growth: vmkit.Growth{Field: &class.Fields[i]}})
			} else {
				put(open.object, field.Name, v.convert(field.Get(object), false))
			}
		}
	}
	// Where the script has frozen the object or the list, it goes without the new items.
	for i := range open.growing {
		grown := &open.growing[i]
		items, afresh := grown.NewItems(object)
		if afresh {
			grown.list = v.rt.NewArray()
			_ = open.object.Set(grown.Field.Name, grown.list)
		}
		for _, item := range items {
			_ = grown.list.Set(strconv.Itoa(int(lengthOf(grown.list))), v.convert(item, false))
		}
	}
	return open.object
}

// copyOut makes plain data of a hook's result.
func (v *vm) copyOut(value goja.Value, within []*goja.Object) scripting.Value {
	converted := v.fromJS(value)
	object, _ := value.(*goja.Object)
	switch {
	case converted.Kind() == scripting.FunctionKind || converted.Kind() == scripting.OpaqueKind:
		return scripting.Native(scripting.OpaqueKind, v.inspect(value))
	case converted.Kind() != scripting.TableKind:
		return converted
	case len(within) == vmkit.CopyDepth || slices.Contains(within, object):
		return scripting.Native(scripting.OpaqueKind, "an object that holds itself, or is nested too deeply")
	}
	within = append(within, object)
	copied := func(inner goja.Value) scripting.Value {
		v.charge(price.Allocation)
		return v.copyOut(inner, within)
	}
	var items []scripting.Value
	var fields []scripting.Entry
	switch {
	case isArray(object) || isTypedArray(object):
		for i := range int64(lengthOf(object)) {
			items = append(items, copied(object.GetIdx(i)))
		}
		return scripting.List(items)
	case isSet(object):
		v.eachEntry(object, func(_, item goja.Value) { items = append(items, copied(item)) })
		return scripting.List(items)
	case isMap(object):
		v.eachEntry(object, func(key, inner goja.Value) {
			fields = append(fields, scripting.Entry{Name: key.String(), Value: copied(inner)})
		})
	default:
		for _, key := range v.keys(object) {
			fields = append(fields, scripting.Entry{Name: key, Value: copied(object.Get(key))})
		}
	}
	return scripting.Record(fields)
}
