package languages_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
)

// fuzz checks that any source ends in a result or a fault of the script's own, and costs the same when profiled.
func fuzz(f *testing.F, file string) {
	for _, path := range scripts(f, "language") {
		if filepath.Ext(path) == filepath.Ext(file) {
			f.Add(readFile(f, path))
		}
	}
	for _, source := range endless[file] {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		const limit = 20_000
		plain, profiled := start(file, source, limit, scripting.Config{}), start(file, source, limit, scripting.Config{Profile: true})
		if plain.text() != profiled.text() || plain.meter.Used() != profiled.meter.Used() {
			t.Errorf("%q after %d, but when profiled %q after %d", plain.text(), plain.meter.Used(), profiled.text(), profiled.meter.Used())
		}
		if fault := plain.fault; fault != nil && (!strings.HasPrefix(fault.Message, file) ||
			strings.Contains(fault.Message, "internal error") || strings.Contains(fault.Message, "cannot handle")) {
			t.Error(fault.Message)
		}
	})
}

func FuzzLua(f *testing.F) { fuzz(f, "bot.lua") }

func FuzzJavaScript(f *testing.F) { fuzz(f, "bot.js") }
