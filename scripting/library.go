package scripting

import (
	"fmt"
	"slices"
)

// A Library declares what scripts may call. Both languages, the reference and the editor types are made from it.
// It is never changed once in use, so VMs on any goroutine may share it.
type Library struct {
	Funcs   []*Func   // global functions
	Modules []*Module // global tables
	Classes []*Class  // for the reference and for suggestions; a VM binds any class when it first meets it
	// Added holds methods that classes have in this library alone.
	Added map[*Class][]*Func
}

// MethodsOf lists a class's own methods, and then those that the library adds to it.
func (l *Library) MethodsOf(class *Class) []*Func {
	return append(slices.Clip(class.Methods), l.Added[class]...)
}

// A Module is a global table of functions and constants.
type Module struct {
	Name      string
	Doc       string
	Constants []Constant
	Funcs     []*Func
}

// A Constant is a fixed value in a [Module].
type Constant struct {
	Name  string
	Type  Type
	Doc   string
	Value Value
}

// A Type names a type for readers and editors: any, boolean, integer, number, string, function, table, Position, or
// the name of a class. "T[]" is a list, "T?" may be nil, and "A|B" is either.
type Type string

// A Func is a function or method that scripts may call.
type Func struct {
	Name    string
	Params  []Param
	Returns Type // empty if it returns nothing
	Doc     string
	// Price is charged before Body runs, on top of the call itself.
	Price int64
	// PriceNote tells readers what else Body charges with [Call.Charge], such as "1 per cell".
	PriceNote string
	// Body must be a function of its arguments and [Runtime.Random] alone, and must charge for work that grows with
	// its input before doing it.
	Body func(*Call) Value
}

// PriceText is the price as readers are told it.
func (f *Func) PriceText() string {
	if f.PriceNote == "" {
		return fmt.Sprint(f.Price)
	}
	return fmt.Sprintf("%d, plus %s", f.Price, f.PriceNote)
}

// A Param is one parameter of a [Func].
type Param struct {
	Name     string
	Type     Type
	Optional bool
}

// An Object is a Go value that scripts hold by a handle. It must be comparable, which a pointer is.
type Object interface {
	Class() *Class
}

// A Class declares what scripts may do with an [Object].
type Class struct {
	Name    string
	Doc     string
	Fields  []Field
	Methods []*Func
	// Open objects are the script's own tables, and keep whatever it sets on them. A VM makes one table for each
	// object, copies Fields into it then, and hands out that table ever after. Other objects cannot be written to,
	// except through Index.
	Open bool
	// Index, if set, serves object[key] for keys that name no field or method.
	Index *Index
	// Text, if set, is what print shows; it charges for its work. Otherwise print shows the name and the fields.
	Text func(*Call) string
	// Equal, if set, decides Lua's == between two objects of this class.
	Equal func(a, b Object) bool
}

// A Field is a read-only property of an [Object]. Reading it costs what any index costs, so Get must be quick.
type Field struct {
	Name string
	Type Type
	Doc  string
	Get  func(Object) Value
	// Growing marks a list field of an open object. Each time the object is handed to the script, the list's new items
	// are added to the script's own copy, free of charge. A list with another first item is copied afresh.
	Growing bool
}

// An Index gives an [Object] square brackets. JavaScript turns keys into strings, so its VM turns those that spell a
// number or a point back into one.
type Index struct {
	Get *Func // receives the key
	Set *Func // receives the key and the value; nil if the object is read-only
	// Has, if set, tells which keys are there, for JavaScript's in, for...in and Object.entries. It must be quick.
	Has func(object Object, key Value) bool
	// Entry, if set, gives the key and the value at place i, counting from 0, or false past the last. It serves Lua's pairs
	// and JavaScript's for...of, which pay as for a turn over a table or a Map, so it must be quick.
	Entry func(object Object, i int) (key, value Value, ok bool)
}
