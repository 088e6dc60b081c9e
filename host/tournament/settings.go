package tournament

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/tournament/internal/class"
)

const (
	defaultPairGames = 9
	mostGames        = 10_000 // in one pairing or series
	mostPoints       = 1_000_000
	randomLayout     = "RANDOM"
)

// A Format says who meets whom. A game that is not played in pairs has its own, "together" or "alone".
type Format = store.Format

// The formats of a game that is played in pairs.
const (
	RoundRobin = store.RoundRobin // every pair
	StaffOnly  = store.StaffOnly  // each team against each staff team
	// Swiss plays rounds, in each of which teams that are near in the ranking meet. It ranks by rating.
	Swiss = store.Swiss
)

// Points has what a Win, a Tie and a Loss earn.
type Points = store.Points

// DefaultPoints is what a game earns unless the settings say otherwise.
func DefaultPoints() Points { return Points{Win: 4, Tie: 1, Loss: 0} }

var defaultLayouts = []string{
	"default", randomLayout, "alleys", randomLayout, "vaults", randomLayout, "warren", randomLayout, "plaza",
}

// ErrTooFew is the error of [Run] and [Settings.Resolve] when the entrants make no game.
var ErrTooFew = errors.New("there are too few teams")

// Settings describe a tournament. Only Entrants is needed.
type Settings struct {
	// Match gives the ruleset, rules, limits, disabled functions and isolation. The rest of it is not used.
	Match    host.Match
	Entrants []Entrant
	// Games is per pairing, by default 9, or 1 in the Swiss format; or the length of the series, by default the ruleset's.
	Games int
	// Mirror plays each game of a pairing twice, with the same maze and seed and the seats swapped. Swiss always does.
	Mirror bool
	// Rounds is for the Swiss format. The default is three times as many as a knockout would take. No more are played than
	// it takes for every pair to meet.
	Rounds int
	// Layouts are taken in turn. The default mixes built-in mazes with generated ones.
	Layouts []Layout
	// Format and Points are for games in pairs. The defaults are RoundRobin and [DefaultPoints].
	Format Format
	Points *Points
	// Seed stands in for a secret seed, so that a run can be repeated in another folder.
	Seed *int64
}

// A Layout is a maze, as host.Match.Layout and LayoutText give one. Plain RANDOM is a new maze each time that its turn
// comes, the same for all teams.
type Layout struct{ Name, Text string }

// Resolve checks settings, spells out their defaults, gives the entrants their keys and sorts them. [Run] does this itself,
// so Resolve is for learning of mistakes early. A mistake in one setting is a [*host.SettingError].
func (s Settings) Resolve() (Settings, error) {
	t, err := newPlan(s)
	if err != nil {
		return s, err
	}
	return t.Settings, nil
}

// A plan is settings that have been checked.
type plan struct {
	Settings // with defaults spelt out, and entrants sorted by name
	ruleset  engine.Ruleset
	format   store.Format
}

