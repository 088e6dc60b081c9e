package stdlib_test

import (
	"fmt"
	"maps"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/stdlib"
)

// A spender is a bot whose first move spends all of its budget on one expression.
type spender struct{ ruleset, language, setup, expression string }

var methodColon = regexp.MustCompile(`:(\w+\()`)

func spenders() (all []spender) {
	for _, language := range []string{"lua", "js"} {
		for _, expression := range splitCases(map[string]string{"lua": luaCases, "js": jsCases}[language]) {
			all = append(all, spender{"capture", language, "", expression})
		}
		for _, ruleset := range slices.Sorted(maps.Keys(apiCases)) {
			for _, expression := range splitCases(apiCases[ruleset][1]) {
				all = append(all, spender{ruleset, language, apiCases[ruleset][0], expression})
			}
		}
	}
	return all
}

// spend gives the time that the move took, and fails unless the budget is what ended it.
func (s spender) spend(t testing.TB, counted time.Duration) (took time.Duration) {
	t.Helper()
	source := fmt.Sprintf("%s function registerInitialState(me, state) %s end\n"+
		"function chooseAction(me, state) for i = 1, math.huge do local _ = %s end end", luaSetup, s.setup, s.expression)
	if s.language == "js" {
		source = jsSetup + methodColon.ReplaceAllString(fmt.Sprintf("function registerInitialState(me, state) { %s }\n"+
			"function chooseAction(me, state) { for (let i = 1; i > 0; i++) %s; }", s.setup, s.expression), ".$1")
	}
	match := host.Match{Ruleset: s.ruleset, Bots: []host.Bot{{File: "bot." + s.language, Source: source}}, Seed: 1}
	match.Limits = host.Limits{Move: counted, Warn: counted}
	match.Rules = map[string]any{"turns": 1}
	if s.ruleset == "capture" {
		match.Rules = map[string]any{"starter": "red"}
	}
	var began time.Time
	match.Watch = func(steps []host.Step, _ engine.Game) {
		if steps[0].Phase == host.MovePhase && steps[0].Agent == 0 {
			took = time.Since(began)
		}
		began = time.Now()
	}
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	if fault := result.Seats[0].Fault; fault == nil || fault.Kind != "budget" {
		t.Errorf("%s in %s: the fault is %+v", s.expression, s.language, fault)
	}
	return took
}

// Since every case is run, this also calls each function of the API in both languages.
func TestEveryFunctionHasAPriceCase(t *testing.T) {
	everything := ""
	for _, ruleset := range slices.Sorted(maps.Keys(apiCases)) {
		everything += apiCases[ruleset][1]
	}
	for ruleset := range apiCases {
		for _, name := range stdlib.For(ruleset).Names() {
			if !strings.Contains(everything, name+"(") {
				t.Errorf("%s has no case for %s", ruleset, name)
			}
		}
	}
	for _, s := range spenders() {
		s.spend(t, time.Millisecond)
	}
}

// BenchmarkPrices fails for any case whose budget takes more than five times as long to spend as a plain loop's.
//
//	go test ./stdlib -run '^$' -bench Prices -benchtime 1x
func BenchmarkPrices(b *testing.B) {
	const counted, tries, most = 50 * time.Millisecond, 5, 5
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as in the command
	// A machine's speed drifts, so the plain loop is timed beside each try.
	timesPlain := func(s spender) float64 {
		plain := spender{"capture", s.language, "", "i * 2 + 1"}
		loop, took := plain.spend(b, counted), s.spend(b, counted)
		for try := 1; try < tries && took > 3*loop; try++ {
			loop, took = min(loop, plain.spend(b, counted)), min(took, s.spend(b, counted))
		}
		return float64(took) / float64(loop)
	}
	for b.Loop() {
		worst := map[string]float64{}
		for _, s := range spenders() {
			ratio := timesPlain(s)
			if worst[s.language] = max(worst[s.language], ratio); ratio > most {
				b.Errorf("%.1f times in %s: %s", ratio, s.language, s.expression)
			}
		}
		for language, ratio := range worst {
			b.ReportMetric(ratio, language+"-worst-ratio")
		}
	}
}
