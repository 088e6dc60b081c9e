package lua

import (
	"slices"
	"strconv"

	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

func (r *rewriter) statement(statement ast.Stmt) []ast.Stmt {
	defer r.enter(statement)()
	switch s := statement.(type) {
	case *ast.LocalAssignStmt:
		return r.local(s)
	case *ast.AssignStmt:
		statement = r.assignment(s)
	case *ast.FuncDefStmt:
		statement = r.assignment(definitionAsAssignment(s))
	case *ast.FuncCallStmt:
		s.Expr = r.expression(s.Expr)
	case *ast.DoBlockStmt:
		s.Stmts = r.paid(r.block(s.Stmts, nil, nil))
	case *ast.IfStmt:
		s.Condition = r.expression(s.Condition)
		either, or := r.block(s.Then, nil, nil), r.block(s.Else, nil, nil)
		r.segment.Prepay(either.segments[0], or.segments[0])
		s.Then, s.Else = r.paid(either), r.paid(or)
	case *ast.WhileStmt, *ast.RepeatStmt, *ast.NumberForStmt, *ast.GenericForStmt:
		statement = r.loop(s)
	case *ast.ReturnStmt:
		r.function.jumps++
		s.Exprs = r.expressions(s.Exprs)
	case *ast.BreakStmt:
		r.function.jumps++
		group := r.group(placed(r, s))
		statement, r.function.breaks = group, append(r.function.breaks, group)
	case *ast.GotoStmt:
		r.function.jumps++
		turn := r.priced(func() { r.charge(price.LoopTurn) })
		statement = r.group(append(r.payment(turn), r.jump(s.Label)...)...)
	}
	return []ast.Stmt{placed(r, statement)}
}

func (r *rewriter) local(s *ast.LocalAssignStmt) []ast.Stmt {
	isLocalFunction := s.LastLine() != 0 // the parser's only sign that it is not "local f = function"
	if isLocalFunction {
		r.function.locals = append(r.function.locals, s.Names...)
	}
	if len(s.Exprs) > 0 {
		r.charge(price.Assignment * len(s.Names))
	}
	if function, ok := soleFunction(s.Exprs); !ok {
		s.Exprs = r.expressions(s.Exprs)
	} else if s.Exprs[0] = r.closure(function, s.Names[0]); !isLocalFunction {
		// With a second value, the compiler does not let the function see the name that it is given.
		s.Exprs = append(s.Exprs, placed(r, &ast.NilExpr{}))
	}
	r.function.locals = append(r.function.locals, s.Names...)
	rewritten := []ast.Stmt{placed(r, s)}
	if r.depth == 1 { // a local at the top of the file may be a hook
		for _, name := range s.Names {
			text := placed(r, &ast.StringExpr{Value: name})
			rewritten = append(rewritten, r.helperStatement(declareName, text, r.getter(name)))
		}
	}
	return rewritten
}

func soleFunction(values []ast.Expr) (*ast.FunctionExpr, bool) {
	if len(values) != 1 {
		return nil, false
	}
	function, ok := values[0].(*ast.FunctionExpr)
	return function, ok
}

func definitionAsAssignment(s *ast.FuncDefStmt) *ast.AssignStmt {
	target := s.Name.Func
	if target == nil {
		target = &ast.AttrGetExpr{Object: s.Name.Receiver, Key: &ast.StringExpr{Value: s.Name.Method}}
		s.Func.ParList.Names = slices.Insert(s.Func.ParList.Names, 0, "self")
	}
	return &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{s.Func}}
}

// assignment goes through temporaries wherever the compiler would write a target before it has read every value.
func (r *rewriter) assignment(s *ast.AssignStmt) ast.Stmt {
	r.charge(price.Assignment * len(s.Lhs))
	name := r.describe(s.Lhs[0]).name
	for i, target := range s.Lhs {
		s.Lhs[i] = r.expression(target)
	}
	if function, ok := soleFunction(s.Rhs); ok {
		s.Rhs[0] = r.closure(function, name)
	} else {
		s.Rhs = r.expressions(s.Rhs)
	}
	if isSafeAssignment(s) {
		setAdjusted(s.Rhs[0], false) // one target takes one value anyway, and "x = (f())" overwrites other locals
		return s
	}
	var steps []ast.Stmt
	hold := func(value ast.Expr) ast.Expr {
		name := "%part" + strconv.Itoa(len(steps))
		steps = append(steps, r.declare([]string{name}, value))
		return r.name(name)
	}
	values := make([]string, len(s.Lhs))
	for i, target := range s.Lhs {
		values[i] = "%value" + strconv.Itoa(i)
		if index, ok := target.(*ast.AttrGetExpr); ok {
			if index.Object = hold(index.Object); !isConstant(index.Key) {
				index.Key = hold(index.Key)
			}
		}
	}
	steps = append(steps, r.declare(values, s.Rhs...))
	for i, target := range slices.Backward(s.Lhs) {
		steps = append(steps, placed(r, &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{r.name(values[i])}}))
	}
	return r.group(steps...)
}

