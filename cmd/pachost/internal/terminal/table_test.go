package terminal

import (
	"strings"
	"testing"

	"github.com/pachost/pachost/host/words"
)

func TestTableLinesUp(t *testing.T) {
	table, got := NewTable("name", ">score"), &strings.Builder{}
	table.Add("小精灵", 5)
	table.Add("a\n", words.Number(1200))
	table.Print(got)
	if want := "  name    score\n  小精灵      5\n  a\\n     1,200\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
