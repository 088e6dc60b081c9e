package stdlib

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/stdlib/internal/common"
)

var update = flag.Bool("update", false, "write docs/api from the declarations")

func TestReferenceIsCurrent(t *testing.T) {
	const heading = "<!-- Written from the declarations by `go test ./stdlib -update`. -->\n# Bot API: "
	pages := map[string]string{"common": heading + "every game\n\n" + reference(notation, common.Library)}
	for name, game := range games {
		family, _, _ := strings.Cut(name, "-")
		pages[family] = heading + game.Title + "\n\n" + For(name).Reference()
	}
	for name, want := range pages {
		path := filepath.Join("..", "docs", "api", name+".md")
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if got, _ := os.ReadFile(path); string(got) != want {
			t.Errorf("%s is stale; run go test ./stdlib -update", path)
		}
	}
}
