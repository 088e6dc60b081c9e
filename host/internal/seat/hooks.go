package seat

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/pachost/pachost/scripting"
)

const (
	setupHook = "registerInitialState"
	moveHook  = "chooseAction"
	finalHook = "final"
	saveHook  = "saveLearned"
)

// hooks are the top-level functions of one file.
type hooks struct {
	file, source string
	defined      []scripting.Hook
}

func (h hooks) index(name string) int {
	return slices.IndexFunc(h.defined, func(hook scripting.Hook) bool { return hook.Name == name })
}

func (h hooks) has(name string) bool { return h.index(name) >= 0 }

// place reads "file:line: ", or without the line if that is unknown.
func (h hooks) place(name string) string {
	if i := h.index(name); i >= 0 && h.defined[i].Line > 0 {
		return fmt.Sprintf("%s:%d: ", h.file, h.defined[i].Line)
	}
	return h.file + ": "
}

func (h hooks) origin(name string) string { return h.place(name) + name }

// check requires chooseAction. A near miss of an optional hook may be an honest name, so it only earns a note.
func (h hooks) check(note func(string)) error {
	if !h.has(moveHook) {
		message := fmt.Sprintf("%s: there is no function %s(me, state), which every bot needs", h.file, moveHook)
		if meant := cmp.Or(h.misspelling(moveHook), h.closeTo("getAction")); meant != "" {
			message = fmt.Sprintf("%s is never called; did you mean %s, which every bot needs?", h.origin(meant), moveHook)
		}
		if misplaced := h.misplaced(); misplaced != "" {
			message = misplaced
		}
		return &scripting.Fault{Kind: scripting.LoadFault, Message: message}
	}
	for _, hook := range []string{setupHook, finalHook, saveHook} {
		if meant := h.misspelling(hook); meant != "" {
			note(fmt.Sprintf("pachost: %s is not a hook; did you mean %s?\n", h.origin(meant), hook))
		}
	}
	return nil
}

// misplaced explains a chooseAction that the file has, but not as a hook. A VM lists one as "Bot.chooseAction".
func (h hooks) misplaced() string {
	isLua := strings.EqualFold(path.Ext(h.file), ".lua")
	for _, defined := range h.defined {
		holder, found := strings.CutSuffix(defined.Name, "."+moveHook)
		if !found {
			continue
		}
		handOver := "return " + holder
		if class, isClass := strings.CutSuffix(holder, ".prototype"); isClass {
			holder, handOver = "the class "+class, "export default new "+class+"(), or module.exports = new "+class+"()"
		} else if !isLua {
			handOver = "module.exports = " + holder
		}
		return fmt.Sprintf("%s%s is inside %s, which the file does not hand over; end the file with %s", h.place(defined.Name), moveHook, holder, handOver)
	}
	if h.has("default") && !isLua {
		return h.place("default") + "the default export is a function, and hooks go by their names; write export function " + moveHook + "(me, state)"
	}
	if line := definitionLine(h.source); line > 0 && !isLua {
		return fmt.Sprintf("%s:%d: %s is not handed over; put it at the top level, or end the file with module.exports = an object that has it, "+
			"such as new Bot(). A bundle needs --format=esm, or a --global-name", h.file, line, moveHook)
	}
	return ""
}

// definitionLine is where JavaScript seems to define the move hook, or 0.
func definitionLine(source string) int {
	found := regexp.MustCompile(`(?m)^[^/\n]*\b` + moveHook + `\s*(\([^()]*\)\s*\{|[:=])`).FindStringIndex(source)
	if found == nil {
		return 0
	}
	return 1 + strings.Count(source[:found[0]], "\n")
}

// misspelling finds a function whose name is close to that of a missing hook.
func (h hooks) misspelling(hook string) string {
	if h.has(hook) {
		return ""
	}
	return h.closeTo(hook)
}

func (h hooks) closeTo(hook string) string {
	for _, defined := range h.defined {
		typed := strings.ToLower(strings.ReplaceAll(defined.Name, "_", ""))
		if len(typed) <= 2*len(hook) && levenshtein.ComputeDistance(typed, strings.ToLower(hook)) <= len(hook)/4 {
			return defined.Name
		}
	}
	return ""
}
