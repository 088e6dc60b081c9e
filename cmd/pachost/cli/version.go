package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

const (
	modulePath     = "github.com/pachost/pachost"
	unknownVersion = "unknown"
	commitDigits   = 12
	// archivedCommit is filled in by git archive.
	archivedCommit = "$Format:%H$"
)

// release is set by the linker in release builds.
var release string

// version is what the binary itself records, and so is the same wherever it is copied.
func version() string {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(release, stampedVersion(info, archivedCommit))
}

// stampedVersion also names an embedder's program, if that has a version.
func stampedVersion(info *debug.BuildInfo, archived string) string {
	own := unknownVersion
	if !strings.HasPrefix(archived, "$") {
		own = archived[:commitDigits]
	}
	if info == nil {
		return own
	}
	isStamped := func(m *debug.Module) bool { return m.Replace == nil && m.Version != "" && m.Version != "(devel)" }
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == modulePath && isStamped(m) {
			own = m.Version
		}
	}
	if info.Main.Path != modulePath && isStamped(&info.Main) {
		return fmt.Sprintf("%s in %s@%s", own, info.Main.Path, info.Main.Version)
	}
	return own
}

// checkoutCommit is for go run and -buildvcs=false, which leave no stamp. It looks for the checkout by the source's path, and
// where -trimpath has removed that, around the binary, or around the working folder for go run.
func checkoutCommit() string {
	binary, _ := os.Executable()
	info, err := os.Stat(binary)
	if err != nil {
		return ""
	}
	near, built := binary, info.ModTime()
	if strings.Contains(binary, string(filepath.Separator)+"go-build") {
		near, _ = os.Getwd()
		built = time.Now() // go run may reuse an older binary, but only of the same source
	}
	if _, source, _, _ := runtime.Caller(0); filepath.IsAbs(source) {
		near = source
	}
	return commitAround(near, built)
}

// commitAround is the commit of the checkout of pachost that holds a path, or "" if it has changed since a build.
func commitAround(path string, built time.Time) string {
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		if module, _ := os.ReadFile(filepath.Join(path, "go.mod")); !bytes.HasPrefix(module, []byte("module "+modulePath+"\n")) {
			continue
		}
		output, _ := exec.Command("git", "--git-dir", filepath.Join(path, ".git"), "reflog", "-1", "--date=unix", "--format=%H %gd").Output()
		var commit string
		var changed int64
		if _, err := fmt.Sscanf(string(output), "%s HEAD@{%d}", &commit, &changed); err == nil && changed <= built.Unix() {
			return commit[:commitDigits]
		}
	}
	return ""
}

func versionName() string {
	name := version()
	if name == unknownVersion {
		name = cmp.Or(checkoutCommit(), name)
	}
	return name
}

func versionLine() string {
	return fmt.Sprintf("pachost %s %s/%s (%s, price list %d)",
		versionName(), runtime.GOOS, runtime.GOARCH, runtime.Version(), scripting.PricesVersion)
}

func versionCommand() *cobra.Command {
	command := &cobra.Command{Use: "version", Short: "Print the version, and the system that this build is for", Args: cobra.NoArgs}
	asJSON := command.Flags().Bool("json", false, "print it as JSON, with the parts of the sandbox that are in force")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if !*asJSON {
			_, err := fmt.Fprintln(command.OutOrStdout(), versionLine())
			return err
		}
		sandbox, err := host.Sandbox()
		if err != nil {
			return err
		}
		return printJSON(command.OutOrStdout(), map[string]any{
			"version": versionName(), "os": runtime.GOOS, "arch": runtime.GOARCH, "go": runtime.Version(),
			"prices_version": scripting.PricesVersion, "sandbox": sandbox,
		})
	}
	return command
}
