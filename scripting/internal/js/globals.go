package js

import (
	"math"
	"slices"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// openGlobals makes goja's globals safe, and adds those that a student expects from Node.
func (v *vm) openGlobals(functionPrototypes *goja.Object) {
	global := v.rt.GlobalObject()
	v.priceBuiltins()
	for _, name := range []string{"Error", "TypeError", "RangeError", "Map", "Set", "RegExp", "Promise"} {
		v.constructors[name] = global.Get(name)
	}
	v.removeCompilers(functionPrototypes)
	v.removeIteratorHelpers()
	check(global.Delete("GoError"))
	v.replaceMath()
	v.onFirstUse(v.openDates, "Date")
	v.onFirstUse(v.priceBuffers, bufferNames...)
	v.onFirstUse(func() { v.priceMethods(v.lookUp("Reflect"), reflectPrices) }, "Reflect")

	v.module = v.rt.NewObject()
	put(v.module, "exports", v.rt.NewObject())
	define(global, "module", v.module)
	define(global, "exports", v.module.Get("exports"))
	define(global, "global", global)
	define(global, "console", v.defineAll(v.rt.NewObject(), consoleLibrary...))
	define(global, "performance", v.defineAll(v.rt.NewObject(),
		builtin{"now", func(c call) goja.Value { return c.number(1000 * c.Seconds()) }}))
	v.defineAll(v.lookUp("Error"), builtin{"captureStackTrace", captureStackTrace})
	v.defineAll(global,
		builtin{"print", consoleLog},
		builtin{"structuredClone", structuredClone},
		builtin{"queueMicrotask", func(c call) goja.Value {
			if c.resolved == nil {
				c.resolved = c.invoke(c.constructors["Promise"].(*goja.Object).Get("resolve"), c.constructors["Promise"]).ToObject(c.rt)
			}
			c.invoke(c.resolved.Get("then"), c.resolved, c.Argument(0))
			return nil
		}},
		builtin{"require", func(c call) goja.Value {
			c.throw("Error", "require cannot load "+c.inspect(c.Argument(0))+": "+vmkit.OneFile)
			return nil
		}},
	)
}

// captureStackTrace gives an object the stack of an error made here. Node would leave out the constructors' frames.
func captureStackTrace(c call) goja.Value {
	target, ok := c.Argument(0).(*goja.Object)
	if !ok {
		c.throw("TypeError", "Invalid argument "+c.inspect(c.Argument(0)))
	}
	c.charge(vmkit.ThrowPrice / 4)
	heading := c.invoke(c.constructors["Error"].(*goja.Object).Get("prototype").(*goja.Object).Get("toString"), target)
	define(target, "stack", c.rt.ToValue(heading.String()+vmkit.Trace(c.frames())))
	return nil
}

// onFirstUse puts off preparing globals that few bots use, and that can be reached only by their names.
func (v *vm) onFirstUse(prepare func(), names ...string) {
	if slices.ContainsFunc(names, func(name string) bool { return v.script.mentioned[name] }) {
		prepare()
		return
	}
	global := v.rt.GlobalObject()
	originals := make([]goja.Value, len(names))
	open := func() {
		for i, name := range names {
			define(global, name, originals[i])
		}
		prepare()
	}
	for i, name := range names {
		originals[i] = global.Get(name)
		get := v.function(builtin{name, func(call) goja.Value {
			open()
			return global.Get(name)
		}})
		set := v.function(builtin{name, func(c call) goja.Value {
			open()
			define(global, name, c.Argument(0))
			return nil
		}})
		check(global.DefineAccessorProperty(name, get, set, goja.FLAG_TRUE, goja.FLAG_FALSE))
	}
}

// removeCompilers takes away every way to run text as code, which would not be counted.
func (v *vm) removeCompilers(functionPrototypes *goja.Object) {
	refuse := func(name string) { v.throw("Error", name+" is not allowed: a bot cannot run text as code") }
	v.defineAll(v.rt.GlobalObject(), builtin{"eval", func(call) goja.Value {
		refuse("eval")
		return nil
	}})
	for i, name := range []string{"Function", "GeneratorFunction", "AsyncFunction"} {
		prototype := functionPrototypes.GetIdx(int64(i)).(*goja.Object)
		stub := v.rt.ToValue(func(goja.ConstructorCall) *goja.Object {
			refuse(name)
			return nil
		}).(*goja.Object)
		defineFixed(stub, "name", v.rt.ToValue(name))
		defineFixed(stub, "length", v.integer(1))
		check(stub.DefineDataProperty("prototype", prototype, goja.FLAG_FALSE, goja.FLAG_FALSE, goja.FLAG_FALSE))
		check(prototype.DefineDataProperty("constructor", stub, goja.ToFlag(i == 0), goja.FLAG_TRUE, goja.FLAG_FALSE))
		if i == 0 {
			define(v.rt.GlobalObject(), name, stub)
		} else {
			check(stub.SetPrototype(v.lookUp("Function")))
		}
	}
}

// removeIteratorHelpers leaves iterators as Node 20 has them. The helpers can loop without running any script.
func (v *vm) removeIteratorHelpers() {
	prototype := v.lookUp("Iterator.prototype")
	for _, name := range prototype.GetOwnPropertyNames() {
		check(prototype.Delete(name))
	}
	check(v.rt.GlobalObject().Delete("Iterator"))
}

var portableMaths = []struct {
	name string
	f    func(float64) float64
}{
	{"acos", fmath.Acos}, {"acosh", fmath.Acosh}, {"asin", fmath.Asin}, {"asinh", fmath.Asinh}, {"atan", fmath.Atan},
	{"atanh", fmath.Atanh}, {"cbrt", fmath.Cbrt}, {"cos", fmath.Cos}, {"cosh", fmath.Cosh}, {"exp", fmath.Exp},
	{"expm1", fmath.Expm1}, {"log", fmath.Log}, {"log10", fmath.Log10}, {"log1p", fmath.Log1p}, {"log2", fmath.Log2},
	{"sin", fmath.Sin}, {"sinh", fmath.Sinh}, {"tan", fmath.Tan}, {"tanh", fmath.Tanh},
}

// extreme gives one of two numbers as it is, where goja would make it again.
func extreme(holder *goja.Object, name string, beats func(a, b float64) bool) builtin {
	original := callable(holder.Get(name))
	return builtin{name, func(c call) goja.Value {
		if len(c.Arguments) == 2 && goja.IsNumber(c.Arguments[0]) && goja.IsNumber(c.Arguments[1]) {
			if a, b := c.Arguments[0].ToFloat(), c.Arguments[1].ToFloat(); beats(a, b) || a == b && a != 0 {
				return c.Arguments[0]
			} else if beats(b, a) {
				return c.Arguments[1]
			}
		}
		return original(c.FunctionCall)
	}}
}

// replaceMath puts in functions whose last bit is the same on every processor.
func (v *vm) replaceMath() {
	holder := v.lookUp("Math")
	check(holder.Delete("sumPrecise"))
	for _, m := range portableMaths {
		v.defineAll(holder, builtin{m.name, func(c call) goja.Value {
			x := c.Argument(0).ToFloat()
			c.charge(price.MathsOf(x))
			return c.number(m.f(x))
		}})
	}
	v.defineAll(holder,
		extreme(holder, "max", func(a, b float64) bool { return a > b }),
		extreme(holder, "min", func(a, b float64) bool { return a < b }),
		builtin{"pow", func(c call) goja.Value {
			c.charge(price.Power)
			return c.number(pow(c.Argument(0).ToFloat(), c.Argument(1).ToFloat()))
		}},
		builtin{"atan2", func(c call) goja.Value {
			c.charge(price.Maths)
			return c.number(fmath.Atan2(c.Argument(0).ToFloat(), c.Argument(1).ToFloat()))
		}},
		builtin{"hypot", func(c call) goja.Value {
			c.charge(price.Maths * int64(len(c.Arguments)))
			length := 0.0
			for _, side := range c.Arguments {
				length = fmath.Hypot(length, math.Abs(side.ToFloat()))
			}
			return c.number(length)
		}},
	)
}