func newPlan(settings Settings) (*plan, error) {
	given := settings.Match
	match, err := host.Match{
		Ruleset: given.Ruleset, Rules: given.Rules, Limits: given.Limits, Disable: given.Disable, Isolation: given.Isolation,
	}.Resolve()
	if err != nil {
		return nil, err
	}
	t := &plan{Settings: settings}
	t.Match = match
	if t.ruleset, err = host.FindRuleset(match.Ruleset); err != nil {
		return nil, err
	}
	for _, step := range []func() error{t.resolveFormat, t.checkNumbers, t.resolveLayouts, t.resolveEntrants, t.checkField} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func refuse(setting, format string, args ...any) error {
	return &host.SettingError{Setting: "tournament." + setting, Problem: fmt.Sprintf(format, args...)}
}

func (t *plan) resolveFormat() error {
	switch {
	case !slices.Contains([]Format{"", RoundRobin, Swiss, StaffOnly}, t.Format):
		return refuse("format", "must be %s, %s or %s, not %.60q", RoundRobin, Swiss, StaffOnly, t.Format)
	case t.Rounds != 0 && t.Format != Swiss:
		return refuse("rounds", "this is for format: swiss; for the number of games in each pairing, set games")
	case t.ruleset.Series.Format != engine.Pairs:
		return t.resolveSeries()
	case t.Format == Swiss:
		t.Games, t.Mirror = cmp.Or(t.Games, 1), true
	}
	t.Format = cmp.Or(t.Format, RoundRobin)
	t.format, t.Games, t.Points = t.Format, cmp.Or(t.Games, defaultPairGames), cmp.Or(t.Points, new(DefaultPoints()))
	return nil
}

// resolveSeries is for a game that is not played in pairs.
func (t *plan) resolveSeries() error {
	switch {
	case t.Format != "" && t.Format != RoundRobin:
		return refuse("format", "%s is not played in pairs, so leave the format out", t.ruleset.Name)
	case t.Mirror:
		return refuse("mirror", "%s is not played in pairs, so leave mirror out", t.ruleset.Name)
	case t.Points != nil:
		return refuse("points", "%s ranks by its own series, so leave the points out", t.ruleset.Name)
	}
	t.format, t.Games = store.Together, cmp.Or(t.Games, t.ruleset.Series.Games, 1)
	if t.ruleset.Series.Format == engine.Alone {
		t.format = store.Alone
	}
	return nil
}

func (t *plan) checkNumbers() error {
	if t.Rounds < 0 {
		return refuse("rounds", "must be 1 or more, not %d", t.Rounds)
	}
	if t.Games < 1 || t.Games > mostGames {
		return refuse("games", "must be from 1 to %d, not %d", mostGames, t.Games)
	}
	each := t.points()
	for _, points := range []float64{each.Win, each.Tie, each.Loss} {
		if math.IsNaN(points) || math.Abs(points) > mostPoints {
			return refuse("points", "must be from %d to %d, not %v", -mostPoints, mostPoints, points)
		}
	}
	return nil
}

// points is zero for a game that is not played in pairs.
func (t *plan) points() Points { return *cmp.Or(t.Points, &Points{}) }

func (t *plan) resolveLayouts() error {
	switch {
	case len(t.Layouts) > 0:
	case t.ruleset.RandomLayout == nil:
		t.Layouts = []Layout{{}}
	default:
		for _, name := range defaultLayouts {
			if _, err := t.resolveLayout(Layout{Name: name}); err == nil { // a game need not have them all
				t.Layouts = append(t.Layouts, Layout{Name: name})
			}
		}
		if len(t.Layouts) == 0 {
			t.Layouts = []Layout{{Name: randomLayout}} // so that its refusal is reported
		}
	}
	for i, layout := range t.Layouts {
		if _, err := t.resolveLayout(layout); err != nil {
			return resetting(err, fmt.Sprint("tournament.layouts.", i))
		}
	}
	return nil
}

func (t *plan) resolveLayout(layout Layout) (Layout, error) {
	match, err := host.Match{Ruleset: t.ruleset.Name, Layout: layout.Name, LayoutText: layout.Text}.Resolve()
	return Layout{match.Layout, match.LayoutText}, err
}

// resetting gives a refusal the name of another setting.
func resetting(err error, setting string) error {
	if refusal, ok := errors.AsType[*host.SettingError](err); ok {
		return &host.SettingError{Setting: setting, Problem: refusal.Problem}
	}
	return err
}

func (t *plan) resolveEntrants() error {
	if len(t.Entrants) > class.MostTeams {
		return refuse("teams", "there are %d teams, and the limit is %d", len(t.Entrants), class.MostTeams)
	}
	t.Entrants = slices.Clone(t.Entrants)
	for i := range t.Entrants {
		if err := t.Entrants[i].resolve(t.ruleset.Name); err != nil {
			return err
		}
	}
	slices.SortStableFunc(t.Entrants, func(a, b Entrant) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	var clashes []string
	setting, advice := "teams", "rename one of each pair"
	for i := 1; i < len(t.Entrants); i++ {
		if a, b := t.Entrants[i-1], t.Entrants[i]; strings.EqualFold(a.Name, b.Name) {
			clashes = append(clashes, fmt.Sprintf("\n  %s (from %q) and %s (from %q)", a.Name, a.Origin, b.Name, b.Origin))
			if a.Staff {
				setting, advice = "staff", "rename one of each pair, as in {script: builtin:baseline.js, name: Other}"
			}
		}
	}
	if clashes != nil {
		return refuse(setting, "these teams have the same name, since only letters and digits count and case does not; %s:%s",
			advice, strings.Join(clashes, ""))
	}
	return nil
}

func (t *plan) checkField() error {
	teams, staff := len(t.Entrants), 0
	for _, entrant := range t.Entrants {
		if entrant.Staff {
			staff++
		}
	}
	switch {
	case t.format == store.StaffOnly && staff == 0:
		return refuse("staff", "the staff-only format needs a staff team, such as builtin:baseline.lua")
	case t.format == store.StaffOnly && staff == teams:
		return fmt.Errorf("%w: the staff have nobody to play", ErrTooFew)
	case teams == 0, t.format != store.Alone && teams < t.ruleset.MinSeats:
		return fmt.Errorf("%w: %s needs %d, and there are %d", ErrTooFew, t.ruleset.Name, t.ruleset.MinSeats, teams)
	case t.format == store.Together && teams > t.ruleset.MaxSeats:
		return refuse("teams", "%s has a limit of %d seats, but there are %d teams", t.ruleset.Name, t.ruleset.MaxSeats, teams)
	}
	return nil
}
