package manual

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"path"
	"strings"

	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/extension"
	"github.com/yuin/goldmark/v2/parser"
	"github.com/yuin/goldmark/v2/renderer/html"
	"github.com/yuin/goldmark/v2/text"

	"github.com/pachost/pachost/docs"
)

//go:embed manual.html
var layout string

// An article is a page as manual.html shows it.
type article struct {
	Page
	Section string // the heading that it comes first under, if any
	Source  string // of a file that is not Markdown
	Body    template.HTML
	Start   bool
}

// HTML gives the whole manual as one file that asks for nothing else. It opens at a page, or with "" at the first.
func (m Manual) HTML(start string) ([]byte, error) {
	articles := make([]article, len(m))
	for i, page := range m {
		a := article{Page: page, Start: page.Name == start || start == "" && i == 0}
		if i == 0 || page.section() != m[i-1].section() {
			a.Section = sections[page.section()].heading
		}
		var err error
		if page.Title == "" {
			a.Source = page.source
		} else if a.Body, err = m.render(page); err != nil {
			return nil, err
		}
		articles[i] = a
	}
	var file bytes.Buffer
	anchor := func(name string) template.URL { return template.URL("#" + name) } // the names are our own
	err := template.Must(template.New("").Funcs(template.FuncMap{"anchor": anchor}).Parse(layout)).Execute(&file, articles)
	return file.Bytes(), err
}

// render gives headings ids of the form "page:heading", and makes the links lead to those.
func (m Manual) render(page Page) (template.HTML, error) {
	source := []byte(page.source)
	document := parser.New(parser.WithAutoHeadingID(), parser.WithExtensions(extension.NewTableParser())).Parse(source)
	var deadLinks []ast.Node
	err := ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Heading:
			id, _ := node.Attribute("id")
			node.SetAttribute("id", text.NewMultiLineValue(page.Name+":"+id.Value(source), text.IdentityDecoder))
		case *ast.Image:
			picture, err := docs.Files.ReadFile(path.Join(path.Dir(page.Name), node.Destination.Value(source)))
			if err == nil {
				node.Destination = address("data:image/png;base64," + base64.StdEncoding.EncodeToString(picture))
			}
		case *ast.Link:
			link := node.Destination.Value(source)
			if name, heading, found := m.follow(page, link); found {
				node.Destination = address("#" + strings.TrimSuffix(name+":"+heading, ":"))
			} else if !isOutside(link) {
				deadLinks = append(deadLinks, node)
			}
		}
		return ast.WalkContinue, nil
	})
	if err != nil {
		return "", err
	}
	for _, link := range deadLinks {
		for link.HasChildren() {
			link.Parent().InsertBefore(link, link.FirstChild())
		}
		link.Parent().RemoveChild(link)
	}
	var body bytes.Buffer
	err = html.New(html.WithExtensions(extension.NewTableHTMLRenderer())).Render(&body, source, document)
	return template.HTML(body.String()), err // the renderer escapes text, and omits raw HTML
}

func address(link string) text.SingleLineValue {
	return text.NewSingleLineValue(link, text.IdentityDecoder)
}
