package course

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/site"
)

// Prizes say what earns credit. Each is earned at most once.
type Prizes struct {
	Tiers []Tier
	Final float64 // for first place in the final
	Staff float64 // for each staff team beaten
}

// A Tier is credit for a place at or above Top, in any night that began at From or later.
type Tier struct {
	Top    int
	Points float64
	From   time.Time
}

// DefaultPrizes are given unless the config says otherwise.
func DefaultPrizes() Prizes {
	return Prizes{Tiers: []Tier{{Top: 20, Points: 1}, {Top: 10, Points: 1}, {Top: 3, Points: 1}}, Final: 1, Staff: 0.5}
}

// An award is what one person has earned with one team, on the nights that began while they were in it.
type award struct {
	team    Team
	teamKey string // the last that it had
	person  string // empty for the nights on which the team named nobody
	tiers   []float64
	final   float64
	beaten  []string
}

// A result is how a team did in one night. Its place counts only the class's own teams, so that staff and disqualified teams
// take none from them.
type result struct {
	team             int64
	key              string
	started          time.Time
	place            int
	final, loaded    bool
	partners, beaten []string
}

// results lists each team's, the earliest first.
func (c *Contest) results() (map[int64][]result, error) {
	results, err := list(c, func(r *result) []any {
		return []any{&r.team, &r.key, c.time(&r.started), &r.place, &r.final, &r.loaded, jsonColumn{&r.partners}, jsonColumn{&r.beaten}}
	}, `SELECT team, e.name, started, rank() OVER (PARTITION BY night ORDER BY rank), final, loaded, e.partners, beaten
		FROM entries e JOIN nights n ON n.id = night JOIN teams t ON t.id = team
		WHERE rank IS NOT NULL AND NOT void AND NOT t.staff AND NOT disqualified ORDER BY night`)
	byTeam := map[int64][]result{}
	for _, r := range results {
		byTeam[r.team] = append(byTeam[r.team], r)
	}
	return byTeam, err
}

// awards has each team's present partners, and then its former ones.
func (c *Contest) awards() (awards []*award, err error) {
	results, err := c.results()
	if err != nil {
		return nil, err
	}
	teams, err := c.Teams()
	for _, team := range teams {
		if !team.Staff {
			awards = append(awards, c.awardsOf(team, results[team.ID])...)
		}
	}
	return awards, err
}

func (c *Contest) awardsOf(team Team, results []result) (awards []*award) {
	key, byPerson := team.Name.Key, map[string]*award{}
	if key == "" && len(results) > 0 {
		key = results[len(results)-1].key
	}
	of := func(person string) *award {
		folded := fold(person)
		if byPerson[folded] == nil {
			byPerson[folded] = &award{team: team, teamKey: key, person: person, tiers: make([]float64, len(c.Prizes.Tiers))}
			awards = append(awards, byPerson[folded])
		}
		return byPerson[folded]
	}
	orNobody := func(partners []string) []string { return append(partners, "")[:max(1, len(partners))] }
	for _, person := range orNobody(team.Partners) {
		of(person)
	}
	for _, r := range results {
		for _, person := range orNobody(r.partners) {
			of(person).add(r, c.Prizes)
		}
	}
	return awards
}

func (a *award) add(r result, prizes Prizes) {
	if !r.loaded {
		return
	}
	for i, tier := range prizes.Tiers {
		if r.place <= tier.Top && !r.started.Before(tier.From) {
			a.tiers[i] = tier.Points
		}
	}
	if r.final && r.place == 1 {
		a.final = prizes.Final
	}
	a.beaten = slices.Compact(slices.Sorted(slices.Values(append(a.beaten, r.beaten...))))
}

// An Overlap is a person who seems to be in several teams, or to have played for them.
type Overlap struct {
	Person string
	Teams  []Team // each under the last name that it had
}

// Overlaps lists them by team.
func (c *Contest) Overlaps() ([]Overlap, error) {
	awards, err := c.awards()
	return overlapsIn(awards), err
}

func overlapsIn(awards []*award) (overlaps []Overlap) {
	places := map[string]int{}
	for _, a := range awards {
		if a.person == "" || a.teamKey == "" { // nobody, or a team that withdrew without playing
			continue
		}
		place, known := places[likeness(a.person)]
		if !known {
			place, places[likeness(a.person)] = len(overlaps), len(overlaps)
			overlaps = append(overlaps, Overlap{Person: a.person})
		}
		if o := &overlaps[place]; !known || o.Teams[len(o.Teams)-1].ID != a.team.ID {
			o.Teams = append(o.Teams, Team{ID: a.team.ID, Name: Name{Key: a.teamKey}})
		}
	}
	return slices.DeleteFunc(overlaps, func(o Overlap) bool { return len(o.Teams) < 2 })
}

// otherTeams names the other teams of an award's person.
func (a *award) otherTeams(overlaps []Overlap) (keys []string) {
	for _, overlap := range overlaps {
		if likeness(overlap.Person) != likeness(a.person) {
			continue
		}
		for _, team := range overlap.Teams {
			if team.ID != a.team.ID {
				keys = append(keys, team.Name.Key)
			}
		}
	}
	return keys
}

// PrizesCSV has a row for each award. If anyone is in two teams, a last column names their other ones.
func (c *Contest) PrizesCSV() ([]byte, error) {
	awards, err := c.awards()
	if err != nil {
		return nil, err
	}
	var file site.Sheet
	file.WriteString(site.ByteOrderMark)
	overlaps := overlapsIn(awards)
	add := func(alsoIn string, cells ...any) {
		if len(overlaps) > 0 {
			cells = append(cells, alsoIn)
		}
		file.Add(cells...)
	}
	headings := []any{"person", "team", "total"}
	for _, tier := range c.Prizes.Tiers {
		headings = append(headings, fmt.Sprint("top ", tier.Top))
	}
	add("also in", append(headings, "final", "staff", "staff beaten", "disqualified")...)
	for _, a := range awards {
		var parts []any
		total := 0.0
		for _, points := range append(a.tiers, a.final, float64(len(a.beaten))*c.Prizes.Staff) {
			parts, total = append(parts, rounded(points)), total+points
		}
		parts = append(parts, strings.Join(a.beaten, " "), map[bool]string{true: "yes"}[a.team.Disqualified])
		add(strings.Join(a.otherTeams(overlaps), " "), append([]any{a.person, a.teamKey, rounded(total)}, parts...)...)
	}
	return file.Bytes(), nil
}

// rounded makes three tenths equal 0.3.
func rounded(points float64) float64 { return math.Round(points*1e6) / 1e6 }
