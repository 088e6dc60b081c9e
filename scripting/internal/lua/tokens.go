package lua

import (
	"fmt"
	"slices"
	"strings"

	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A survey is what a text's tokens show and its tree does not. Each line is 0 if there is no such thing.
type survey struct {
	tooDeep   int // where brackets nest too deeply
	topReturn int // of the first return that is in no block, if a statement follows it
	// slip is the first thing that gopher-lua's parser allows and Lua's does not.
	slip     string
	slipLine int
}

func surveyTokens(source string) (found survey) {
	scanner, lexer := parse.NewScanner(strings.NewReader(source), ""), &parse.Lexer{}
	var open []int // the brackets and blocks
	var previous ast.Token
	for brackets, returned := 0, 0; ; {
		token, err := scanner.Scan(lexer)
		if err != nil || token.Type == parse.EOF {
			return found
		}
		if returned > 0 && len(open) == 0 && startsStatement(previous, token) {
			found.topReturn = returned
		}
		switch token.Type {
		case '(', '{', '[':
			if brackets, open = brackets+1, append(open, token.Type); brackets > vmkit.MaxBrackets {
				found.tooDeep = token.Pos.Line
				return found
			}
		case ')', '}', ']':
			brackets, open = brackets-1, open[:max(0, len(open)-1)]
		case parse.TFunction, parse.TDo, parse.TIf, parse.TRepeat:
			open = append(open, token.Type)
		case parse.TEnd, parse.TUntil:
			open = open[:max(0, len(open)-1)]
		case parse.TReturn:
			if len(open) == 0 && returned == 0 {
				returned = token.Pos.Line
			}
		case ',', ';':
			if inTable := len(open) > 0 && open[len(open)-1] == '{'; inTable && found.slip == "" && (previous.Type == ',' || previous.Type == ';') {
				found.slipLine = token.Pos.Line
				found.slip = fmt.Sprintf("a table has nothing between %q and %q, which Lua does not allow; leave one out, or write nil between them",
					previous.Str, token.Str)
			}
		}
		previous = token
	}
}

// startsStatement reports whether a token cannot belong to the expressions before it.
func startsStatement(previous, token ast.Token) bool {
	switch token.Type {
	case parse.TLocal, parse.TIf, parse.TFor, parse.TWhile, parse.TDo, parse.TRepeat, parse.TReturn:
		return true
	case parse.TFunction, parse.TIdent:
		ends := []int{parse.TIdent, parse.TNumber, parse.TString, parse.TEnd, parse.TTrue, parse.TFalse, parse.TNil, ')', '}', ']', ';'}
		return slices.Contains(ends, previous.Type) && (token.Pos.Line > previous.Pos.Line || token.Type == parse.TFunction)
	}
	return false
}

// scannable blanks what gopher-lua's scanner wrongly refuses: a form feed or vertical tab between tokens, and the bracket of
// a comment such as --[==== that opens no long one. It also finds the line of an escape above \255, which that wrongly takes.
func scannable(source string) (_ string, largeEscape int) {
	text := []byte(source)
	for i := 0; i < len(text); i++ {
		rest, isComment := strings.CutPrefix(source[i:], "--")
		switch length := longBracket(rest); {
		case length > 0:
			i = len(source) - len(rest) + length - 1
		case isComment:
			if strings.HasPrefix(rest, "[") {
				text[i+2] = ' '
			}
			line, _, _ := strings.Cut(rest, "\n")
			i += 2 + len(line)
		case text[i] == '"' || text[i] == '\'':
			quote := text[i]
			for i++; i < len(text) && text[i] != quote; i++ {
				if text[i] == '\\' {
					i++
					if code := source[i:min(i+3, len(text))]; largeEscape == 0 && code > "255" && strings.Trim(code, "0123456789") == "" {
						largeEscape = 1 + strings.Count(source[:i], "\n")
					}
				}
			}
		case text[i] == '\f' || text[i] == '\v':
			text[i] = ' '
		}
	}
	return string(text), largeEscape
}

// longBracket is the length of the [[string]] or [=[string]=] with which a text starts, or 0.
func longBracket(text string) int {
	inner, opens := strings.CutPrefix(text, "[")
	if !opens {
		return 0
	}
	level := len(inner) - len(strings.TrimLeft(inner, "="))
	if !strings.HasPrefix(inner[level:], "[") {
		return 0
	}
	_, after, _ := strings.Cut(inner[level+1:], "]"+inner[:level]+"]")
	return len(text) - len(after)
}
