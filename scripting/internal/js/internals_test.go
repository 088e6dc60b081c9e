package js

import (
	"reflect"
	"testing"

	"github.com/dop251/goja"
)

// If this fails after an upgrade, scripts still run, but slowly and at other prices.
func TestGojaStoresArraysAsExpected(t *testing.T) {
	layout.Do(findLayout)
	rt := goja.New()
	list := must(rt.RunString("var list = [1, 2]; list"))
	a := arrayOf(list)
	if a == nil || !a.isResizable() || a.prototype() != list.(*goja.Object).Prototype() {
		t.Fatalf("a plain array is seen as %+v", a)
	}
	a.replace(append(a.values, rt.ToValue(3)))
	if got := must(rt.RunString("list.push(4) + ': ' + list")).String(); got != "4: 1,2,3,4" {
		t.Error("the array is", got)
	}
	for _, source := range []string{"[1, , 2]", "new Array(3)", "Object.freeze([1])", "Object.defineProperty([], 0, { get() {} })", "({})"} {
		if arrayOf(must(rt.RunString(source))) != nil {
			t.Error(source, "is seen as a plain array")
		}
	}
	if inner := (&payer{}); dynamicOf(rt.NewDynamicObject(inner)) != inner || dynamicOf(rt.NewObject()) != nil {
		t.Error("dynamic objects are not told from others")
	}
}

// If this fails after an upgrade, scripts still run, but slowly.
func TestEveryKindOfOperationIsFoundInGojasCode(t *testing.T) {
	compiled, err := compile("bot.js", `
		class Search { run(list, n) {
			let a = 1, b = 2;
			for (const item of list) { a = a + item - b * n / 2 % 3; b++; n--; list[0] = list[list.length - 1]; }
			const { 0: first } = list;
			if (!(a < b) || a <= b && a > b || a >= b || a === b || a !== (first ?? b)) return n + first;
		} }
		function capture(n) { let m = 1; m = 2; return [m, () => n]; }`, false)
	if err != nil || !knowsCode() {
		t.Fatal(err, knowsCode())
	}
	seen := map[operationKind]bool{}
	var look func(*goja.Program)
	look = func(program *goja.Program) {
		for pc, code := range codeOf(program) {
			if e, ok := code.(*extension); ok {
				seen[e.operations[pc].kind] = true
			}
			for inner := range programsIn(reflect.ValueOf(code)) {
				look(inner)
			}
		}
	}
	look(compiled.code)
	for kind := pay; kind <= greaterOrEqual; kind++ {
		if !seen[kind] {
			t.Error("there is no operation of kind", kind)
		}
	}
}
