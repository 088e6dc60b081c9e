// Package manual shows the pages of package docs, as text or as one HTML file. It does no work until it is called.
package manual

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/pachost/pachost/docs"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

// A Page is a page of Markdown, or a file that the pages refer to.
type Page struct {
	// Name is the path within docs, less ".md", such as "api/capture". A built-in bot's is like "bots/capture/raider.js".
	Name string
	// Title is empty for a file that is not Markdown.
	Title  string
	source string
}

// A Manual is all the pages, in the order of its contents.
type Manual []Page

// sections are the folders of a manual.
var sections = [...]struct{ folder, heading string }{
	{"", "Manual"}, {"api", "Bot API"}, {"examples", "Examples"}, {"bots", "Built-in bots"},
}

// firstPage is where a newcomer starts.
const firstPage = "tutorial"

// Load reads the pages, and adds each registered game's API and bots.
func Load() Manual {
	var m Manual
	m.addAll(docs.Files, "")
	for _, ruleset := range host.Rulesets() {
		game, _ := host.FindGame(ruleset.Name) // it has just been listed
		if m.addAPI(game); game.Bots != nil {
			m.addAll(game.Bots, "bots/"+ruleset.Name)
		}
	}
	rank := func(p Page) int {
		if p.Name == firstPage {
			return -1
		}
		return p.section()
	}
	slices.SortFunc(m, func(a, b Page) int {
		return cmp.Or(rank(a)-rank(b), strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)))
	})
	return m
}

// addAPI writes the page of a game that docs does not have, or that has been extended.
func (m *Manual) addAPI(game host.Game) {
	name, reference := game.Ruleset.Name, game.API.Reference()
	if slices.ContainsFunc(*m, func(p Page) bool { return strings.HasSuffix(p.source, reference) }) {
		return
	}
	page := Page{Name: "api/" + name, Title: "Bot API: " + name}
	page.source = "# " + page.Title + "\n\n" + reference
	*m = append(slices.DeleteFunc(*m, func(p Page) bool { return p.Name == page.Name }), page)
}

// addAll leaves out pictures, and the bots that a variant shares with its game.
func (m *Manual) addAll(files fs.FS, folder string) {
	_ = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, _ error) error {
		data, _ := fs.ReadFile(files, name) // a folder has none
		page := Page{Name: path.Join(folder, name), source: strings.ReplaceAll(string(data), "\r\n", "\n")}
		repeated := slices.ContainsFunc(*m, func(p Page) bool { return p.source == page.source })
		if len(data) == 0 || path.Ext(name) == ".png" || repeated {
			return nil
		}
		if stem, isMarkdown := strings.CutSuffix(page.Name, ".md"); isMarkdown {
			if strings.HasPrefix(page.source, "<!--") {
				_, page.source, _ = strings.Cut(page.source, "-->\n")
			}
			_, heading, _ := strings.Cut(page.source, "# ")
			heading, _, _ = strings.Cut(heading, "\n")
			page.Name, page.Title = stem, cmp.Or(strings.ReplaceAll(heading, "`", ""), stem)
		}
		*m = append(*m, page)
		return nil
	})
}

func (p Page) section() int {
	for i, section := range sections {
		if strings.HasPrefix(p.Name, section.folder+"/") {
			return i
		}
	}
	return 0
}

// Names lists what [Manual.Find] takes.
func (m Manual) Names() (names []string) {
	for _, page := range m {
		names = append(names, page.Name)
	}
	return append(names, "api")
}

// Find gives the page of a name, or all the pages of a folder such as "api". It also takes a name as a link or a checkout
// would spell it, and a file's name without its folder.
func (m Manual) Find(name string) (Manual, error) {
	wanted, _, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(name, `\`, "/")), "#")
	wanted = strings.TrimSuffix(strings.TrimPrefix(path.Clean(wanted), "docs/"), ".md")
	for _, matches := range []func(name string) bool{
		func(name string) bool { return name == wanted },
		func(name string) bool { return strings.HasPrefix(name, wanted+"/") },
		func(name string) bool { return strings.HasSuffix(name, "/"+wanted) },
	} {
		if found := slices.DeleteFunc(slices.Clone(m), func(p Page) bool { return !matches(strings.ToLower(p.Name)) }); len(found) > 0 {
			return found, nil
		}
	}
	if nearest := scripting.Suggest(wanted, m.Names()); nearest != "" {
		return nil, fmt.Errorf("there is no page named %q; did you mean %s?", name, nearest) //nolint:staticcheck // a question
	}
	return nil, fmt.Errorf(`there is no page named %q; "pachost docs --text" lists them`, name)
}

// follow finds the page that a link on another leads to, and the heading there. Some lead to Go source, which is not here.
func (m Manual) follow(from Page, link string) (name, heading string, found bool) {
	file, heading, _ := strings.Cut(link, "#")
	if name = from.Name; file != "" {
		name = strings.TrimSuffix(strings.TrimPrefix(path.Join(path.Dir(from.Name), file), "../"), ".md")
	}
	return name, heading, slices.ContainsFunc(m, func(p Page) bool { return p.Name == name })
}

func isOutside(link string) bool { return strings.Contains(link, "://") }
