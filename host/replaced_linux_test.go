package host_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

// A copy of this test's program replaces its own file, and then plays.
func TestChildrenComeFromTheRunningProgram(t *testing.T) {
	if path := os.Getenv("REPLACED_PROGRAM"); path != "" {
		if err := host.WriteFile(path, []byte("#!/bin/sh\nexit 1\n"), 0o777); err != nil {
			t.Fatal(err)
		}
		if result := play(t, isolated(brief(4))); result.End != "moves" {
			t.Errorf("%+v", result)
		}
		return
	}
	path := filepath.Join(t.TempDir(), "copy")
	if output, err := exec.CommandContext(t.Context(), "cp", os.Args[0], path).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	command := exec.CommandContext(t.Context(), path, "-test.run", t.Name())
	command.Env = append(os.Environ(), "REPLACED_PROGRAM="+path)
	if output, err := command.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestAChildRefusesAHostOfAnotherBuild(t *testing.T) {
	for _, args := range [][]string{{"--pachost-child"}, {"--pachost-child", "another", "false"}} {
		output, err := exec.CommandContext(t.Context(), os.Args[0], args...).CombinedOutput()
		if err == nil || !strings.Contains(string(output), "has been replaced") {
			t.Errorf("%v: %v, %q", args, err, output)
		}
	}
}
