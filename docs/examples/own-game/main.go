// Own-game is the pachost command with two more games: dash, which is new, and heavy, a variant of capture.
package main

import (
	"errors"
	"log"

	"github.com/pachost/pachost/cmd/pachost/cli"
)

func main() {
	if err := errors.Join(registerDash(), registerHeavy()); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
