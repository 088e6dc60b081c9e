package summary

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host/words"
)

// profileRows is how many functions, and how many lines, a profile lists.
const profileRows = 12

// PrintProfiles writes where each script's instructions went, by function and by line.
func (t *Tally) PrintProfiles(w io.Writer) {
	for number, seat := range t.seats {
		if seat.profile == nil {
			continue
		}
		bot, byFunction := t.match.Bots[number], map[codeLine]int64{}
		for place, instructions := range seat.profile {
			byFunction[codeLine{function: place.function}] += instructions
		}
		fmt.Fprintf(w, "\nWhere the %s instructions of %s went:\n\n", words.Number(seat.instructions), t.Label(number))
		functions := terminal.NewTable(">share", ">instructions", "function")
		for _, place := range costliest(byFunction) {
			functions.Add(words.Percent(byFunction[place], seat.instructions), words.Number(byFunction[place]), place.function)
		}
		functions.Print(w)
		fmt.Fprintln(w)
		lines, source := terminal.NewTable(">share", ">instructions", "line", "function", "code"), strings.Split(bot.Source, "\n")
		for _, place := range costliest(seat.profile) {
			code := ""
			if place.line >= 1 && place.line <= len(source) {
				code = fmt.Sprintf("%.60s", strings.Join(strings.Fields(source[place.line-1]), " "))
			}
			lines.Add(words.Percent(seat.profile[place], seat.instructions), words.Number(seat.profile[place]),
				fmt.Sprint(bot.File, ":", place.line), place.function, code)
		}
		lines.Print(w)
	}
}

func costliest(costs map[codeLine]int64) []codeLine {
	places := slices.SortedFunc(maps.Keys(costs), func(a, b codeLine) int {
		return cmp.Or(cmp.Compare(costs[b], costs[a]), a.line-b.line, strings.Compare(a.function, b.function))
	})
	return places[:min(len(places), profileRows)]
}
