// Pachost plays Pac-Man programming contests. Run "pachost help" for its commands.
package main

import (
	"os"

	"github.com/pachost/pachost/cmd/pachost/internal/cli"
	"github.com/pachost/pachost/host"
)

func main() {
	host.ServeChild()
	status := cli.Main(os.Args[1:])
	host.CloseIdleChildren()
	os.Exit(status)
}
