package capture

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

func TestBadLayoutsAreRefusedWithLineAndColumn(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"\n \n", "1:1: the maze is empty"},
		{"%%%%%%\n%1324%\n%%% %%", "3:4: the border is open"},
		{"\n\n  %%%%%%\n  %1324.\n  %%%%%%", "4:8: the border is open"},
		{"%%%%%%\n%1324%%\n%%%%%%", "2:7: this row has 7 cells but the first has 6"},
		{"%%%%%%\n%132%\n%%%%%%", "2:6: this row has 5 cells"},
		{"%%%%%%\n\n%1324%\n%%%%%%", "2:1: a blank line"},
		{"%%%%%%\n%13 4%\n%%%%%%", "1:1: the maze has no start cell 2"},
		{"%%%%%%\n%1234%\n%%%%%%", "2:3: start cell 2 is blue's; move it to the right half"},
		{"%%%%%%\n%1124%\n%%%%%%", "2:3: this is a second start cell 1"},
		{"%%%%%%\n%1P24%\n%%%%%%", "2:3: P is a start cell of single-player"},
		{"{\r\n  \"class\": \"Board\"\r\n}\r\n---\r\n%%%%%%\r\n%0213%\r\n%%%%%%", "1:1: found a header of settings and a --- line, as in " +
			"pacai's .board files; a maze is only the picture, so remove lines 1 to 4, and mark the start cells"},
		{"\n---\n%%%%%%", "2:1: found a header of settings and a --- line"},
		{"{\"name\": \"" + strings.Repeat("x", 200) + "\"}\n\n%%%%%%", "1:1: found a header of settings; a maze is only the picture"},
		{"moves: 300\n%%%%%%", "1:1: found a header of settings; a maze is only the picture, so remove line 1"},
		{".%%%%%\n%1324%\n%%%%%%", "1:1: the border is open"},
		{strings.Repeat("%", 129), "1:129: the maze is wider than the limit of 128 by 128"},
		{strings.Repeat("%%\n", 129), "129:1: the maze is taller than the limit"},
	} {
		if _, err := parseLayout(c.text); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.text, err, c.want)
		}
	}
}

func TestMarginsAndLineEndsDoNotMatter(t *testing.T) {
	plain := start(t, corridor, false, nil).state
	saved := start(t, "\r\n"+strings.ReplaceAll(corridor, "\n", " \r\n\t")+"\r\n\r\n", false, nil).state
	if !plain.Equal(&saved) || !plain.Layout().Walls().Equal(saved.Layout().Walls()) {
		t.Errorf("got\n%v", &saved)
	}
}

func TestTwisterDrawsAsPythonDoes(t *testing.T) {
	for seed, want := range map[uint64]float64{0: 0.8444218515250481, 1: 0.13436424411240122, 1 << 40: 0.1036394562812375} {
		if got := newTwister(seed).real(); got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestGaussianAgreesWithPackageMath(t *testing.T) {
	for draws, i := newTwister(1), 0; i < 1000; i++ {
		u, v := draws.real(), draws.real()
		if got, want := gaussian(u, v), math.Cos(2*math.Pi*u)*math.Sqrt(-2*math.Log(1-v)); math.Abs(got-want) > 1e-13 {
			t.Fatalf("gaussian(%v, %v) = %v, want %v", u, v, got, want)
		}
	}
}

func FuzzLayout(f *testing.F) {
	f.Add(corridor)
	f.Add(randomLayout(1))
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parseLayout(text); err != nil {
			if refusal := new(*engine.LayoutError); !errors.As(err, refusal) || (*refusal).Line < 1 || (*refusal).Column < 1 {
				t.Fatalf("refused without a place: %v", err)
			}
			return
		}
		g := start(t, text, false, func(r *Rules) { r.Moves = 200 })
		for draws := newTwister(uint64(len(text))); g.Due() != nil; {
			legal := g.state.Legal(g.due[0]).List()
			play(g, legal[draws.below(len(legal))])
		}
		for _, agent := range g.state.agents {
			if !g.state.Layout().Oracle().IsOpen(agent.Pos()) {
				t.Fatalf("an agent is in a wall on\n%v", &g.state)
			}
		}
	})
}
