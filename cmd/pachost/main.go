// Pachost plays Pac-Man programming contests. Run "pachost help" for its commands.
package main

import (
	"os"
	"runtime/debug"

	"github.com/pachost/pachost/cmd/pachost/cli"
	"github.com/pachost/pachost/host"
)

func main() {
	host.ServeChild()
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400) // games make much garbage and keep little, so a larger heap saves a third of the time
	}
	status := cli.Main(os.Args[1:])
	host.CloseIdleChildren()
	os.Exit(status)
}
