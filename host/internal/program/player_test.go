package program_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/program"
	"github.com/pachost/pachost/host/internal/seat"
)

func TestRoyaleDialogue(t *testing.T) {
	result := play(t, beside(entry(t, "SELF act asker")))
	dialogue := regexp.MustCompile(`^([0-9a-f]{225})\n(?:\d+,\d+X(?: \d+,\d+[PoOFX])+\nwalls (.)\n){3}Q\n$`)
	found := dialogue.FindStringSubmatch(result.Log)
	if found == nil || found[2][0] != found[1][5*15+11] {
		t.Errorf("the program was sent:\n%s", result.Log)
	}
	expectFault(t, result, `illegal: my entry returned "North\n"`)
	if result.Faults != 1 {
		t.Errorf("got %d faults, want only the one of turn 2", result.Faults)
	}
}

func TestMisbehaviourCostsOnlyTheSeat(t *testing.T) {
	for part, want := range map[string]string{
		"crasher":      "error: my entry: the program ended before the game did (exit status 4)",
		"quitter":      "error: ended before the game did",
		"closer":       "error: closed its output",
		"rambler":      "error: a line above the limit of 1 MiB",
		"hanger":       "clock: no answer came within 300ms",
		"pesterer":     "clock: no answer came within 300ms",
		"repeater":     "",
		"slow-starter": "",
		"stayer-on":    "",
		"shouter":      "",
	} {
		t.Run(part, func(t *testing.T) {
			t.Parallel()
			match := beside(entry(t, "SELF act "+part))
			if strings.HasPrefix(want, "clock") {
				match.Limits.Move = 300 * time.Millisecond
			} else if part == "slow-starter" {
				match.Limits.Move, match.Rules["turns"] = 300*time.Millisecond, 1
			}
			result := play(t, match)
			expectFault(t, result, want)
			ending := map[string]string{"crasher": "Traceback\n", "stayer-on": "Q\nstill here\n", "shouter": "256 KiB]\n"}[part]
			if !strings.HasSuffix(result.Log, ending) || len(result.Log) > seat.LogBytes+100 {
				t.Errorf("the log has %d bytes, and ends %q", len(result.Log), result.Log[max(0, len(result.Log)-60):])
			}
		})
	}
}

func TestCommandsAsPeopleWriteThem(t *testing.T) {
	t.Setenv("PACHOST_SECRET", "join code")
	const arguments = ` act reporter "a b" c`
	files := map[string]string{
		"with marks and CRLF": "\ufeff# my bot\r\nSELF" + arguments + "\r\n\r\n",
		"through a shell":     "cd . && SELF" + arguments,
	}
	if runtime.GOOS != "windows" {
		for _, command := range []string{"./linked", `.\linked`, "linked", "sh run.sh", "./run.sh", "./marked"} {
			files[command] = command + arguments
		}
	}
	for name, commands := range files {
		t.Run(name, func(t *testing.T) {
			folder := entry(t, commands)
			_ = os.Symlink(self(t), filepath.Join(folder, "linked")) // only Unix needs it
			write(t, folder, "run.sh", `./linked "$@"`)
			write(t, folder, "marked", "#!/elsewhere/env sh\r\n./linked \"$@\"")
			result := play(t, beside(folder))
			expectFault(t, result, "")
			if want := `my entry ["a b" "c"] ""`; !strings.HasPrefix(result.Log, want) {
				t.Errorf("the log starts %.60q, want %s", result.Log, want)
			}
		})
	}
}

func TestBadCommandsAreLoadFaults(t *testing.T) {
	for commands, want := range map[string]string{
		"\n":                               "load: my entry/command.txt: there is no command",
		"\npachost-absent bot.py":          "load: my entry/command.txt:2: pachost-absent is not installed",
		"./bot":                            "load: command.txt:1: there is no file ./bot",
		"command.txt":                      "load: command.txt is not executable",
		`run "bot`:                         `load: a " is never closed`,
		"SELF act failer\nSELF act stayer": "load: command.txt:1: the build command failed (exit status 2)\nbot.c:3: no such type",
	} {
		expectFault(t, play(t, beside(entry(t, commands))), want)
	}
}

