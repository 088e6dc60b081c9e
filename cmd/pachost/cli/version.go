package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/scripting"
)

// release is set by the linker in release builds.
var release string

// version is the release's name, or else what the Go toolchain made of the checkout.
func version() string {
	if info, ok := debug.ReadBuildInfo(); release == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return release
}

func versionLine() string {
	return fmt.Sprintf("pachost %s %s/%s (%s, price list %d)",
		version(), runtime.GOOS, runtime.GOARCH, runtime.Version(), scripting.PricesVersion)
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, and the system that this build is for",
		Args:  cobra.NoArgs,
		Run:   func(command *cobra.Command, _ []string) { fmt.Fprintln(command.OutOrStdout(), versionLine()) },
	}
}
