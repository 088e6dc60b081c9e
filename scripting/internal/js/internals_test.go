package js

import (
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
