package contest_test

import (
	"context"
	"fmt"
	"log"
	"net/http/httptest"
	"os"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest"
)

func TestMain(m *testing.M) {
	host.ServeChild()
	os.Exit(m.Run())
}

// A contest's site goes on any server, and a team submits to it. A real one also calls RunNights, in a goroutine.
func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "contest")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	c, err := contest.Open(ctx, contest.Settings{Dir: dir, JoinCode: "open sesame"})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer c.Close()
	server := httptest.NewServer(c.Handler())
	defer server.Close()

	receipt, err := contest.Submission{
		Server: server.URL, Code: "open sesame", Name: new("Sleepers"),
		Bot: host.Bot{File: "mybot.lua", Source: `function chooseAction() return "Stop" end`},
	}.Send(ctx)
	fmt.Println(receipt.Team, receipt.Accepted, err)
	// Output: Sleepers true <nil>
}
