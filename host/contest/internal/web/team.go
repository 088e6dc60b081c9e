package web

import (
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/pachost/pachost/host"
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
	r.setToken(token)
	return s.showTeam(r, teamNews{Token: token}, nil)
}

func (s *server) signIn(r *request) error {
	if err := r.readForm(); err != nil {
		return err
	}
	token := strings.TrimSpace(r.PostFormValue("token"))
	caller, err := s.callerOf(r, token)
	if err != nil {
		return err
	}
	if r.setToken(token); caller.Instructor {
		return r.redirect("admin")
	}
	return r.redirect("team")
}

func (s *server) signOut(r *request) error {
	r.setToken("")
	return r.redirect("")
}

// teamNews is what has just happened to a team.
type teamNews struct {
	Token   string
	Receipt *course.Receipt
}

func (s *server) teamPage(r *request) error { return s.showTeam(r, teamNews{}, nil) }

func (s *server) showTeam(r *request, news teamNews, refusal error) error {
	team, teamErr := s.Team(r.caller.Team)
	versions, versionsErr := s.Versions(team.ID)
	placings, placingsErr := s.History(team)
	if err := errors.Join(teamErr, versionsErr, placingsErr); err != nil {
		return err
	}
	var partners [course.MostPartners]string
	copy(partners[:], team.Partners)
	p := page{Kind: "team", Heading: team.Name, Content: map[string]any{
		"News": news, "Team": team, "Partners": partners, "Versions": versions, "Chart": newChart(placings, r.root()),
		"PrivateLogs": s.PrivateLogs,
	}}
	if news.Receipt != nil && !news.Receipt.Accepted {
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
		return s.showTeam(r, teamNews{}, err)
	}
	return r.redirect("team")
}

func (s *server) submitByForm(r *request) error {
	receipt, err := s.submit(r)
	if err == nil && receipt == nil {
		return r.redirect("team")
	}
	return s.showTeam(r, teamNews{Receipt: receipt}, err)
}

func (s *server) submitByAPI(r *request) error {
	receipt, err := s.submit(r)
	switch {
	case err != nil:
		return err
	case receipt == nil:
		return r.sendJSON(http.StatusOK, map[string]bool{"withdrawn": true})
	case !receipt.Accepted:
		return r.sendJSON(http.StatusUnprocessableEntity, receipt)
	}
	return r.sendJSON(http.StatusOK, receipt)
}

// submit takes an upload for the caller's team, or with the join code for a new one. A blank name withdraws the team, and
// there is then no receipt.
func (s *server) submit(r *request) (*course.Receipt, error) {
	if err := r.readForm(); err != nil {
		return nil, err
	}
	upload := course.Upload{Team: r.caller.Team, Name: strings.TrimSpace(r.PostFormValue("name")), Partners: r.PostForm["partner"]}
	switch {
	case upload.Team == 0 && !r.PostForm.Has("code"):
		return nil, &problem{http.StatusUnauthorized, "Give your team's token, or the class's join code to make a team."}
	case upload.Team == 0:
		if err := s.checkJoinCode(r); err != nil {
			return nil, err
		}
	case upload.Name == "" && r.PostForm.Has("name"):
		return nil, s.Withdraw(upload.Team)
	case !s.limits.uploads.allow(strconv.FormatInt(upload.Team, 10), s.Now()):
		return nil, tooMany("Your team has uploaded many times just now. Try again in ten seconds.")
	}
	var err error
	if upload.Bot, err = r.bot(); err != nil {
		return nil, err
	}
	receipt, err := s.Submit(r.Context(), upload)
	if err != nil {
		return nil, err
	}
	s.Log.Info("submission", "name", receipt.Team, "accepted", receipt.Accepted)
	return &receipt, nil
}

func (r *request) bot() (host.Bot, error) {
	file, header, err := r.FormFile("bot")
	if err != nil {
		return host.Bot{}, &problem{http.StatusBadRequest, "Choose your bot's file."}
	}
	defer file.Close()
	return course.ReadBot(header.Filename, file)
}
