package stdlib

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/common"
)

const notation = "Write methods as `state:getScore()` in Lua and as `state.getScore()` in JavaScript. " +
	"`T?` may be nothing (`nil` or `null`), `T[]` is a list, and an argument in brackets may be left out. " +
	"Prices are in [instructions](../budgets.md), on top of the call itself and of any list that is returned."

// Reference lists, as Markdown for a page under docs/api, all that the API has beyond what every game has.
func (a *API) Reference() string {
	own := a.library
	own.Funcs = without(own.Funcs, common.Library.Funcs)
	own.Modules = without(own.Modules, common.Library.Modules)
	own.Classes = without(own.Classes, common.Library.Classes)
	return reference("See also [what every game has](common.md). "+notation, own)
}

func without[T comparable](list, unwanted []T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return slices.Contains(unwanted, item) })
}

// A referencePage writes a library as Markdown.
type referencePage struct {
	strings.Builder
	// homes remembers where each function was first listed, since some have two.
	homes map[*scripting.Func]bool
}

func reference(introduction string, library scripting.Library) string {
	page := &referencePage{homes: map[*scripting.Func]bool{}}
	fmt.Fprintln(page, introduction)
	if len(library.Funcs) > 0 {
		page.section("Global functions", "")
		page.funcs("", library.Funcs)
	}
	for _, class := range library.Classes {
		page.class(class, library.MethodsOf(class))
	}
	for _, module := range library.Modules {
		page.section(module.Name, module.Doc)
		for _, constant := range module.Constants {
			page.row(module.Name+"."+constant.Name, constant.Type, constant.Doc, "")
		}
		page.funcs(module.Name+".", module.Funcs)
	}
	return page.String()
}

func (p *referencePage) class(class *scripting.Class, methods []*scripting.Func) {
	p.section(class.Name, class.Doc)
	for _, field := range class.Fields {
		p.row(field.Name, field.Type, field.Doc, "")
	}
	if class.Index != nil {
		for _, f := range []*scripting.Func{class.Index.Get, class.Index.Set} {
			if f != nil {
				p.row(f.Name, f.Returns, f.Doc, f.PriceText())
			}
		}
	}
	p.funcs("", methods)
}

func (p *referencePage) section(title, doc string) {
	fmt.Fprintf(p, "\n## %s\n\n", title)
	if doc != "" {
		fmt.Fprintf(p, "%s\n\n", doc)
	}
	p.WriteString("| Name | Gives | Meaning | Price |\n| --- | --- | --- | --- |\n")
}

func (p *referencePage) funcs(prefix string, funcs []*scripting.Func) {
	for _, f := range funcs {
		params := make([]string, len(f.Params))
		for i, param := range f.Params {
			if params[i] = param.Name + ": " + string(param.Type); param.Optional {
				params[i] = "[" + params[i] + "]"
			}
		}
		doc := f.Doc
		if p.homes[f] && prefix != "" {
			doc = "The same as the global function."
		}
		p.homes[f] = true
		p.row(prefix+f.Name+"("+strings.Join(params, ", ")+")", f.Returns, doc, f.PriceText())
	}
}

func (p *referencePage) row(name string, gives scripting.Type, doc, price string) {
	escape := strings.NewReplacer("|", `\|`).Replace
	if gives != "" {
		gives = "`" + gives + "`"
	}
	fmt.Fprintf(p, "| `%s` | %s | %s | %s |\n", escape(name), escape(string(gives)), escape(doc), cmp.Or(price, "0"))
}