func TestBuildRunsOnceForManyGames(t *testing.T) {
	folder := entry(t, "SELF act builder\nSELF act builder\nSELF act stayer\n")
	t.Run("games", func(t *testing.T) {
		for range 3 {
			t.Run("at once", func(t *testing.T) {
				t.Parallel()
				expectFault(t, play(t, beside(folder)), "")
			})
		}
	})
	if built, _ := os.ReadFile(filepath.Join(folder, "built")); string(built) != "++" {
		t.Errorf("the two build commands left %q", built)
	}
}

func TestRefusals(t *testing.T) {
	folder := entry(t, "SELF act stayer")
	for want, match := range map[string]host.Match{
		"capture has no protocol for outside programs": {Bots: []host.Bot{{Program: folder}}},
		"there is no folder":                           beside(filepath.Join(folder, "absent")),
		"is a file; name a folder":                     beside(filepath.Join(folder, "command.txt")),
		"has no command.txt":                           beside(t.TempDir()),
	} {
		_, err := match.Resolve()
		refusal, ok := errors.AsType[*host.SettingError](err)
		if !ok || refusal.Setting != "bots.0.program" || !strings.Contains(refusal.Problem, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	match := beside(entry(t, "SELF act hanger"))
	match.Limits.Move = time.Hour
	match.Watch = func(_ []host.Step, game engine.Game) {
		if game.Outcome().Moves == 1 {
			time.AfterFunc(20*time.Millisecond, cancel)
		}
	}
	if _, err := host.Play(ctx, match); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// startEcho seats a program under a protocol whose observations are its lines, in a game where lateness is survived.
func startEcho(t *testing.T, part string) (folder string, ask func(line string, allowance time.Duration) seat.Reply) {
	t.Helper()
	folder = t.TempDir()
	player, err := program.New(t.Context(), program.Spec{
		Name: "echo", Folder: folder, Commands: `"` + self(t) + `" act ` + part,
		Protocol: &engine.Protocol{
			Prompt: func(buffer []byte, line engine.Observation) []byte { return append(buffer, line.(string)+"\n"...) },
			Action: func(line string) engine.Action { return engine.Action(line) },
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(player.Close)
	if reply, err := player.Ask(seat.Request{Phase: seat.Load}); err != nil || reply.Fault != nil {
		t.Fatal(err, reply.Fault)
	}
	return folder, func(line string, allowance time.Duration) seat.Reply {
		reply, err := player.Ask(seat.Request{Phase: seat.Move, Observation: line, Time: allowance})
		if err != nil {
			t.Fatal(err)
		}
		return reply
	}
}

func TestOverdueLineIsThrownAway(t *testing.T) {
	folder, ask := startEcho(t, "echoer")
	for _, line := range []string{"gate", "never sent"} {
		if reply := ask(line, 10*time.Millisecond); !reply.Late {
			t.Fatalf("%s: got %+v, want it late", line, reply)
		}
	}
	time.AfterFunc(50*time.Millisecond, func() { write(t, folder, "gate", "") })
	if reply := ask(".", time.Minute); !reply.Late && reply.Action != "." {
		t.Fatalf("got %+v for the move in which the overdue line came", reply)
	}
	if reply := ask("..", time.Minute); reply.Action != ".." {
		t.Errorf("got %+v, want the answer to the present move", reply)
	}
}

func TestHungProgramStopsHoldingUpTheGame(t *testing.T) {
	_, ask := startEcho(t, "echoer")
	for range 11 {
		ask("gate", time.Millisecond)
	}
	// Were it still waited for, it would end by itself first.
	if reply := ask("gate", time.Hour); !reply.Late {
		t.Errorf("got %+v", reply.Fault)
	}
}

func TestUnreadInputIsBounded(t *testing.T) {
	_, ask := startEcho(t, "repeater")
	for range 20 {
		if fault := ask(strings.Repeat("x", 1<<20), time.Minute).Fault; fault != nil {
			if !strings.Contains(fault.Message, "stopped reading its input") {
				t.Error(fault.Message)
			}
			return
		}
	}
	t.Error("20 MiB were kept for a program that reads nothing")
}
