// Package docs holds the manual, so that the command can show it.
package docs

import "embed"

// Files holds the pages as Markdown, their pictures, and the example configs.
//
//go:embed *.md *.png api examples
var Files embed.FS
