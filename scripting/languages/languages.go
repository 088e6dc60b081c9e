// Package languages compiles scripts, choosing the language by the file's extension.
package languages

import (
	"fmt"
	"path"
	"strings"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/js"
	"github.com/pachost/pachost/scripting/internal/lua"
)

// compilers holds each language under its extension. A compiler's errors are load faults.
var compilers = map[string]func(file, source string) (scripting.Program, error){
	".lua": lua.Compile,
	".js":  js.Compile,
}

// Compile compiles UTF-8 source. The file's name appears in messages. Every error is a [*scripting.Fault] of kind
// [scripting.LoadFault].
func Compile(file, source string) (scripting.Program, error) {
	compile, known := compilers[strings.ToLower(path.Ext(file))]
	if strings.EqualFold(path.Ext(file), ".ts") {
		return nil, loadFault("%s: a bot's file name must end in .lua or .js; to make one from TypeScript, see \"pachost docs javascript\"", file)
	}
	if !known {
		return nil, loadFault("%s: a bot's file name must end in .lua or .js", file)
	}
	if len(source) > scripting.MaxSourceBytes {
		return nil, loadFault("%s: the file is larger than the limit of 1 MiB", file)
	}
	return compile(file, source)
}

func loadFault(format string, args ...any) error {
	return &scripting.Fault{Kind: scripting.LoadFault, Message: fmt.Sprintf(format, args...)}
}
