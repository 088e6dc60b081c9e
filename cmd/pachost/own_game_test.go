package main

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestOwnGame builds the example of embedding, which is a module of its own, and uses it as a class would.
func TestOwnGame(t *testing.T) {
	folder := t.TempDir()
	build := exec.CommandContext(t.Context(), "go", "build", "-o", folder, ".")
	build.Dir = filepath.Join("..", "..", "docs", "examples", "own-game")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("testdata", "own-game"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "one": one},
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", folder+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return nil
		},
	})
}
