package kit

import (
	"fmt"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// The prices that most functions have.
const (
	LookUpPrice = 1 // reads a number, a flag or a position
	HandlePrice = 4 // makes a small object or list
)

// Params reads a parameter list such as "cells Position[], [clear boolean]", where brackets mark an optional one.
func Params(list string) []scripting.Param {
	var params []scripting.Param
	for declaration := range strings.SplitSeq(list, ", ") {
		inner, optional := strings.CutPrefix(declaration, "[")
		if optional {
			inner = strings.TrimSuffix(inner, "]")
		}
		name, typeName, _ := strings.Cut(inner, " ")
		params = append(params, scripting.Param{Name: name, Type: scripting.Type(typeName), Optional: optional})
	}
	return params
}

// Field declares a field of objects of type T.
func Field[T scripting.Object](name string, of scripting.Type, doc string, get func(T) scripting.Value) scripting.Field {
	return scripting.Field{Name: name, Type: of, Doc: doc, Get: func(o scripting.Object) scripting.Value { return get(o.(T)) }}
}

// Getter declares a method of objects of type T that takes nothing and does a fixed amount of work.
func Getter[T scripting.Object](
	name string, returns scripting.Type, doc string, price int64, get func(T) scripting.Value,
) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: returns, Doc: doc, Price: price,
		Body: func(c *scripting.Call) scripting.Value { return get(c.Self.(T)) },
	}
}

// Alias declares a function under a second name.
func Alias(name string, of *scripting.Func) *scripting.Func {
	alias := *of
	alias.Name, alias.Doc = name, "The same as `"+of.Name+"`."
	return &alias
}

// ListOf converts items to a list.
func ListOf[T any](items []T, convert func(T) scripting.Value) scripting.Value {
	list := make([]scripting.Value, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return scripting.List(list)
}

// ActionValue converts an action.
func ActionValue(action engine.Action) scripting.Value { return scripting.String(string(action)) }

// AskState offers a method of states of type T on `me` too, where capture has it.
func AskState[T scripting.Object](method *scripting.Func) *scripting.Func {
	f := *method
	f.Params, f.Doc = Params("state GameState"), "The same as the state's own `"+f.Name+"`."
	f.Body = func(c *scripting.Call) scripting.Value {
		inner := *c
		inner.Self = scripting.ObjectArg[T](c, 0)
		return method.Body(&inner)
	}
	return &f
}

// IndexArg reads argument i as a number from 0 to count - 1.
func IndexArg(c *scripting.Call, i, count int) int {
	index := c.Int(i)
	if index < 0 || index >= count {
		c.Reject(i, fmt.Sprintf("from 0 to %d", count-1))
	}
	return index
}

// ToJSON declares a state's toJSON method, which JavaScript's JSON.stringify calls. fields lists the entries for readers.
func ToJSON(fields string, entries func(*scripting.Call) []scripting.Entry) *scripting.Func {
	return &scripting.Func{
		Name: "toJSON", Returns: "table", Price: 24, PriceNote: "1 per cell listed",
		Doc:  "The state as plain data, which is what `JSON.stringify` writes: " + fields + ".",
		Body: func(c *scripting.Call) scripting.Value { return scripting.Record(entries(c)) },
	}
}
