package lua

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// habits are things that other languages, and later Luas, allow. Each is looked for in a line that does not parse.
var habits = []vmkit.Habit{
	vmkit.NewHabit(`^\s*(//|/\*|#\s)`, "a comment starts with --"),
	vmkit.NewHabit(`//`, "Lua 5.1 has no //; write math.floor(a / b)"),
	vmkit.NewHabit(`!=`, "write ~= for !="),
	vmkit.NewHabit(`&&|\|\||!`, "write and, or and not for &&, || and !"),
	vmkit.NewHabit(`&|\||<<|>>|~[^=]`,
		"Lua 5.1 has no bitwise operators; write bit32.band(a, b), or bor, bxor, bnot, lshift or rshift"),
	vmkit.NewHabit(`[-+*/.]=[^=]|\+\+`, "write x = x + 1 for x += 1 or x++"),
	vmkit.NewHabit(`\*\*`, "write ^ for **"),
	vmkit.NewHabit(`<\s*(const|close)\s*>`, "Lua 5.1 has no <const> or <close>; leave it out"),
	vmkit.NewHabit(`\bcontinue\b`, "write goto continue, and put ::continue:: at the end of the loop"),
	vmkit.NewHabit(`[.:=,(]\s*goto\b|\b(local|function)\s+goto\b|\bgoto\s*[=(.:]`, "goto is a keyword here, so choose another name"),
	vmkit.NewHabit(`\belif\b`, "write elseif for elif"),
	vmkit.NewHabit(`^\s*(import|from)\s`, vmkit.OneFile),
	vmkit.NewHabit(`^\s*def\s`, "write function name(...) ... end"),
	vmkit.NewHabit(`\b(if|while|elseif)\b[^=~<>]*=[^=]`, "write == to compare"),
	vmkit.NewHabit(`[=(,]\s*\[[^\[=][^=]*$`, "write a list in braces, as in {1, 2}"),
	vmkit.NewHabit(`[^\x00-\x7f]`, "outside strings and comments, Lua allows only ASCII"),
}

var newlines = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")

const earlyReturn = "this return ends the file, so no code may follow it. If it ends a pasted library, delete it and any require of " +
	"that library, and call the library by its table's name; or put local lib = (function() above the library, and end)() below it"

// parseSource also tells of anything that it allows but Lua does not.
func parseSource(file, source string) (statements []ast.Stmt, found survey, err error) {
	source = newlines.Replace(source)
	if strings.HasPrefix(source, "#!") {
		source = "--" + source
	}
	source, largeEscape := scannable(source)
	if found = surveyTokens(source); largeEscape > 0 {
		found.slipLine, found.slip = largeEscape, `an escape is above \255, which Lua does not allow; write the character itself`
	}
	if found.tooDeep > 0 {
		return nil, found, vmkit.LoadFault(file, found.tooDeep, vmkit.TooDeep)
	}
	statements, err = parse.Parse(strings.NewReader(source), file)
	if problem, ok := errors.AsType[*parse.Error](err); ok {
		line, message := describeSyntaxError(source, problem)
		if found.topReturn > 0 && problem.Pos.Line >= found.topReturn && !strings.Contains(message, ": ") {
			line, message = found.topReturn, earlyReturn
		}
		return nil, found, vmkit.LoadFault(file, line, message)
	} else if err != nil {
		return nil, found, vmkit.LoadFault(file, 1, err.Error())
	}
	return statements, found, nil
}

func describeSyntaxError(source string, problem *parse.Error) (line int, message string) {
	literalsAndComments := regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|--.*`)
	blockOpener, blockStart := regexp.MustCompile(`^\s*(if|elseif|for|while)\b`), regexp.MustCompile(`\b(then|do)\b|\b(and|or)\s*$`)
	line, message = problem.Pos.Line, strings.ToLower(problem.Message)
	if line == parse.EOF {
		line = strings.Count(strings.TrimRight(source, " \t\n"), "\n") + 1
		return line, message + " at the end of the file; is an end, a quote or a closing bracket missing?"
	}
	if message == "unterminated string" && problem.Pos.Column == 0 {
		line-- // the scanner has read the line break
	}
	if utf8.ValidString(problem.Token) { // of a character outside ASCII, the scanner gives one byte
		message = fmt.Sprintf("%s near %.40q", message, problem.Token)
	}
	code := literalsAndComments.ReplaceAllString(vmkit.SourceLine(source, line), `""`)
	if strings.TrimSpace(vmkit.SourceLine(source, line-1)) == "continue" {
		code = "continue" // the parser fails only at the word after it
	}
	if advised := vmkit.Advise(message, code, habits); advised != message {
		return line, advised
	}
	for _, at := range []int{line, line - 1} { // the parser fails only at what follows
		code := literalsAndComments.ReplaceAllString(vmkit.SourceLine(source, at), `""`)
		if blockOpener.MatchString(code) && !blockStart.MatchString(code) {
			return at, message + ": if and elseif need a then, and for and while a do"
		}
	}
	return line, message
}
