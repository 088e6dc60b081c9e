//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest"
)

// A site is a running pachost serve.
type site struct {
	class
	*process
	url, instructor string
}

func (c class) serve(listen string) site {
	s := site{class: c, process: c.start("pachost", "serve", "config.yaml", "--listen", listen)}
	c.await("the server", func() bool { return strings.Contains(s.stderr.String(), `"serving"`) && s.stdout.String() != "" })
	s.url = regexp.MustCompile(`http://127.0.0.1:\d+`).FindString(s.stdout.String())
	s.request(http.MethodGet, "/health") // by when all that it prints has been written
	s.instructor = regexp.MustCompile(`instructor-\w+`).FindString(s.stdout.String())
	return s
}

// request asks as the instructor, where that token is known, and gives the page.
func (s site) request(method, path string) string {
	request, err := http.NewRequestWithContext(s.Context(), method, s.url+path, nil)
	s.check(err)
	if s.instructor != "" && strings.HasPrefix(path, "/admin") {
		request.Header.Set("Authorization", "Bearer "+s.instructor)
	}
	response, err := http.DefaultClient.Do(request)
	s.check(err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.Fatalf("%s: %s, %v", path, response.Status, err)
	}
	return string(page)
}

func (s site) teams() (names []string) {
	var teams []struct {
		Name      string
		Submitted time.Time
	}
	s.check(json.Unmarshal([]byte(s.request(http.MethodGet, "/api/teams")), &teams))
	for _, team := range teams {
		if names = append(names, team.Name); team.Submitted.IsZero() {
			s.Errorf("%s has no time", team.Name)
		}
	}
	return names
}

// submit runs the command as a student with a home of their own.
func (s site) submit(student string, status int, want string, args ...string) string {
	s.Helper()
	home := filepath.Join(s.dir, student)
	p := s.start("env", append([]string{"HOME=" + home, "XDG_CONFIG_HOME=" + home, "pachost", "submit"}, args...)...)
	_ = p.wait() // its status is looked at
	output := p.stdout.String() + p.stderr.String()
	if p.ProcessState.ExitCode() != status || !strings.Contains(output, want) {
		s.Fatalf("submit %q: %v, and no %q in:\n%s", args, p.ProcessState, want, output)
	}
	return output
}

