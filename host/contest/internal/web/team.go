package web

import (
	"errors"
	"net/http"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// A joinForm is what was typed, to be shown again after a refusal.
type joinForm struct {
	Name     string
	Partners [course.MostPartners]string
}

func (s *server) joinPage(r *request) error {
	return s.render(r, page{Kind: "join", Content: joinForm{}})
}

func (s *server) join(r *request) error {
	if err := r.readForm(); err != nil {
		return err
	}
	form, token := joinForm{Name: r.PostFormValue("name")}, ""
	copy(form.Partners[:], r.PostForm["partner"])
	err := s.checkJoinCode(r)
	if err == nil {
		token, err = s.SignUp(form.Name, r.PostForm["partner"])
	}
	if err == nil {
		r.caller, err = s.Identify(token)
	}
	if err != nil {
		return s.render(r, s.withProblem(r, page{Kind: "join", Content: form}, err))
	}
	r.setCookie(s.cookieName(), token)
	return s.showTeam(r, news{Token: token}, nil)
}

// news is what a form has just brought about.
type news struct {
	Token   string
	Receipt *course.Receipt
}

// A teamContent is what a team and the instructor may know of that team.
type teamContent struct {
	News        news
	Team        course.Team
	Partners    [course.MostPartners]string
	Versions    []course.Version
	History     history
	Deadline    time.Time
	Closed      bool
	PrivateLogs bool
}

func (s *server) describeTeam(r *request, id int64) (teamContent, error) {
	team, teamErr := s.Team(id)
	versions, versionsErr := s.Versions(id)
	placings, placingsErr := s.History(team)
	content := teamContent{
		Team: team, Versions: versions, History: newHistory(placings, r.root()),
		Deadline: s.DeadlineOf(team), Closed: s.IsClosed(team), PrivateLogs: s.PrivateLogs,
	}
	copy(content.Partners[:], team.Partners)
	return content, errors.Join(teamErr, versionsErr, placingsErr)
}

func (s *server) teamPage(r *request) error { return s.showTeam(r, news{}, nil) }

func (s *server) showTeam(r *request, latest news, refusal error) error {
	content, err := s.describeTeam(r, r.caller.Team)
	if err != nil {
		return err
	}
	content.News = latest
	p := page{Kind: "team", Heading: content.Team.Name.String(), Content: content}
	if latest.Receipt != nil && !latest.Receipt.Accepted {
		p.Status = http.StatusUnprocessableEntity
	}
	return s.render(r, s.withProblem(r, p, refusal))
}

func (s *server) setPartners(r *request) error {
	err := r.readForm()
	if err == nil {
		err = s.SetPartners(r.caller.Team, r.PostForm["partner"])
	}
	if err != nil {
		return s.showTeam(r, news{}, err)
	}
	return r.redirect("team")
}
