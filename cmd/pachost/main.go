// Pachost plays Pac-Man programming contests. Run "pachost help" for its commands.
package main

import "github.com/pachost/pachost/cmd/pachost/cli"

func main() { cli.Main() }