func TestServeAndSubmit(t *testing.T) {
	t.Parallel()
	c := newClass(t, 2, "isolation: none\nrules: {moves: 200}\ntournament: {games: 30}\n"+
		"contest: {join_code: open sesame, deadline: 2200-03-01 23:59}\n")
	c.write("broken.lua", "function chooseAction(me, state) return state:getLegalAction(0) end")
	s := c.serve("0")
	const lua, js = "submissions/Team0.lua", "submissions/Team1.js"
	s.submit("a", 1, "not the class's join code", lua, "--server", s.url, "--name", "A", "--code", "guess")
	first := s.submit("a", 0, "the entry of Team A", lua, "--server", s.url, "--name", "Team A", "--code", "open sesame", "--partner", "One")
	token := regexp.MustCompile(`team1-\w+`).FindString(first)
	s.submit("a", 1, "broken.lua:1: ", "broken.lua")
	s.submit("a", 1, "--new-team", js, "--name", "Others", "--code", "open sesame", "--partner", "Two")
	s.submit("b", 1, "is taken", js, "--server", s.url, "--name", "TEAMA", "--code", "open sesame")
	s.submit("b", 0, "the entry of B", js, "--server", s.url, "--name", "B", "--code", "open sesame")
	s.submit("c", 0, "the entry of C", js, "--server", s.url, "--name", "C", "--code", "open sesame")
	s.submit("c", 0, "has withdrawn", "--name", "")
	s.request(http.MethodPost, "/admin/run")
	s.submit("partner", 0, "was called TeamA", js, "--server", s.url, "--token", token, "--name", "Renamed")
	s.kill()

	again := c.serve(strings.TrimPrefix(s.url, "http://"))
	if teams := again.teams(); again.instructor != "" || !slices.Equal(teams, []string{"B", "Renamed"}) {
		t.Errorf("after SIGKILL the teams are %v, and it printed %s", teams, &again.stdout)
	}
	c.await("the night", func() bool { return strings.Contains(again.request(http.MethodGet, "/results"), `nights/1/`) })
	if standings := again.request(http.MethodGet, "/nights/1/standings.json"); !strings.Contains(standings, `"TeamA"`) {
		t.Errorf("the night was not played as it began: %s", standings)
	}
	c.check(again.Process.Signal(syscall.SIGHUP))
	c.await("the signal", func() bool { return strings.Contains(again.stderr.String(), "SIGHUP") })
	again.submit("a", 0, " left.", lua)
	c.write("weights.json", `{"w": 7}`)
	c.write("learner.lua", `function chooseAction(me) assert(me.learned.w == 7) return "Stop" end`)
	again.submit("a", 0, "bytes of learned data", "learner.lua", "--learned", "weights.json")
	again.submit("d", 1, "has no entry yet", "broken.lua", "--server", s.url, "--name", "D", "--code", " Open  Sesame")
	again.submit("d", 0, "the entry of D", lua)
	c.check(again.Process.Signal(syscall.SIGTERM))
	c.check(again.wait())
	if log := again.stderr.String(); strings.Count(log, "so isolation is process") != 1 || strings.Contains(log, "in this process") {
		t.Errorf("the log does not say once that scripts still run in children: %s", log)
	}
	for line := range strings.Lines(s.stderr.String() + again.stderr.String()) {
		if !json.Valid([]byte(line)) || strings.Contains(line, token) || strings.Contains(line, s.instructor) {
			t.Errorf("the log has the line %s", line)
		}
	}
}

// BenchmarkDeadline has 200 teams submit within 50 seconds during a tournament, while pages are read 20 times a second.
func BenchmarkDeadline(b *testing.B) {
	const teams, spread = 200, 50 * time.Second
	for b.Loop() {
		c := newClass(b, 1, "tournament: {games: 10000, staff: [builtin:baseline.lua, builtin:raider.js]}\ncontest: {join_code: open sesame}\n")
		s, begun := c.serve("0"), time.Now()
		bot, err := host.LoadBot(filepath.Join(c.dir, "submissions/Team0.lua"))
		c.check(err)
		s.request(http.MethodPost, "/admin/run")
		var uploads sync.WaitGroup
		answers, pages := make([]time.Duration, teams), []time.Duration{}
		for i := range teams {
			uploads.Go(func() {
				time.Sleep(spread * time.Duration(i) / teams)
				sent := time.Now()
				receipt, err := contest.Submission{Server: s.url, Code: "open sesame", Name: new(fmt.Sprint("Team", i)), Bot: bot}.Send(b.Context())
				if answers[i] = time.Since(sent); err != nil || !receipt.Accepted {
					b.Errorf("team %d: %+v, %v", i, receipt, err)
				}
			})
		}
		for i := 0; time.Since(begun) < spread; i++ {
			asked := time.Now()
			s.request(http.MethodGet, []string{"/", "/api/teams", "/results", "/join", "/admin"}[i%5])
			pages = append(pages, time.Since(asked))
			time.Sleep(50*time.Millisecond - time.Since(asked))
		}
		uploads.Wait()
		b.ReportMetric(time.Since(begun).Seconds(), "s")
		if len(s.teams()) != teams || !strings.Contains(s.request(http.MethodGet, "/results"), "is being played") {
			b.Errorf("%d teams are entered, or the tournament is not running", len(s.teams()))
		}
		for name, times := range map[string][]time.Duration{"page-p95-ms": pages, "upload-p95-ms": answers} {
			slices.Sort(times)
			b.ReportMetric(times[len(times)*95/100].Seconds()*1000, name)
		}
		s.kill()
	}
	b.ReportMetric(0, "ns/op")
}
