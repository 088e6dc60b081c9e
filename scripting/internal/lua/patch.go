package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A prototype is a compiled function, some of whose instructions are left to an [extension].
type prototype struct {
	*glua.FunctionProto
	chunk      *chunk
	inner      []*prototype
	operations []operation     // one for each instruction; nil for a function that the tree pass added
	names      []name          // one for each constant that is a string
	keyLists   [][]glua.LValue // the names that each constructor sets
	takesSelf  bool            // its first parameter has that name
}

// An operation is an instruction as an extension reads it. Operands are registers, or else the complements of the
// indices of constants.
type operation struct {
	kind    operationKind
	a, b, c int32
	n       int32 // a price, a distance to jump, or an index
}

type operationKind uint8

const (
	none operationKind = iota
	// gopher-lua does these two well itself. An extension does them only on its way from one operation to another.
	move
	getUpvalue

	pay
	record // in a profile, counts a run of a segment and pays for it
	getGlobal
	setGlobal
	getField
	getMethod
	getIndex
	setIndex
	makeTable
	setItems
	makeArg
	getLength
	getModulo
	startCount
	iterate
	callNative // goes before a call, and makes it if the function is a builtin
)

// reservedConstants is how many constants, and instructions to load them, the tree pass puts first in each function.
const reservedConstants = 2

// patch hands payments, and all that touches a table, to an extension. It also checks the limits that the compiler does not.
func (ch *chunk) patch(proto *glua.FunctionProto) *prototype {
	p := &prototype{FunctionProto: proto, chunk: ch, keyLists: make([][]glua.LValue, 1)}
	p.takesSelf = proto.NumParameters > 0 && proto.DbgLocals[0].Name == "self"
	longLoop := len(proto.Code) > farthestJump && slices.ContainsFunc(proto.DbgLocals,
		func(local *glua.DbgLocalInfo) bool { return local.Name == "(for index)" })
	if len(proto.DbgUpvalues) > maxUpvalues || longLoop {
		p.refuse()
	}
	if len(proto.Constants) > 0 {
		p.replaceCode()
	}
	proto.Code, proto.DbgSourcePositions = slices.Clone(proto.Code), slices.Clone(proto.DbgSourcePositions) // without the spare room
	proto.DbgCalls, proto.DbgLocals = nil, nil
	for _, inner := range proto.FunctionPrototypes {
		p.inner = append(p.inner, ch.patch(inner))
	}
	return p
}

func (p *prototype) line() int { return max(1, p.chunk.site(p.LineDefined).Line) }

func (p *prototype) refuse() {
	panic(vmkit.LoadFault(p.chunk.file, p.line(), "this function is too large; split it"))
}

func (p *prototype) replaceCode() {
	p.names = make([]name, len(p.Constants))
	for i, constant := range p.Constants {
		if text, ok := constant.(glua.LString); ok {
			p.names[i] = name{constant, text, hashText(text)}
		}
	}
	old, sites := p.Code, p.DbgSourcePositions
	p.Code, p.DbgSourcePositions, p.operations = make([]uint32, 0, len(old)), make([]int, 0, len(old)), make([]operation, 0, len(old))
	add := func(pc int, op operation) {
		code := old[pc]
		if op.kind >= pay {
			code = uint32(extended)
		}
		p.Code, p.DbgSourcePositions, p.operations = append(p.Code, code), append(p.DbgSourcePositions, sites[pc]), append(p.operations, op)
	}
	if p.IsVarArg&glua.VarArgNeedsArg != 0 && p.chunk.site(p.LineDefined).Function != vmkit.FileLevel {
		add(0, operation{kind: makeArg, a: int32(p.NumParameters)})
	}
	p.IsVarArg &^= glua.VarArgNeedsArg
	moved := make([]int, len(old)) // where each instruction now is
	for pc := reservedConstants; pc < len(old); pc++ {
		moved[pc] = len(p.Code)
		op := p.operation(instruction(old[pc]), instruction(old[pc-1]), p.chunk.site(sites[pc]))
		if add(pc, op); op.kind == callNative {
			add(pc, operation{})
		}
	}
	p.extendMoves()
	for pc, code := range old {
		switch code := instruction(code); code.opcode() {
		case glua.OP_JMP, glua.OP_FORLOOP, glua.OP_FORPREP:
			at := moved[pc]
			distance := moved[pc+1+code.jump()] - at - 1
			if distance < -farthestJump || distance > farthestJump {
				p.refuse()
			}
			if p.operations[at].n = int32(distance); p.operations[at].kind == none {
				p.Code[at] = uint32(code.withJump(distance))
			}
			if p.operations[at-1].kind == iterate {
				p.operations[at-1].n = int32(distance)
			}
		}
	}
}

