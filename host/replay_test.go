package host_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

var builtinRulesets = []string{"capture", "capture-classic", "royale", "pacghost", "zombies"}

func recorded(t testing.TB, match host.Match) *host.Replay {
	t.Helper()
	match.Record = true
	return play(t, match).Replay
}

func stored(t testing.TB, replay *host.Replay) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := replay.Write(&file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func unpacked(t testing.TB, file []byte) string {
	t.Helper()
	reader, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(reader)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func keptFile(t testing.TB, ruleset string) []byte {
	t.Helper()
	file, err := os.ReadFile(filepath.Join("testdata", "version1", ruleset+".replay"))
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func read(t testing.TB, file []byte) *host.Replay {
	t.Helper()
	replay, err := host.ReadReplay(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return replay
}

func wantError(t *testing.T, what string, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("%s: got %v, want an error with %q", what, err, part)
	}
}

// The files in testdata/version1 stand for those that users have kept. Never write them again.
func TestVersion1ReplaysStillVerify(t *testing.T) {
	for _, ruleset := range builtinRulesets {
		replay := read(t, keptFile(t, ruleset))
		if err := replay.Verify(); err != nil || replay.Ruleset != ruleset || replay.Result.Moves == 0 {
			t.Errorf("%s: read %d moves of %s: %v", ruleset, replay.Result.Moves, replay.Ruleset, err)
		}
	}
}

func TestReplayKeepsWhatBotsSaidButNotTheirSource(t *testing.T) {
	bot := lua(`local turn = 0 -- a trade secret
		function chooseAction(me, state)
			turn = turn + 1
			print("turn <" .. turn .. ">")
			me:debugDraw(pos(1, 2), {1, 0, 0})
			if turn == 3 then error("broken") end
			return "Stop"
		end`)
	file := stored(t, recorded(t, brief(40, bot)))
	if strings.Contains(unpacked(t, file), "trade secret") {
		t.Error("the replay holds the bot's source")
	}
	replay := read(t, file)
	last := replay.Steps[len(replay.Steps)-1]
	got := fmt.Sprintf("%q %v %v", last.Log, last.Marks, last.Fault)
	if want := `"turn <3>\n" [{tint #ff0000 0 [(1, 2)] [] []}] &{error bot.lua:6`; !strings.HasPrefix(got, want) {
		t.Errorf("the last step has %s, want %s", got, want)
	}
	if last.Instructions == 0 || replay.Hashes[0] != bot.Hash() {
		t.Errorf("instructions %d, hashes %v", last.Instructions, replay.Hashes)
	}
	if err := replay.Verify(); err != nil {
		t.Error(err)
	}
	if !bytes.Equal(stored(t, replay), file) {
		t.Error("reading and writing changed the file")
	}
}

func TestQuietReplayIsSmall(t *testing.T) {
	for _, bot := range []string{"random.lua", "baseline.js"} {
		match := brief(1200, builtin(bot), builtin(bot))
		match.Layout = "huge"
		replay := recorded(t, match)
		size := len(stored(t, replay))
		t.Logf("%s: %d moves in %d bytes", bot, replay.Result.Moves, size)
		if replay.Result.Moves != 1200 || size >= 20_000 {
			t.Error("want 1,200 moves in under 20 KB")
		}
	}
}

func TestWalkShowsWhatPlayShowed(t *testing.T) {
	for _, ruleset := range builtinRulesets {
		var seen [2][]string
		watcher := func(i int) host.Watcher {
			return func(steps []host.Step, game engine.Game) {
				seen[i] = append(seen[i], fmt.Sprint(len(steps), game.Outcome()))
			}
		}
		replay := recorded(t, host.Match{Ruleset: ruleset, Seed: 3, Watch: watcher(0)})
		if err := read(t, stored(t, replay)).Walk(watcher(1)); err != nil || !slices.Equal(seen[0], seen[1]) {
			t.Errorf("%s: %d calls in play, %d in the walk: %v", ruleset, len(seen[0]), len(seen[1]), err)
		}
	}
}

func TestCutReplayIsRefused(t *testing.T) {
	file := keptFile(t, "zombies")
	for size := range len(file) {
		_, err := host.ReadReplay(bytes.NewReader(file[:size]))
		wantError(t, fmt.Sprint(size, " bytes"), err, "cut short or damaged")
	}
	text := unpacked(t, file)
	_, err := host.ReadReplay(strings.NewReader(text[:len(text)/2]))
	wantError(t, "unpacked", err, "cut short or damaged")
}

func TestOtherFilesAreRefused(t *testing.T) {
	text := unpacked(t, keptFile(t, "capture"))
	flipped := slices.Clone(keptFile(t, "capture"))
	flipped[len(flipped)/2] ^= 4
	for name, c := range map[string]struct{ file, want string }{
		"a bot":           {"function chooseAction() end", "not a pachost replay"},
		"other JSON":      {`{"ruleset": "capture", "games": []}`, "not a pachost replay"},
		"a flipped bit":   {string(flipped), "damaged"},
		"a newer format":  {`{"format":"pachost-replay","version":2,"game":[]}`, "version 2; use a newer pachost"},
		"a newer shape":   {`{"format":"pachost-replay","version":2,"sha256":[]}`, "version 2; use a newer pachost"},
		"no game":         {`{"format":"pachost-replay","version":1}`, "damaged"},
		"a changed name":  {strings.Replace(text, `"name":"`, `"name":"x`, 1), "altered"},
		"a changed field": {strings.Replace(text, `"agent":1`, `"agent":"one"`, 1), "damaged"},
	} {
		_, err := host.ReadReplay(strings.NewReader(c.file))
		wantError(t, name, err, c.want)
	}
}

func TestOversizedReplayIsRefused(t *testing.T) {
	var megabyte bytes.Buffer
	compressor := gzip.NewWriter(&megabyte)
	_, err := compressor.Write(bytes.Repeat([]byte(" "), 1<<20))
	if err := errors.Join(err, compressor.Close()); err != nil {
		t.Fatal(err)
	}
	_, err = host.ReadReplay(bytes.NewReader(bytes.Repeat(megabyte.Bytes(), 10_000)))
	wantError(t, "10 GB of spaces", err, "limit of 256 MiB")
	steps := strings.Repeat("{},", 4_000_000)
	_, err = host.ReadReplay(strings.NewReader(`{"format":"pachost-replay","version":1,"game":{"steps":[` + steps + `{}]}}`))
	wantError(t, "empty steps", err, "4,000,000 steps")
}

func TestVerifyNamesTheFirstDifference(t *testing.T) {
	original := read(t, keptFile(t, "capture"))
	first := slices.IndexFunc(original.Steps, func(s host.Step) bool { return s.Phase == host.MovePhase })
	scoring := slices.IndexFunc(original.Steps, func(s host.Step) bool { return s.Scores != nil })
	for want, alter := range map[string]func(*host.Replay){
		`after 7 moves, the replay plays "Up"`:                     func(r *host.Replay) { r.Steps[first+7].Action = "Up" },
		"after 2 moves, agent":                                     func(r *host.Replay) { r.Steps[first+2].Agent = 9 },
		"after 5 moves, the replay's moves end":                    func(r *host.Replay) { r.Steps = r.Steps[:first+5] },
		"the game is over, but the replay has 1 more step":         func(r *host.Replay) { r.Steps = append(r.Steps, host.Step{}) },
		fmt.Sprintf("after %d moves, the scores", scoring-first+1): func(r *host.Replay) { r.Steps[scoring].Scores[0]++ },
		"the game's score is":                                      func(r *host.Replay) { r.Result.Score++ },
		"the game's winner is":                                     func(r *host.Replay) { r.Result.Winner = new(7) },
		"needs version 99 of capture; use a newer pachost":         func(r *host.Replay) { r.RulesetVersion = 99 },
		`no ruleset named "chess"`:                                 func(r *host.Replay) { r.Ruleset = "chess" },
		"has 1 seats":                                              func(r *host.Replay) { r.Result.Seats = r.Result.Seats[:1] },
		"limits that no game can have":                             func(r *host.Replay) { r.Limits.Move = -1 },
		"the replay's maze":                                        func(r *host.Replay) { r.LayoutText = "" },
	} {
		replay := read(t, keptFile(t, "capture"))
		alter(replay)
		wantError(t, "verifying", replay.Verify(), want)
	}
}

// Whatever number in a file is changed, the change is noticed, and playing it back does not panic.
func TestAlteredNumbersAreSurvived(t *testing.T) {
	random, number := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`[:,\[]\d+`)
	for _, ruleset := range builtinRulesets {
		text := unpacked(t, keptFile(t, ruleset))
		places := number.FindAllStringIndex(text, -1)[1:] // the first is the format's version
		places = append(places[:30:30], places[len(places)-20:]...)
		for _, place := range places {
			value := []string{"-1", "-2", "255", "64000", "9223372036854775807"}[random.IntN(5)]
			replay, err := host.ReadReplay(strings.NewReader(text[:place[0]+1] + value + text[place[1]:]))
			if err == nil {
				t.Fatalf("%s: the change to %s at byte %d was not noticed", ruleset, value, place[0])
			}
			if errors.Is(err, host.ErrAltered) {
				_ = replay.Verify() // some numbers, such as instructions, cannot be played again
			}
		}
	}
}