func isSafeAssignment(s *ast.AssignStmt) bool {
	if len(s.Lhs) != 1 || len(s.Rhs) != 1 {
		return false
	}
	if index, ok := s.Lhs[0].(*ast.AttrGetExpr); ok {
		switch index.Object.(type) {
		case *ast.IdentExpr, *ast.AttrGetExpr, *ast.FuncCallExpr:
			return true
		}
		return false // it may fold to a constant, which the compiler would take for a register
	}
	_, isLogical := s.Rhs[0].(*ast.LogicalOpExpr)
	return !isLogical
}

// loop turns breaks into gotos if the body makes closures, since the compiler's break leaves their variables open.
func (r *rewriter) loop(statement ast.Stmt) ast.Stmt {
	outerBreaks, functions := r.function.breaks, r.functions
	r.function.breaks = nil
	steps := r.loopSteps(statement)
	breaks := r.function.breaks
	r.function.breaks, r.function.jumps = outerBreaks, r.function.jumps-len(breaks)
	if len(breaks) > 0 && r.functions > functions {
		label := "%break" + strconv.Itoa(r.functions)
		for _, group := range breaks {
			group.Stmts = r.jump(label)
		}
		steps = append(steps, placed(r, &ast.LabelStmt{Name: label}))
	}
	return r.group(steps...)
}

func (r *rewriter) loopSteps(statement ast.Stmt) (steps []ast.Stmt) {
	turn := r.priced(func() { r.charge(price.LoopTurn) })
	var operands []operand
	switch s := statement.(type) {
	case *ast.WhileStmt:
		test := r.priced(func() { s.Condition = r.loopCondition(s.Condition) })
		r.segment.Include(test)
		turn.Include(test)
		s.Stmts = r.paid(r.block(s.Stmts, nil, nil).after(turn))
	case *ast.RepeatStmt:
		s.Stmts = r.paid(r.block(s.Stmts, nil, func() { s.Condition = r.expression(s.Condition) }).after(turn))
	case *ast.NumberForStmt:
		r.charge(price.Assignment)
		if s.Step == nil {
			s.Step = &ast.NumberExpr{Value: "1"}
		}
		s.Init, s.Limit, s.Step = r.expression(s.Init), r.expression(s.Limit), r.expression(s.Step)
		s.Stmts = r.paid(r.block(s.Stmts, []string{s.Name}, nil).after(r.counted(turn)))
	case *ast.GenericForStmt:
		// The compiler fills these three by the number of the loop's names, rather than to three.
		parts, iterator := []string{"%iterator", "%state", "%control"}, s.Exprs[0].Line()
		steps = append(steps, r.declare(parts, r.expressions(s.Exprs)...))
		s.Exprs = []ast.Expr{r.name(parts[0]), r.name(parts[1]), r.name(parts[2])}
		s.Stmts = r.paid(r.block(s.Stmts, s.Names, nil).after(r.counted(turn)))
		operands, r.line = []operand{{kind: iteratorOperand}}, iterator
	}
	return append(steps, placed(r, statement, operands...))
}

func (r *rewriter) counted(turn *vmkit.Segment) *vmkit.Segment {
	turn.Add(r.place(), price.CountedTurn)
	return turn
}

// loopCondition never starts with a jump, which the compiler would misread when it jumps back there. A constant that is
// tested compiles to one.
func (r *rewriter) loopCondition(condition ast.Expr) ast.Expr {
	tested := r.testedConstants
	condition = r.expression(condition)
	if _, isTrue := condition.(*ast.TrueExpr); isTrue || !isConstant(condition) && r.testedConstants == tested {
		return condition
	}
	return placed(r, &ast.LogicalOpExpr{Operator: "and", Lhs: r.name(concatName), Rhs: condition})
}

// jump is a goto, to be put in a block of its own. The compiler's goto closes every variable that closures share with
// the function, unless it leaves a block that has such a variable. So this gives it one, in code that never runs.
func (r *rewriter) jump(label string) []ast.Stmt {
	const shared = "%shared"
	capture := r.declare([]string{"%unused"}, r.getter(shared))
	return []ast.Stmt{
		r.declare([]string{shared}),
		placed(r, &ast.IfStmt{Condition: r.name(shared), Then: []ast.Stmt{capture}}),
		placed(r, &ast.GotoStmt{Label: label}),
	}
}
