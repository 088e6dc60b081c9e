package viewer_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
)

func ExampleWritePage() {
	result, err := host.Play(context.Background(), host.Match{Layout: "tiny", Seed: 7, Record: true})
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder // or a file, or an http.ResponseWriter
	if err := viewer.WritePage(&page, result.Replay); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.SplitN(page.String(), "\n", 2)[0])
	// Output: <!doctype html>
}

func ExamplePlay() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	err := viewer.Play(ctx, host.Match{Layout: "small"}, viewer.PlayOptions{
		Agents: []int{1},
		Listening: func(address string) {
			fmt.Println("The page is on this machine:", strings.HasPrefix(address, "http://127.0.0.1:"))
			stop() // a real program would call viewer.Open(address), and play until Ctrl-C
		},
	})
	fmt.Println(err)
	// Output:
	// The page is on this machine: true
	// context canceled
}
