package starter

import (
	"fmt"
	"strings"

	"github.com/pachost/pachost/scripting"
)

// The editor is told of LuaJIT because that, like the sandbox, is Lua 5.1 with goto.
const luaConfig = `{
  "runtime.version": "LuaJIT",
  "diagnostics.disable": ["lowercase-global", "duplicate-set-field", "need-check-nil"]
}
`

const luaPreamble = `
---A cell. It cannot be changed, and equal positions are ==.
---@class Position
---@field x number
---@field y number

---@alias PositionLike Position | {x: number, y: number} | number[]

---Shows any value, with all that it holds, as readable text.
---@param value any
---@return string
function inspect(value) end
`

var luaDialect = dialect{optional: " | nil"}

type luaFile struct{ strings.Builder }

// luaTypes writes annotations for the Lua language server.
func luaTypes(library *scripting.Library) string {
	file := &luaFile{}
	file.WriteString("---@meta\n-- " + generatedNote + "\n-- luacheck: ignore\n" + luaPreamble)
	for _, class := range library.Classes {
		file.class(class, library.MethodsOf(class))
	}
	file.funcs("", library.Funcs)
	for _, module := range library.Modules {
		fmt.Fprintf(file, "\n---%s\n---@class %sModule\n", module.Doc, module.Name)
		for _, constant := range module.Constants {
			file.field(constant.Name, constant.Type, constant.Doc)
		}
		file.WriteString(module.Name + " = {}\n")
		file.funcs(module.Name+".", module.Funcs)
	}
	return file.String()
}

func (l *luaFile) field(name string, of scripting.Type, doc string) {
	fmt.Fprintf(l, "---@field %s %s # %s\n", name, luaDialect.spell(of, false), doc)
}

func (l *luaFile) class(class *scripting.Class, methods []*scripting.Func) {
	fmt.Fprintf(l, "\n---%s\n---@class %s\n", class.Doc, class.Name)
	if class.Index != nil {
		l.field("["+luaDialect.spell(class.Index.Get.Params[0].Type, true)+"]", class.Index.Get.Returns, class.Index.Get.Doc)
	} else if class.Open {
		l.field("[string]", "any", "Whatever you have set.")
	}
	for _, field := range class.Fields {
		l.field(field.Name, field.Type, field.Doc)
	}
	// The suffix keeps the class's table apart from a global function of the same name.
	fmt.Fprintf(l, "local %sClass = {}\n", class.Name)
	l.funcs(class.Name+"Class:", methods)
}

func (l *luaFile) funcs(prefix string, funcs []*scripting.Func) {
	for _, f := range funcs {
		fmt.Fprintf(l, "\n---%s\n", docOf(f))
		names := make([]string, len(f.Params))
		for i, param := range f.Params {
			mark := ""
			if names[i] = param.Name; param.Optional {
				mark = "?"
			}
			fmt.Fprintf(l, "---@param %s%s %s\n", param.Name, mark, luaDialect.spell(param.Type, true))
		}
		if f.Returns != "" {
			fmt.Fprintf(l, "---@return %s\n", luaDialect.spell(f.Returns, false))
		}
		fmt.Fprintf(l, "function %s%s(%s) end\n", prefix, f.Name, strings.Join(names, ", "))
	}
}

func luacheckConfig(library *scripting.Library) string {
	var text strings.Builder
	text.WriteString(`std = "luajit"
unused_args = false
globals = { "registerInitialState", "chooseAction", "final", "saveLearned" }
read_globals = {
  "inspect",
`)
	for _, f := range library.Funcs {
		fmt.Fprintf(&text, "  %q,\n", f.Name)
	}
	for _, module := range library.Modules {
		fmt.Fprintf(&text, "  %s = { fields = {\n", module.Name)
		for _, constant := range module.Constants {
			if constant.Value.Kind() == scripting.RecordKind || constant.Value.Kind() == scripting.ListKind {
				fmt.Fprintf(&text, "    %s = { other_fields = true },\n", constant.Name)
			} else {
				fmt.Fprintf(&text, "    %q,\n", constant.Name)
			}
		}
		for _, f := range module.Funcs {
			fmt.Fprintf(&text, "    %q,\n", f.Name)
		}
		text.WriteString("  } },\n")
	}
	return text.String() + "}\n"
}
