package lua

import (
	"maps"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// knownHooks are asked of an __index function, which cannot list what it has.
var knownHooks = []string{vmkit.MainHook, "registerInitialState", "final", "saveLearned"}

// A hook is a global, a local at the top of the file, or a field of a table that the file returns.
type hooks struct {
	locals   map[string]*glua.Upvalue
	returned *table
	// inherited holds what that table had through __index when the file ended. It is nil, and so they are not called, in a
	// file whose move hook is neither inherited nor a method.
	inherited *table
	methods   bool // the table's hooks are given it as self
}

func asHook(value glua.LValue) *glua.LFunction {
	if function, ok := value.(*glua.LFunction); ok && prototypeOf(function) != nil {
		return function
	}
	return nil
}

// chooseHookStyle runs when the file has ended.
func (c call) chooseHookStyle() {
	v := c.vm
	move, inTable := v.hook(vmkit.MainHook)
	if v.returned == nil || move != nil && (!inTable || !isMethod(move)) {
		return
	}
	v.inherited = newTable(0, len(knownHooks))
	for _, name := range knownHooks {
		// A strict class may raise an error for a name that it lacks.
		v.protect(func(call) { v.inherited.setField(name, v.index(v.returned.value(), glua.LString(name))) }, nil)
	}
	for parent, step := v.returned, 0; step < maxChain; step++ {
		if parent, _ = asTable(v.metamethod(parent.value(), indexEvent)); parent == nil {
			break
		}
		for _, name := range parent.fieldNames() {
			if isNil(v.inherited.field(name)) {
				v.inherited.setField(name, parent.field(name))
			}
		}
	}
	move, _ = v.hook(vmkit.MainHook)
	v.methods = move != nil && isMethod(move)
}

// isMethod tells Bot:chooseAction(me, state) from Bot:chooseAction(state), whose self is me.
func isMethod(move *glua.LFunction) bool {
	return prototypeOf(move).takesSelf && move.Proto.NumParameters >= 3
}

// hook is nil if there is none of that name.
func (v *vm) hook(name string) (function *glua.LFunction, inTable bool) {
	var field *glua.LFunction
	for _, t := range []*table{v.returned, v.inherited} {
		if t != nil && field == nil {
			field = asHook(t.field(name))
		}
	}
	if field != nil && v.methods {
		return field, true
	}
	if function = asHook(v.globals.field(name)); function == nil && v.locals[name] != nil {
		function = asHook(v.locals[name].Value())
	}
	if function == nil || function == field {
		return field, field != nil
	}
	return function, false
}

// pushHook pushes a hook, and then its table if it is a method. Among methods, one that was written with a dot and has no
// parameter to spare is not.
func (c call) pushHook(name string, arguments int) {
	function, inTable := c.vm.hook(name)
	if function == nil {
		c.fail("%s is no longer a function", name)
	}
	c.push(function)
	if p := prototypeOf(function); inTable && c.vm.methods && (p.takesSelf || int(p.NumParameters) > arguments || p.IsVarArg != 0) {
		c.push(c.vm.returned.value())
	}
}

// Hooks implements [scripting.VM].
func (v *vm) Hooks() (found []scripting.Hook) {
	names := slices.Concat(slices.Collect(maps.Keys(v.locals)), v.globals.fieldNames(), v.returned.fieldNames(), v.inherited.fieldNames())
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if function, _ := v.hook(name); function != nil {
			found = append(found, scripting.Hook{Name: name, Line: prototypeOf(function).line()})
		} else if function := v.hookInside(name); function != nil {
			found = append(found, scripting.Hook{Name: name + "." + vmkit.MainHook, Line: prototypeOf(function).line()})
		}
	}
	return found
}

// hookInside finds the move hook in a variable's table that the file has not returned, so that a fault can say so.
func (v *vm) hookInside(variable string) *glua.LFunction {
	value := v.globals.field(variable)
	if local := v.locals[variable]; local != nil {
		value = local.Value()
	}
	if move, _ := v.hook(vmkit.MainHook); move == nil {
		if t, ok := asTable(value); ok {
			return asHook(t.field(vmkit.MainHook))
		}
	}
	return nil
}
