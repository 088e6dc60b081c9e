package host_test

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

// probes let a test's script see and upset the process that it runs in.
var probes = map[string]func(*scripting.Call) scripting.Value{
	"probeEnv": func(c *scripting.Call) scripting.Value { return scripting.String(os.Getenv(c.Text(0))) },
	"probePid": func(*scripting.Call) scripting.Value { return scripting.Int(os.Getpid()) },
	// probeKill kills the process as if from outside, unless the file that it is given has been made by an earlier call.
	"probeKill": func(c *scripting.Call) scripting.Value {
		if marker, err := os.OpenFile(c.Text(0), os.O_CREATE|os.O_EXCL, 0o600); !os.IsExist(err) {
			marker.Close()
			self, _ := os.FindProcess(os.Getpid())
			_ = self.Kill()
			time.Sleep(time.Minute)
		}
		return scripting.Value{}
	},
	"probeExit": func(*scripting.Call) scripting.Value {
		log.Fatal("cannot go on")
		return scripting.Value{}
	},
	// probePanic has a mistake that any whole number shows.
	"probePanic": func(c *scripting.Call) scripting.Value { return []scripting.Value{}[c.Int(0)] },
	// probeSpin works uncounted, for at most two minutes.
	"probeSpin": func(*scripting.Call) scripting.Value {
		turns := 0
		for start := time.Now(); time.Since(start) < 2*time.Minute; {
			turns++
		}
		return scripting.Int(turns)
	},
}

func TestMain(m *testing.M) {
	for name, body := range probes {
		if err := host.RegisterFunc(scripting.Func{Name: name, Body: body}); err != nil {
			panic(err)
		}
	}
	if err := host.RegisterGame(host.Game{Ruleset: brokenRuleset}); err != nil {
		panic(err)
	}
	if hostOnly := brokenRuleset; !slices.Contains(os.Args, "--pachost-child") {
		hostOnly.Name = "host-only"
		if err := host.RegisterRuleset(hostOnly); err != nil {
			panic(err)
		}
	}
	host.ServeChild()
	os.Exit(m.Run())
}

var languages = []string{"lua", "js"}

func builtin(name string) host.Bot { return host.Bot{File: "builtin:" + name} }

func lua(source string) host.Bot { return host.Bot{File: "bot.lua", Source: source} }

func js(source string) host.Bot { return host.Bot{File: "bot.js", Source: source} }

// mover is a bot whose chooseAction has this body.
func mover(language, body string) host.Bot {
	if language == "lua" {
		return lua("function chooseAction(me, state)\n" + body + "\nend\n")
	}
	return js("function chooseAction(me, state) {\n" + body + "\n}\n")
}

// brief is a short game of capture in which red moves first. Blue is a baseline unless it is given.
func brief(moves int, bots ...host.Bot) host.Match {
	return host.Match{Bots: bots, Seed: 1, Rules: map[string]any{"moves": moves, "starter": "red"}}
}

func isolated(match host.Match) host.Match {
	match.Isolation = host.ProcessIsolation
	return match
}

func play(t testing.TB, match host.Match) host.Result {
	t.Helper()
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// fingerprint is all the bytes that a game leaves behind.
func fingerprint(t testing.TB, result host.Result) string {
	t.Helper()
	var data bytes.Buffer
	if err := json.NewEncoder(&data).Encode([]any{result, result.Replay}); err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func faultKind(seat host.SeatResult) string {
	if seat.Fault == nil {
		return "none"
	}
	return string(seat.Fault.Kind)
}
