package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"
)

// An extension carries out one function's operations for one VM. It is that function's first constant, and runs when
// gopher-lua reaches an [extended] instruction. That costs about as much as any other instruction, and a fifth as much
// as calling a Go function.
type extension struct {
	prototype // a copy, which is one step nearer
	constants []glua.LValue
	lookups   []lookup // of the names
	vm        *vm
}

// link makes a VM's own copy of a function, and of those within it.
func (v *vm) link(p *prototype) *glua.FunctionProto {
	if p.operations == nil {
		return p.FunctionProto
	}
	both := &struct {
		glua.FunctionProto
		extension extension
	}{*p.FunctionProto, extension{*p, slices.Clone(p.Constants), make([]lookup, len(p.names)), v}}
	for i := range p.names {
		both.extension.lookups[i].name = &p.names[i]
	}
	linked := &both.FunctionProto
	linked.Constants, linked.FunctionPrototypes = both.extension.constants, make([]*glua.FunctionProto, len(p.inner))
	linked.Constants[0] = &both.extension
	for i, inner := range p.inner {
		linked.FunctionPrototypes[i] = v.link(inner)
	}
	return linked
}

// prototypeOf is nil for a function that the script did not write.
func prototypeOf(function *glua.LFunction) *prototype {
	if !function.IsG && len(function.Proto.Constants) > 0 {
		if e, ok := function.Proto.Constants[0].(*extension); ok {
			return &e.prototype
		}
	}
	return nil
}

// Type carries out the present operation, and any that follow it at once. It gives a type that no other value has.
func (e *extension) Type() glua.LValueType {
	v := e.vm
	f, r := v.thread.currentFrame, v.thread.reg
	base := f.LocalBase
	for op := &e.operations[f.Pc-1]; ; f.Pc++ {
		a := base + int(op.a)
		switch op.kind {
		case pay:
			if !v.Meter.Charge(int64(op.n)) {
				v.here().raise(&failure{})
			}
		case record:
			v.record(int(op.n))
		case move:
			r.set(a, e.operand(r, base, op.b))
		case getUpvalue:
			r.set(a, f.Fn.Upvalues[op.b].Value())
		case getGlobal:
			r.set(a, v.field(f.Fn.Env, &e.lookups[op.n]))
		case setGlobal:
			v.setIndex(f.Fn.Env, e.names[op.n].key, r.array[a])
		case getField:
			r.set(a, v.field(r.array[base+int(op.b)], &e.lookups[op.n]))
		case getMethod:
			object := r.array[base+int(op.b)]
			r.set(a, v.field(object, &e.lookups[op.n]))
			r.set(a+1, object)
		case getIndex:
			object, key := r.array[base+int(op.b)], e.operand(r, base, op.c)
			if item := itemSlot(object, key); item != nil {
				r.set(a, *item)
			} else {
				r.set(a, v.index(object, key))
			}
		case setIndex:
			object, key, value := r.array[a], e.operand(r, base, op.b), e.operand(r, base, op.c)
			if item := itemSlot(object, key); item != nil {
				*item = value
			} else {
				v.setIndex(object, key, value)
			}
		case makeTable:
			keys := e.keyLists[op.n]
			made := newTable(int(op.b), int(op.c))
			made.keys, made.sharedKeys = keys[:0], true
			r.set(a, made.value())
		case setItems:
			r.setItems(a, int(op.b), int(op.n))
		case makeArg:
			r.set(a, packed(r.array[f.Base+int(op.a)+1:base]).value())
		case getLength:
			r.set(a, v.here().lengthOf(r.array[base+int(op.b)]))
		case getModulo:
			r.set(a, v.modulo(e.operand(r, base, op.b), e.operand(r, base, op.c)))
		case startCount:
			v.startCount(a)
			f.Pc += int(op.n)
		case iterate:
			if v.iterate(a, int(op.c)) {
				f.Pc += int(op.n)
			}
			f.Pc++
		case callNative:
			if function, ok := r.array[a].(*glua.LFunction); ok && function.IsG && !nativeOf(function).needsFrame {
				v.callNative(nativeOf(function), a, int(op.b)-1, int(op.c)-1)
				f.Pc++ // past gopher-lua's own call
			}
		}
		if op = &e.operations[f.Pc]; op.kind == none {
			return glua.LTChannel
		}
	}
}

func (e *extension) operand(r *registers, base int, operand int32) glua.LValue {
	if operand < 0 {
		return e.constants[^operand]
	}
	return r.array[base+int(operand)]
}

// itemSlot is where a table keeps an item, if it has it.
func itemSlot(object, key glua.LValue) *glua.LValue {
	if t, ok := object.(*glua.LTable); ok {
		n, _ := key.(glua.LNumber)
		if items, i := tableOf(t).array, int(n)-1; uint(i) < uint(len(items)) && glua.LNumber(i+1) == n && !isNil(items[i]) {
			return &items[i]
		}
	}
	return nil
}

// setItems fills the table in a register with the next so many, or with all the rest if that is 0.
func (r *registers) setItems(at, count, before int) {
	t, _ := asTable(r.array[at])
	if count == 0 {
		count = r.top - at - 1
	}
	for i, value := range r.array[at+1:][:count] {
		t.setItem(before+i+1, value)
	}
}

var countParts = [...]string{"initial value", "limit", "step"}

// startCount readies the three registers of a numeric for, one step before its first value.
func (v *vm) startCount(at int) {
	var parts [len(countParts)]float64
	for i := range parts {
		value := v.thread.reg.array[at+i]
		n, ok := v.here().asNumber(value)
		if !ok {
			v.here().fail("'for' %s must be a number", countParts[i])
		}
		if _, isText := value.(glua.LString); isText {
			v.thread.set(at+i, number(n))
		}
		parts[i] = n
	}
	v.thread.set(at, number(parts[0]-parts[2]))
}

// iterate takes a step of the generic for whose three registers start at the given one, and reports whether it goes on.
func (v *vm) iterate(at, names int) bool {
	t := v.thread
	iterator, state, key := t.reg.array[at], t.reg.array[at+1], t.reg.array[at+2]
	function, _ := iterator.(*glua.LFunction)
	walked, isTable := asTable(state)
	position, isNumber := key.(glua.LNumber)
	var value glua.LValue
	switch quick := isTable && names <= 2 && v.profile == nil; {
	case quick && function == v.nextItem && isNumber && position >= 0 && position < listLimit:
		if key, value = integer(int(position)+1), walked.item(int(position)+1); isNil(value) {
			return false
		}
	case quick && function == v.nextEntry:
		key, value = v.here().nextEntry(walked, key)
	default:
		t.reg.top = at + 3
		c := v.here()
		c.giveAll(iterator, state, key)
		c.callPushed(2, names)
		key = t.reg.array[at+3]
	}
	if isNil(key) {
		return false
	}
	if t.reg.array[at+2] = key; value != nil {
		t.set(at+3, key)
		t.set(at+4, value)
	}
	return true
}
