package child

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// The filter of system calls would hide whether Landlock holds, so it is tried alone, in a process of its own.
func TestLandlockAloneForbidsFiles(t *testing.T) {
	if folder := os.Getenv("LANDLOCK_TEST_FOLDER"); folder != "" {
		if err := forbidFiles(); err != nil && os.Getenv("CI") == "" {
			t.Skip(err)
		}
		_, readErr := os.ReadDir(folder)
		if writeErr := os.WriteFile(folder+"/x", nil, 0o600); !errors.Is(readErr, fs.ErrPermission) || !errors.Is(writeErr, fs.ErrPermission) {
			t.Error(readErr, writeErr)
		}
		return
	}
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run", t.Name())
	command.Env = append(os.Environ(), "LANDLOCK_TEST_FOLDER="+t.TempDir())
	if output, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	} else if strings.Contains(string(output), "SKIP") {
		t.Skip("this kernel has no Landlock")
	}
}
