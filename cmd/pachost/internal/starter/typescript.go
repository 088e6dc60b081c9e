package starter

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/pachost/pachost/scripting"
)

// Each bot is a module of its own to the editor, so that two in one folder do not clash.
const jsConfig = `{
  "compilerOptions": {
    "checkJs": true,
    "strict": false,
    "target": "es2022",
    "lib": ["es2022"],
    "types": [],
    "moduleDetection": "force"
  }
}
`

const typeScriptPreamble = `/// <reference lib="es2022" />

/** A cell. It cannot be changed, and equal positions are the same object. */
interface Position extends Iterable<number> {
  readonly x: number;
  readonly y: number;
  readonly 0: number;
  readonly 1: number;
}
type PositionLike = Position | { x: number; y: number } | readonly number[];

interface Console {
  /** Writes to your bot's log. */
  log(...values: any[]): void;
  info(...values: any[]): void;
  warn(...values: any[]): void;
  error(...values: any[]): void;
}
declare var console: Console;
declare function structuredClone<T>(value: T): T;
`

var typeScriptDialect = dialect{
	names:    map[string]string{"integer": "number", "table": "Record<string, any>", "function": "((...args: any[]) => any)"},
	optional: " | null",
}

type typeScriptFile struct{ strings.Builder }

func typeScript(library *scripting.Library) string {
	file := &typeScriptFile{}
	file.WriteString("// " + generatedNote + "\n" + typeScriptPreamble)
	for _, class := range library.Classes {
		file.class(class, library.MethodsOf(class))
	}
	for _, f := range library.Funcs {
		file.WriteString("\n")
		if makesObject(f) {
			file.entry("", docOf(f), "declare const "+f.Name+": "+constructorType(f)+";")
		} else {
			file.entry("", docOf(f), "declare function "+f.Name+signature(f)+";")
		}
	}
	for _, module := range library.Modules {
		file.WriteString("\n")
		file.entry("", module.Doc, "declare const "+module.Name+": {")
		for _, constant := range module.Constants {
			file.field(constant.Name, constant.Type, constant.Doc)
		}
		file.members(module.Funcs)
	}
	return file.String()
}

func (t *typeScriptFile) entry(indent, doc, declaration string) {
	fmt.Fprintf(t, "%s/** %s */\n%[1]s%[3]s\n", indent, doc, declaration)
}

func (t *typeScriptFile) field(name string, of scripting.Type, doc string) {
	t.entry("  ", doc, "readonly "+name+": "+typeScriptDialect.spell(of, false)+";")
}

func (t *typeScriptFile) class(class *scripting.Class, methods []*scripting.Func) {
	t.WriteString("\n")
	t.entry("", class.Doc, "interface "+class.Name+" {")
	if index := class.Index; index != nil && index.Get.Params[0].Type == "integer" {
		t.entry("  ", docOf(index.Get), "[index: number]: "+typeScriptDialect.spell(index.Get.Returns, false)+";")
	} else if index != nil || class.Open {
		t.WriteString("  [key: string]: any;\n")
	}
	for _, field := range class.Fields {
		t.field(field.Name, field.Type, field.Doc)
	}
	t.members(methods)
}

// members ends an interface or an object with its functions.
func (t *typeScriptFile) members(funcs []*scripting.Func) {
	for _, f := range funcs {
		if makesObject(f) {
			t.entry("  ", docOf(f), "readonly "+f.Name+": "+constructorType(f)+";")
		} else {
			t.entry("  ", docOf(f), f.Name+signature(f)+";")
		}
	}
	t.WriteString("}\n")
}

// makesObject reports whether a function is one such as Counter, which may be called with new.
func makesObject(f *scripting.Func) bool { return unicode.IsUpper(rune(f.Name[0])) }

func constructorType(f *scripting.Func) string { return fmt.Sprintf("{ %s; new %[1]s }", signature(f)) }

func signature(f *scripting.Func) string {
	params := make([]string, len(f.Params))
	for i, param := range f.Params {
		if params[i] = param.Name; param.Optional {
			params[i] += "?"
		}
		params[i] += ": " + typeScriptDialect.spell(param.Type, true)
	}
	return "(" + strings.Join(params, ", ") + "): " + typeScriptDialect.spell(cmp.Or(f.Returns, "void"), false)
}
