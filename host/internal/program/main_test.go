package program_test

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// TestMain lets the test binary be the program, as "act PART". Every part ends by itself within a minute.
func TestMain(m *testing.M) {
	host.ServeChild()
	if len(os.Args) < 3 || os.Args[1] != "act" {
		os.Exit(m.Run())
	}
	time.AfterFunc(time.Minute, func() { os.Exit(9) })
	input.Buffer(nil, 1<<20)
	parts[os.Args[2]]()
}

var input = bufio.NewScanner(os.Stdin)

// playBy copies its input to its log, and answers each line of sight.
func playBy(answer func(turn int) string) {
	for turn := 0; input.Scan(); turn++ {
		fmt.Fprintln(os.Stderr, input.Text())
		if turn > 0 && input.Text() != "Q" {
			fmt.Print(answer(turn))
		}
	}
}

func stay(int) string { return "X\n" }

func hang() { time.Sleep(time.Hour) }

func flood(file *os.File, text string) {
	for block := strings.Repeat(text, 1000); ; {
		fmt.Fprint(file, block)
	}
}

var parts = map[string]func(){
	"stayer": func() { playBy(stay) },
	"asker": func() {
		playBy(func(turn int) string {
			fmt.Print("11,20\r\n")
			input.Scan()
			fmt.Fprintln(os.Stderr, "walls", input.Text())
			return []string{"North\n", " x \r\n"}[turn%2]
		})
	},
	"reporter": func() {
		folder, _ := os.Getwd()
		fmt.Fprintf(os.Stderr, "%s %q %q\n", filepath.Base(folder), os.Args[3:], os.Getenv("PACHOST_SECRET"))
		playBy(stay)
	},
	"builder": func() {
		built, _ := os.ReadFile("built")
		_ = os.WriteFile("built", append(built, '+'), 0o600)
	},
	"failer": func() { fmt.Println("bot.c:3: no such type"); os.Exit(2) },
	"crasher": func() {
		playBy(func(turn int) string {
			if turn == 2 {
				fmt.Fprintln(os.Stderr, "Traceback")
				os.Exit(4)
			}
			return "X\n"
		})
	},
	"quitter":      func() {},
	"closer":       func() { os.Stdout.Close(); hang() },
	"hanger":       func() { playBy(func(turn int) string { return map[int]string{1: "X\n"}[turn] }) },
	"slow-starter": func() { time.Sleep(time.Second); playBy(stay) },
	"stayer-on":    func() { playBy(stay); fmt.Fprintln(os.Stderr, "still here"); hang() },
	"repeater":     func() { flood(os.Stdout, "X\n") },
	"rambler":      func() { flood(os.Stdout, "X") },
	"pesterer":     func() { fmt.Println("X"); flood(os.Stdout, "1,1\n") },
	"shouter": func() {
		fmt.Fprint(os.Stderr, strings.Repeat("noise\n", 100_000)) // past the log's limit, however soon the game ends
		go flood(os.Stderr, "noise\n")
		playBy(stay)
	},
	// echoer answers a line with itself, after a wait for the file that the line names.
	"echoer": func() {
		for input.Scan() {
			for _, err := os.Stat(input.Text()); err != nil; _, err = os.Stat(input.Text()) {
				time.Sleep(time.Millisecond)
			}
			fmt.Println(input.Text())
		}
	},
}

func self(t *testing.T) string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func write(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// entry makes a program's folder. SELF in its commands is the test binary.
func entry(t *testing.T, commands string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), "my entry")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	write(t, folder, "command.txt", strings.ReplaceAll(commands, "SELF", `"`+self(t)+`"`))
	return folder
}

// beside is three quiet turns of a program and a Go player, with time enough for a busy machine.
func beside(folder string) host.Match {
	stays := func(context.Context, int, engine.Observation) (engine.Action, error) { return "Stop", nil }
	return host.Match{
		Ruleset: "royale", Seed: 1, Record: true,
		Bots:   []host.Bot{{Program: folder}, {NewPlayer: func(host.Seat) host.Player { return host.PlayerFunc(stays) }}},
		Rules:  map[string]any{"turns": 3, "ghosts_per_seat": 0},
		Limits: host.Limits{Init: 20 * time.Second, Move: 20 * time.Second},
	}
}

// play gives the program's result, once it has seen that the game went on whatever the program did.
func play(t *testing.T, match host.Match) host.SeatResult {
	t.Helper()
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	if result.Moves != match.Rules["turns"] || result.Seats[1].Fault != nil {
		t.Errorf("the other seat played %d turns, with the fault %v", result.Moves, result.Seats[1].Fault)
	}
	if err := result.Replay.Verify(); err != nil {
		t.Error(err)
	}
	return result.Seats[0]
}

// expectFault takes "kind: part of the message", or "" for no fault.
func expectFault(t *testing.T, seat host.SeatResult, want string) {
	t.Helper()
	kind, part, _ := strings.Cut(want, ": ")
	if fault := seat.Fault; (fault == nil) != (want == "") ||
		fault != nil && (string(fault.Kind) != kind || !strings.Contains(fault.Message, part)) {
		t.Errorf("got the fault %+v, want %q", fault, want)
	}
}
