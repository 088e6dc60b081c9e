package course

import (
	"cmp"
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

// An award is what one team has earned.
type award struct {
	tiers    []float64
	final    float64
	beaten   []string
	lastName string
}

// awards counts places among the class's own teams, so that staff and disqualified teams take none from them.
func (c *Contest) awards() (map[int64]*award, error) {
	type result struct {
		night, team   int64
		name          string
		started       time.Time
		rank          int
		final, loaded bool
		beaten        []string
	}
	results, err := list(c, func(r *result) []any {
		return []any{&r.night, &r.team, &r.name, c.time(&r.started), &r.rank, &r.final, &r.loaded, jsonColumn{&r.beaten}}
	}, `SELECT night, team, e.name, started, rank, final, loaded, beaten FROM entries e JOIN nights n ON n.id = night
		JOIN teams t ON t.id = team WHERE rank IS NOT NULL AND NOT t.staff AND NOT disqualified ORDER BY night, rank`)
	awards, firstOfNight, place := map[int64]*award{}, 0, 0
	for i, r := range results {
		if r.night != results[firstOfNight].night {
			firstOfNight = i
		}
		if i == firstOfNight || r.rank != results[i-1].rank {
			place = i - firstOfNight + 1
		}
		a := cmp.Or(awards[r.team], &award{tiers: make([]float64, len(c.Prizes.Tiers))})
		if awards[r.team], a.lastName = a, r.name; !r.loaded {
			continue
		}
		for t, tier := range c.Prizes.Tiers {
			if place <= tier.Top && !r.started.Before(tier.From) {
				a.tiers[t] = tier.Points
			}
		}
		if r.final && place == 1 {
			a.final = c.Prizes.Final
		}
		a.beaten = slices.Compact(slices.Sorted(slices.Values(append(a.beaten, r.beaten...))))
	}
	return awards, err
}

// PrizesCSV has a row for each partner of each team, or one without a person for a team that has named none.
func (c *Contest) PrizesCSV() ([]byte, error) {
	awards, err := c.awards()
	if err != nil {
		return nil, err
	}
	teams, err := c.Teams()
	if err != nil {
		return nil, err
	}
	var file site.Sheet
	file.WriteString(site.ByteOrderMark)
	headings := []any{"person", "team", "total"}
	for _, tier := range c.Prizes.Tiers {
		headings = append(headings, fmt.Sprint("top ", tier.Top))
	}
	file.Add(append(headings, "final", "staff", "staff beaten", "disqualified")...)
	for _, team := range slices.DeleteFunc(teams, func(t Team) bool { return t.Staff }) {
		a := cmp.Or(awards[team.ID], &award{tiers: make([]float64, len(c.Prizes.Tiers))})
		var parts []any
		total := 0.0
		for _, points := range append(a.tiers, a.final, float64(len(a.beaten))*c.Prizes.Staff) {
			parts, total = append(parts, rounded(points)), total+points
		}
		parts = append(parts, strings.Join(a.beaten, " "), map[bool]string{true: "yes"}[team.Disqualified])
		for _, person := range append(team.Partners, "")[:max(1, len(team.Partners))] {
			file.Add(append([]any{person, cmp.Or(team.Name, a.lastName), rounded(total)}, parts...)...)
		}
	}
	return file.Bytes(), nil
}

// rounded makes three tenths equal 0.3.
func rounded(points float64) float64 { return math.Round(points*1e6) / 1e6 }
