package web

import (
	"bytes"
	"errors"
	"html"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/site"
)

// A status is where the contest stands.
type status struct {
	Next         time.Time
	Nights       []course.Night
	Latest       *course.Night // that counts
	Running      bool
	Done, ToPlay int
}

func (s *server) status() (now status, err error) {
	if now.Nights, err = s.Nights(); err != nil {
		return now, err
	}
	if i := slices.IndexFunc(now.Nights, course.Night.Counts); i >= 0 {
		now.Latest = &now.Nights[i]
	}
	games := s.Progress()
	now.Running, now.Done, now.ToPlay = len(now.Nights) > 0 && now.Nights[0].Finished.IsZero(), games.Played+games.Reused, games.Total
	now.Next, err = s.NextRun()
	return now, err
}

// playing lists the teams of the site that are entered, and nothing of them that is private.
func (s *server) playing() ([]course.Team, error) {
	teams, err := s.Teams()
	for i := range teams {
		teams[i].Partners = nil
	}
	return slices.DeleteFunc(teams, func(team course.Team) bool { return !team.Plays() }), err
}

func (s *server) home(r *request) error {
	now, statusErr := s.status()
	teams, err := s.playing()
	if err := errors.Join(statusErr, err); err != nil {
		return err
	}
	type row struct {
		course.Team
		Rank int
	}
	var rows []row
	rankOf := func(course.Team) int { return 0 }
	if now.Latest != nil {
		if rankOf, err = s.Ranks(now.Latest.ID); err != nil {
			return err
		}
	}
	for _, team := range append(teams, s.ConfiguredStaff()...) {
		rows = append(rows, row{team, rankOf(team)})
	}
	return s.render(r, page{Kind: "home", Content: map[string]any{"Status": now, "Teams": rows, "Ruleset": s.Tournament.Match.Ruleset}})
}

func (s *server) listTeams(r *request) error {
	teams, err := s.playing()
	if err != nil {
		return err
	}
	type entry struct {
		Name      string    `json:"name"`
		Submitted time.Time `json:"submitted"`
	}
	entries := make([]entry, len(teams))
	for i, team := range teams {
		entries[i] = entry{team.Name.Key, team.Submitted}
	}
	return r.sendJSON(http.StatusOK, entries)
}

func (s *server) results(r *request) error {
	now, err := s.status()
	if err != nil {
		return err
	}
	return s.render(r, page{Kind: "results", Content: now})
}

func (s *server) night(r *request) error {
	id, _ := strconv.ParseInt(r.PathValue("night"), 10, 64) // no night is 0
	pages, err := s.Site(id)
	if err != nil {
		return err
	}
	own, err := s.EntryIn(id, r.caller.Team)
	if err != nil {
		return err
	}
	access := func(team string) bool { return !s.PrivateLogs || r.caller.Instructor || team == own.Key }
	if file := r.PathValue("file"); own.Key != "" && file == site.TeamPage(own.Key) {
		// Only the team itself sees its file's own name in its faults.
		page, err := pages.Render(file, access)
		if err != nil {
			return err
		}
		page = bytes.ReplaceAll(page, []byte(own.File+":"), []byte(html.EscapeString(own.OwnFile)+":"))
		return r.send(http.StatusOK, "text/html; charset=utf-8", page)
	}
	if err := pages.Serve(r.w, r.PathValue("file"), access); err != nil {
		s.Log.Error("results cannot be read", "night", id, "error", err)
	}
	return nil
}

func (s *server) history(r *request) error {
	team, err := s.TeamNamed(r.PathValue("name"))
	for _, staff := range s.ConfiguredStaff() {
		if strings.EqualFold(staff.Name.Key, r.PathValue("name")) {
			team, err = staff, nil
		}
	}
	if err != nil {
		return err
	}
	placings, err := s.History(team)
	if err != nil {
		return err
	}
	return s.render(r, page{Kind: "history", Heading: team.Name.String(), Content: newHistory(placings, r.root())})
}

func (s *server) health(r *request) error {
	next, err := s.NextRun()
	if err != nil {
		return err
	}
	health := map[string]any{"ok": true, "next_run": next}
	if !s.Deadline.IsZero() {
		health["deadline"] = s.Deadline
	}
	return r.sendJSON(http.StatusOK, health)
}