// extendMoves starts the extension at the moves that lead to an operation, since it is quicker once it is running.
func (p *prototype) extendMoves() {
	for pc, first := 0, 0; pc < len(p.Code); pc++ {
		switch code := instruction(p.Code[pc]); {
		case code == extended:
			for ; first < pc; first++ {
				p.Code[first] = uint32(extended)
			}
		case code.opcode() == glua.OP_CLOSURE: // what follows is no code, but a list of its upvalues
			pc += int(p.FunctionPrototypes[code.bx()].NumUpvalues)
			fallthrough
		case p.operations[pc].kind == none:
			first = pc + 1
		}
	}
}

func (p *prototype) operation(code, previous instruction, at *site) operation {
	op := operation{a: int32(code.a()), b: int32(code.b()), c: int32(code.c())}
	either := func(kind operationKind) operation { // whose operands may be constants
		op.kind, op.b, op.c = kind, registerOrConstant(op.b), registerOrConstant(op.c)
		return op
	}
	named := func(kind operationKind, constant int) operation {
		op.kind, op.n = kind, int32(constant)
		return op
	}
	switch code.opcode() {
	case glua.OP_MOVE, glua.OP_MOVEN: // the second is followed by the rest of its moves
		op.kind = move
	case glua.OP_LOADK:
		op.kind, op.b = move, ^int32(code.bx())
	case glua.OP_GETUPVAL:
		op.kind = getUpvalue
	case glua.OP_LOADNIL:
		if at.segment != nil {
			return p.chunk.payment(at.segment)
		}
	case glua.OP_GETGLOBAL:
		return named(getGlobal, code.bx())
	case glua.OP_SETGLOBAL:
		return named(setGlobal, code.bx())
	case glua.OP_GETTABLEKS, glua.OP_GETTABLE:
		if code.opcode() == glua.OP_GETTABLEKS && code.c() >= constantOperand {
			return named(getField, code.c()-constantOperand)
		}
		return either(getIndex)
	case glua.OP_SELF:
		if code.c() < constantOperand { // a function with many constants has just loaded the name
			return named(getMethod, previous.bx())
		}
		return named(getMethod, code.c()-constantOperand)
	case glua.OP_SETTABLEKS, glua.OP_SETTABLE:
		return either(setIndex)
	case glua.OP_NEWTABLE:
		op.kind, op.b, op.c = makeTable, int32(at.items), int32(at.fields)
		if len(at.keys) > 0 {
			op.n, p.keyLists = int32(len(p.keyLists)), append(p.keyLists, slices.Clip(at.keys))
		}
	case glua.OP_SETLIST:
		op.kind, op.n = setItems, int32((code.c()-1)*glua.FieldsPerFlush)
	case glua.OP_LEN:
		op.kind = getLength
	case glua.OP_MOD:
		return either(getModulo)
	case glua.OP_FORPREP:
		op.kind = startCount
	case glua.OP_TFORLOOP:
		op.kind = iterate
	case glua.OP_CALL, glua.OP_TAILCALL: // the second asks for all results, and is followed by a return
		if len(at.operands) != 1 || at.operands[0].owner != "" || !p.chunk.functionNames[at.operands[0].name] {
			op.kind = callNative
		}
	}
	return op
}

func registerOrConstant(operand int32) int32 {
	if operand >= constantOperand {
		return ^(operand - constantOperand)
	}
	return operand
}

func (ch *chunk) payment(segment *vmkit.Segment) operation {
	if !ch.profiled {
		return operation{kind: pay, n: int32(segment.Price)}
	}
	ch.segments = append(ch.segments, segment)
	return operation{kind: record, n: int32(len(ch.segments) - 1)}
}
