package manual

import (
	"fmt"
	"regexp"
	"strings"
)

// Contents lists the pages.
func (m Manual) Contents() string {
	var text strings.Builder
	text.WriteString(`The manual of pachost. "pachost docs PAGE" shows one page.` + "\n")
	for i, page := range m {
		if i == 0 || page.section() != m[i-1].section() {
			fmt.Fprintf(&text, "\n%s\n", sections[page.section()].heading)
		}
		fmt.Fprintln(&text, " ", strings.TrimSpace(fmt.Sprintf("%-16s %s", page.Name, page.Title)))
	}
	return text.String()
}

// Text gives some pages as they are written, except that each link to another page names the command that shows it.
func (m Manual) Text(pages Manual) string {
	codeOrLink := regexp.MustCompile("(?s)```.*?```|`[^`]*`|(!?)\\[([^][]+)\\]\\(([^()\\s]+)\\)")
	var texts []string
	for _, page := range pages {
		if page.Title == "" {
			texts = append(texts, page.source)
			continue
		}
		texts = append(texts, codeOrLink.ReplaceAllStringFunc(page.source, func(match string) string {
			parts := codeOrLink.FindStringSubmatch(match)
			isPicture, label, link := parts[1] != "", parts[2], parts[3]
			switch name, _, found := m.follow(page, link); {
			case link == "" || isOutside(link):
				return match
			case isPicture:
				return "(A picture, in the browser: " + label + ")"
			case found && name != page.Name:
				return label + " (pachost docs " + name + ")"
			}
			return label
		}))
	}
	return strings.Join(texts, "\n")
}
