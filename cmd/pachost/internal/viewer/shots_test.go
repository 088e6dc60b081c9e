package viewer

import (
	"fmt"
	"github.com/pachost/pachost/cmd/pachost/internal/browsertest"
	"github.com/pachost/pachost/host"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestShots(t *testing.T) {
	p := browsertest.New(t)
	for _, spec := range strings.Fields(os.Getenv("SHOTS")) {
		f := strings.Split(spec, ",") // name,ruleset,layout,wanderers,seed,fragment,width
		m := host.Match{Ruleset: f[1], Layout: f[2]}
		var n int
		fmt.Sscan(f[3], &n)
		fmt.Sscan(f[4], &m.Seed)
		m.Bots = wanderers(n)
		path := filepath.Join(t.TempDir(), "a.html")
		file, _ := os.Create(path)
		r := record(t, m)
		t0 := time.Now()
		if err := WritePage(file, r); err != nil {
			t.Fatal(err)
		}
		t.Log(f[0], r.Result.Moves, time.Since(t0), len(script(t, r)))
		file.Close()
		if f[6] == "L" {
			p.Resize(1366, 768)
		} else {
			p.Resize(1920, 1080)
		}
		p.Visit(browsertest.FileURL(path) + "#" + f[5])
		p.Wait(`!document.body.classList.contains("loading")`)
		time.Sleep(time.Second)
		p.Screenshot(f[0])
	}
}
func TestMakeOld(t *testing.T) {
	os.WriteFile("testdata/version1.game.js", []byte(script(t, record(t, host.Match{Bots: wanderers(2), Layout: "tiny", Rules: map[string]any{"moves": 40}}))), 0o644)
}
