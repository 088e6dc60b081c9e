package languages_test

import (
	"path/filepath"
	"testing"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
)

// BenchmarkMetering runs each cost script here, and on its library as that comes.
func BenchmarkMetering(b *testing.B) {
	for _, path := range scripts(b, "cost") {
		file, source := filepath.Base(path), readFile(b, path)
		b.Run(file+"/metered", func(b *testing.B) {
			for b.Loop() {
				if fault := run(file, source).fault; fault != nil {
					b.Fatal(fault)
				}
			}
		})
		b.Run(file+"/bare", func(b *testing.B) {
			for b.Loop() {
				var err error
				if filepath.Ext(file) == ".lua" {
					err = lua.NewState().DoString("print = function() end " + source)
				} else {
					_, err = goja.New().RunString("console = { log() {} }; " + source)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
