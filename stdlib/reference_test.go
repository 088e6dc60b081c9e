package stdlib

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/common"
)

var update = flag.Bool("update", false, "write docs/api from the declarations")

const notation = "Write methods as `state:getScore()` in Lua and as `state.getScore()` in JavaScript. " +
	"`T?` may be nothing (`nil` or `null`), `T[]` is a list, and an argument in brackets may be left out. " +
	"Prices are in [instructions](../budgets.md), on top of the call itself and of any list that is returned."

func TestReferenceIsCurrent(t *testing.T) {
	pages := map[string]string{"common": reference("Bot API: every game", notation, common.Library)}
	for name, game := range games {
		family, _, _ := strings.Cut(name, "-")
		pages[family] = reference("Bot API: "+game.Title,
			"See also [what every game has](common.md). "+notation, game.Library)
	}
	for name, want := range pages {
		path := filepath.Join("..", "docs", "api", name+".md")
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); string(got) != want {
			t.Errorf("%s is stale; run go test ./stdlib -update", path)
		}
	}
}

// A referencePage writes a library as Markdown.
type referencePage struct {
	strings.Builder
	// homes remembers where each function was first listed, since some have two.
	homes map[*scripting.Func]bool
}

func reference(title, introduction string, library scripting.Library) string {
	page := &referencePage{homes: map[*scripting.Func]bool{}}
	fmt.Fprintf(page, "<!-- Written from the declarations by `go test ./stdlib -update`. -->\n# %s\n\n%s\n", title, introduction)
	if len(library.Funcs) > 0 {
		page.section("Global functions", "")
		page.funcs("", library.Funcs)
	}
	for _, class := range library.Classes {
		page.class(class)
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

func (p *referencePage) class(class *scripting.Class) {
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
	p.funcs("", class.Methods)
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
