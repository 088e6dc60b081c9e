package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"testing"
	"time"
)

func TestStampedVersion(t *testing.T) {
	const unfilled, commit = "$", "0123456789abcdef0123456789abcdef01234567"
	own := func(version string) debug.Module { return debug.Module{Path: modulePath, Version: version} }
	used, replaced := own("v1.1.0"), own("v0.0.0")
	replaced.Replace = &debug.Module{Path: ".."}
	for want, got := range map[string]string{
		"v1.2.3":       stampedVersion(&debug.BuildInfo{Main: own("v1.2.3")}, commit),
		"0123456789ab": stampedVersion(&debug.BuildInfo{Main: own("(devel)")}, commit),
		"unknown":      stampedVersion(&debug.BuildInfo{Deps: []*debug.Module{&replaced}}, unfilled),
		"v1.1.0 in game@v2.0.0": stampedVersion(
			&debug.BuildInfo{Main: debug.Module{Path: "game", Version: "v2.0.0"}, Deps: []*debug.Module{&used}}, unfilled),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestACheckoutNamesOnlyABuildSinceItsLastCommit(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	root := t.TempDir()
	git := func(args ...string) string {
		command := exec.Command("git", append([]string{"-C", root, "-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
		command.Env = []string{"GIT_COMMITTER_DATE=1700000000 +0000"}
		output, err := command.Output()
		if err != nil {
			t.Fatal(args, err)
		}
		return string(output)
	}
	git("init")
	git("commit", "--allow-empty", "-m", "First")
	for _, c := range []struct {
		module, want string
		built        int64
	}{
		{modulePath, git("rev-parse", "HEAD")[:commitDigits], 1700000001},
		{modulePath, "", 1699999999},
		{"example.com/other", "", 1700000001},
	} {
		if err := os.WriteFile(filepath.Join(root, "go.mod"), []byte("module "+c.module+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		if got := commitAround(filepath.Join(root, "bin", "pachost"), time.Unix(c.built, 0)); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
