package js

import (
	"maps"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// variable reads a name at the top of the file, or is nil.
func (v *vm) variable(name string) goja.Value {
	if read := v.readers[name]; read != nil {
		return read(goja.FunctionCall{})
	}
	return nil
}

func objectField(holder goja.Value, name string) *goja.Object {
	if holder, ok := holder.(*goja.Object); ok {
		object, _ := holder.Get(name).(*goja.Object)
		return object
	}
	return nil
}

// handedOver lists the objects that the file has exported, or that are its bundler's. Some may be nil.
func (v *vm) handedOver() (holders []*goja.Object, isModule bool) {
	byDefault, _ := v.variable(v.script.exports["default"]).(*goja.Object)
	holders, isModule = append(holders, byDefault), v.script.exports != nil
	for _, exports := range []*goja.Object{objectField(v.module, "exports"), objectField(v.variable("module"), "exports"), v.bundle} {
		if exports != nil && dynamicOf(exports) == nil {
			holders = append(holders, exports, objectField(exports, "default"))
			isModule = isModule || field(exports, "__esModule").ToBoolean()
		}
	}
	return slices.DeleteFunc(holders, func(holder *goja.Object) bool { return holder == nil }), isModule
}

// hook finds a function, and the object to call it on. What a module exports comes before its other top-level names, since a
// bundler puts those of many files together.
func (v *vm) hook(name string) (function, this goja.Value) {
	if read := v.plainHooks[name]; read != nil {
		if function = read(goja.FunctionCall{}); isFunction(function) {
			return function, goja.Undefined()
		}
	}
	if local := v.script.exports[name]; local != "" && isFunction(v.variable(local)) {
		return v.variable(local), goja.Undefined()
	}
	own := v.variable(name)
	holders, isModule := v.handedOver()
	for _, holder := range holders {
		if method := holder.Get(name); isFunction(method) && (isModule || !isFunction(own) || method == own) {
			return method, holder
		}
	}
	if !isFunction(own) {
		own = v.rt.GlobalObject().Get(name)
	}
	if isFunction(own) {
		return own, goja.Undefined()
	}
	return nil, nil
}

// deepestGlobalName is how many dots a bundle's global name may have, as in class.team.bot.
const deepestGlobalName = 4

// holdersOfMainHook gives the top-level and global names under which there is an object, a bundle or a class with the main hook.
func (v *vm) holdersOfMainHook() (holders map[string]*goja.Object, classes []string) {
	holders = map[string]*goja.Object{}
	hasHook := func(object *goja.Object) bool {
		return object != nil && dynamicOf(object) == nil && isFunction(object.Get(vmkit.MainHook))
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(v.readers)), v.rt.GlobalObject().Keys()) {
		object, ok := v.variable(name).(*goja.Object)
		if !ok {
			object = objectField(v.rt.GlobalObject(), name)
		}
		for range deepestGlobalName {
			if object == nil || object.ExportType() != recordType || hasHook(object) || len(object.Keys()) != 1 {
				break
			}
			object = objectField(object, object.Keys()[0])
		}
		switch {
		case object == nil || dynamicOf(object) != nil || slices.Contains(slices.Collect(maps.Values(holders)), object):
		case hasHook(object) || hasHook(objectField(object, "default")):
			holders[name] = object
		case hasHook(objectField(object, "prototype")):
			classes = append(classes, name)
		}
	}
	return holders, classes
}

// findBundle takes the one object that has the main hook for the bot, if the file has handed over none. That is what a bundler's
// iife leaves. If there is not just one, it gives each place where the hook is, as "Bot.chooseAction".
func (v *vm) findBundle() (places []string) {
	if function, _ := v.hook(vmkit.MainHook); function != nil {
		return nil
	}
	holders, classes := v.holdersOfMainHook()
	for name, holder := range holders {
		if len(holders) == 1 {
			v.bundle = holder
			return nil
		}
		places = append(places, name+"."+vmkit.MainHook)
	}
	for _, name := range classes {
		places = append(places, name+".prototype."+vmkit.MainHook)
	}
	return places
}

// methodNames lists an object's enumerable fields, and the methods that it has from its classes. It runs no getter.
func (v *vm) methodNames(holder *goja.Object) []string {
	names := holder.Keys()
	for object := holder; object != nil && object.ExportType() != proxyType; object = object.Prototype() {
		if object == v.objectPrototype || object == v.functionPrototype {
			break
		}
		for _, name := range object.GetOwnPropertyNames() {
			found, _ := must(v.describeField(goja.Undefined(), object, v.rt.ToValue(name))).(*goja.Object)
			if name != "constructor" && found != nil && isFunction(found.Get("value")) {
				names = append(names, name)
			}
		}
	}
	return names
}

// Hooks implements [scripting.VM].
func (v *vm) Hooks() (hooks []scripting.Hook) {
	var places []string
	_ = v.enter(func() { // if it is cut off, the hooks found so far will do
		_ = v.rt.Try(func() { places = v.findBundle() })
		names := slices.Concat(slices.Collect(maps.Keys(v.readers)), slices.Collect(maps.Keys(v.script.exports)), v.rt.GlobalObject().Keys())
		holders, _ := v.handedOver()
		for _, holder := range holders {
			names = append(names, v.methodNames(holder)...)
		}
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			_ = v.rt.Try(func() { // a getter that fails is no hook
				function, this := v.hook(name)
				if function != nil && function.ExportType() != classType {
					hooks = append(hooks, scripting.Hook{Name: name, Line: v.script.lines[name]})
				}
				if v.script.exports[name] == "" && goja.IsUndefined(this) {
					v.plainHooks[name] = v.readers[name]
				}
			})
		}
	})
	for _, place := range places {
		hooks = append(hooks, scripting.Hook{Name: place, Line: v.script.lines[vmkit.MainHook]})
	}
	slices.SortFunc(hooks, func(a, b scripting.Hook) int { return strings.Compare(a.Name, b.Name) })
	return hooks
}
