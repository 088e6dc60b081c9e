package class

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

const (
	nameFile     = "name.txt"
	partnersFile = "partners.txt"
	learnedFile  = "learned.json"
	commandFile  = "command.txt"
	teamStem     = "myTeam"
	macFolder    = "__MACOSX"

	editorTypes = "it holds types for an editor, not a bot"
)

// clutter says why an entry is of no interest, if it is something that systems and tools leave behind.
func clutter(n *node) (reason string) {
	name := strings.ToLower(n.name)
	switch {
	case strings.HasPrefix(name, "._"), slices.Contains([]string{"__macosx", ".ds_store", "thumbs.db", "desktop.ini"}, name):
		return "it is the operating system's own"
	case strings.HasPrefix(name, "."):
		return "it is hidden"
	case strings.HasPrefix(name, "~$"), strings.HasSuffix(name, "~"):
		return "it is an editor's backup"
	case name == "__pycache__", name == "node_modules":
		return "it is a tool's own folder"
	}
	return ""
}

func isText(name string) bool { return strings.EqualFold(path.Ext(name), ".txt") }

// isSideFile reports whether a file is one that goes with a bot.
func isSideFile(name string) bool {
	return slices.Contains([]string{nameFile, partnersFile, learnedFile}, strings.ToLower(name))
}

func isZip(name string) bool { return strings.EqualFold(path.Ext(name), ".zip") }

// withoutText takes off the .txt that Notepad adds to a script's name.
func withoutText(name string) string {
	if short := name[:len(name)-len(path.Ext(name))]; isText(name) && isScript(short) {
		return short
	}
	return name
}

// language is a script's extension, and empty for any other file.
func language(name string) string {
	if extension := strings.ToLower(path.Ext(withoutText(name))); extension == ".lua" || extension == ".js" {
		return extension
	}
	return ""
}

func isScript(name string) bool { return language(name) != "" }

func stem(name string) string {
	name = withoutText(name)
	return strings.TrimSuffix(strings.TrimSuffix(name, path.Ext(name)), ".tar")
}

func isEditorTypes(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, "pachost.d") || strings.HasSuffix(name, ".d.ts")
}

// A rank says how surely a script's name marks it as the bot.
type rank int

const (
	teamName rank = iota
	usualName
	otherName
)

func rankOf(name string) rank {
	if !isScript(name) {
		return otherName
	}
	// Explorer hides the extension, so people type it again.
	switch strings.TrimSuffix(strings.ToLower(stem(name)), language(name)) {
	case "myteam":
		return teamName
	case "my_team", "mybot":
		return usualName
	}
	return otherName
}

// A kind is a sort of file that students hand in by mistake.
type kind struct {
	// what may be published.
	what, advice string
	extensions   []string
	// entry is set if such a file, loose in a folder made by hand, is more likely a student's than the instructor's.
	entry bool
	// content recognises it under a script's name.
	content *regexp.Regexp
}

const (
	plainAdvice  = "save the bot as plain text, named myTeam.lua or myTeam.js"
	scriptAdvice = "a bot is one Lua or JavaScript file, named myTeam.lua or myTeam.js"
)

var (
	python  = kind{"a Python file", scriptAdvice, []string{".py", ".ipynb"}, true, regexp.MustCompile(`(?m)^\s*def \w+\(.*\).*:\s*$`)}
	webPage = regexp.MustCompile(`(?i)^\s*<(!doctype|html)`)
	kinds   = []kind{
		python,
		{"an RTF document", plainAdvice, []string{".rtf"}, true, regexp.MustCompile(`^\s*\{\\rtf`)},
		{"a Word document", plainAdvice, []string{".doc", ".docx"}, true, regexp.MustCompile(`^ÐÏ\x11à|(?s)^PK\x03\x04.*word/`)},
		{"a word processor's document", plainAdvice, []string{".odt", ".pages"}, true, nil},
		{"a zip file under another name", "end its name with .zip", nil, false, regexp.MustCompile(`^PK\x03\x04`)},
		{"an archive that is not a zip file", "use a zip file", []string{".rar", ".7z", ".gz", ".tgz", ".tar"}, true, nil},
		{"a PDF file", plainAdvice, []string{".pdf"}, false, regexp.MustCompile(`^%PDF-`)},
		{"typed text, a link or a web page", plainAdvice, []string{".html", ".htm"}, false, webPage},
		{"a script whose name ends in .mjs or .cjs", "end its name with .js", []string{".mjs", ".cjs"}, true, nil},
		{"a file in another language", scriptAdvice, []string{".ts", ".java", ".c", ".cpp", ".cs", ".go", ".rs"}, false, nil},
		{"a text file", plainAdvice, []string{".txt", ".md"}, false, nil},
	}
	otherKind = kind{what: "a file of another kind", advice: scriptAdvice}
)

func kindOf(name string) kind {
	for _, k := range kinds {
		if slices.Contains(k.extensions, strings.ToLower(path.Ext(name))) {
			return k
		}
	}
	return otherKind
}

var (
	scriptWords = regexp.MustCompile(`\bfunction\b[\w .:]*\(|=>`)
	// definesHook matches a definition in either language, and not a mere call.
	definesHook = regexp.MustCompile(`function\s+(\w+[.:])*chooseAction\b|\bchooseAction["'\]]*\s*(=[^=]|:|\([^()]*\)\s*\{)`)
)

// disguise tells what a file with a script's name really is, if it is no script.
func disguise(source string) (k kind, disguised bool) {
	for _, k := range kinds {
		// A script may quote Python in a comment.
		if k.content != nil && k.content.MatchString(source) && (k.what != python.what || !scriptWords.MatchString(source)) {
			return k, true
		}
	}
	return kind{}, false
}
