package js

import (
	"maps"
	"slices"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// defaultName is the variable that holds a default export without a name. Its declaration is as long as "export default".
const defaultName = "$default$"

// exportMark is a statement as long as the word that it stands in for.
const exportMark = "$xprt;"

const (
	gap        = `(?:\s|/\*[^*'"\x60]*\*/)`
	identifier = `[\pL_$][\pL\pN_$]*`
)

// exportPattern finds what may be the start of an export. Its groups are the name of a default, any other default,
// a list, and the from after a list.
var exportPattern = vmkit.Pattern(`\bexport(?:` + gap + `+default\s+(?:(?:async\s+)?function[\s*]+|class\s+)(` + identifier + `)` +
	`|(` + gap + `+default\b)` +
	`|` + gap + `*\{((?:[\pL\pN_$,\s]|//[^\n\x60]*|/\*[^*\x60]*\*/)*)\}(\s*from\s*["'])?` +
	`|` + gap + `+(?:async|class|const|function|let|var)\b)`)

var comments = vmkit.Pattern(`//.*|/\*[^*]*\*/`)

// An export is one statement of a module, with the text that goja, which has no modules, is given in place of its start.
type export struct {
	at          int
	replacement string
	names       map[string]string // each local name, under the name by which it is exported
}

func findExports(source string) (found []export) {
	for _, match := range exportPattern().FindAllStringSubmatchIndex(source, -1) {
		group := func(i int) string { return source[max(0, match[2*i]):max(0, match[2*i+1])] }
		e := export{at: match[0], replacement: exportMark, names: map[string]string{}}
		switch all := group(0); {
		case group(4) != "" || strings.HasSuffix(source[:e.at], "."): // from another file, or a field
			continue
		case group(1) != "" && group(1) != "extends":
			e.replacement, e.names["default"] = blank(all[:strings.Index(all, "default")+len("default")], exportMark), group(1)
		case group(1) != "" || group(2) != "":
			e.replacement, e.names["default"] = blank(all[:strings.Index(all, "default")+len("default")], ""), defaultName
			e.replacement = "var " + defaultName + "=" + keepLines(e.replacement, len("export default"))
		case match[6] >= 0:
			e.replacement = blank(all, exportMark)
			for item := range strings.SplitSeq(comments().ReplaceAllString(group(3), " "), ",") {
				if words := strings.Fields(item); len(words) > 0 {
					e.names[words[len(words)-1]] = words[0]
				}
			}
		}
		found = append(found, e)
	}
	return found
}

// blank turns text into spaces, after a start that takes the place of its first letters. Line breaks stay.
func blank(text, start string) string {
	spaces := []byte(text[len(start):])
	for i, b := range spaces {
		if b != '\n' {
			spaces[i] = ' '
		}
	}
	return start + string(spaces)
}

// keepLines shortens blank text by so many bytes, and keeps its line breaks if there is room for them.
func keepLines(spaces string, less int) string {
	lines := min(strings.Count(spaces, "\n"), len(spaces)-less)
	return strings.Repeat("\n", lines) + strings.Repeat(" ", len(spaces)-less-lines)
}

func replaceExports(source string, exports []export) string {
	text := []byte(source)
	for _, e := range exports {
		copy(text[e.at:], e.replacement)
	}
	return string(text)
}

// parseModule parses source that may have exports, and gives their names. Since the word may also be in a string or a
// comment, a first parse with all of them replaced tells which begin a statement.
func parseModule(file, source string) (tree *ast.Program, names map[string]string, err error) {
	exports := findExports(source)
	if tree, err = parse(file, replaceExports(source, exports)); err != nil {
		return nil, nil, err
	}
	starts := map[int]bool{}
	for _, statement := range tree.Body {
		starts[int(statement.Idx0())-tree.File.Base()] = true
	}
	var kept []export
	names = map[string]string{}
	for _, e := range exports {
		if !starts[e.at] {
			continue
		}
		if strings.HasPrefix(e.replacement, exportMark) {
			e.replacement = blank(e.replacement, ";")
		}
		kept = append(kept, e)
		for _, exported := range slices.Sorted(maps.Keys(e.names)) {
			if names[exported] != "" {
				return nil, nil, &goja.CompilerSyntaxError{CompilerError: goja.CompilerError{
					Message: "Duplicate export of '" + exported + "'", File: tree.File, Offset: e.at,
				}}
			}
			names[exported] = e.names[exported]
		}
	}
	tree, err = parse(file, replaceExports(source, kept))
	return tree, names, err
}

func checkExports(file, source string, exports map[string]string, declared []*variable) error {
	for _, local := range slices.Sorted(maps.Values(exports)) {
		if !slices.ContainsFunc(declared, func(v *variable) bool { return v.name == local }) {
			line := 1 + strings.Count(source[:max(0, strings.LastIndex(source, local))], "\n")
			return vmkit.LoadFault(file, line, "SyntaxError: "+local+" is exported, but the file declares no such name")
		}
	}
	return nil
}
