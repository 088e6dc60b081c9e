package web

import (
	"errors"
	"net/http"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest/internal/course"
)

func (s *server) adminPage(r *request) error { return s.showAdmin(r, teamNews{}, nil) }

func (s *server) showAdmin(r *request, news teamNews, refusal error) error {
	now, statusErr := s.status()
	teams, teamsErr := s.Teams()
	game, gameErr := host.FindGame(s.Tournament.Match.Ruleset)
	if err := errors.Join(statusErr, teamsErr, gameErr); err != nil {
		return err
	}
	return s.render(r, s.withProblem(r, page{Kind: "admin", Content: map[string]any{
		"News": news, "Status": now, "Teams": teams, "Builtins": game.BotNames(), "Configured": s.ConfiguredStaff(),
	}}, refusal))
}

// done goes back to the instructor's page, so that reloading it does nothing twice.
func (s *server) done(r *request, err error) error {
	if err != nil {
		return s.showAdmin(r, teamNews{}, err)
	}
	return r.redirect("admin")
}

func (s *server) startNight(r *request) error { return s.done(r, s.StartNow()) }

func (s *server) markFinal(r *request) error {
	night, err := r.number("night")
	if err == nil {
		err = s.MarkFinal(night)
	}
	return s.done(r, err)
}

func (s *server) disqualify(r *request) error {
	team, err := r.number("team")
	if err == nil {
		err = s.Disqualify(team, !r.PostForm.Has("undo"))
	}
	return s.done(r, err)
}

func (s *server) resetToken(r *request) error {
	team, err := r.number("team")
	if err != nil {
		return err
	}
	token, err := s.ResetToken(team)
	if err != nil {
		return err
	}
	return s.showAdmin(r, teamNews{Token: token}, nil)
}

func (s *server) enterStaff(r *request) error {
	if err := r.readForm(); err != nil {
		return err
	}
	bot, err := r.bot()
	if builtin := r.PostFormValue("builtin"); err != nil && builtin != "" {
		bot, err = host.Bot{File: "builtin:" + builtin}, nil
	}
	if err != nil {
		return s.done(r, err)
	}
	receipt, err := s.Submit(r.Context(), course.Upload{Staff: true, Name: r.PostFormValue("name"), Bot: bot})
	if err != nil {
		return s.done(r, err)
	}
	return s.showAdmin(r, teamNews{Receipt: &receipt}, nil)
}

func (s *server) prizes(r *request) error {
	file, err := s.PrizesCSV()
	if err != nil {
		return err
	}
	r.w.Header().Set("Content-Disposition", `attachment; filename="prizes.csv"`)
	return r.send(http.StatusOK, "text/csv; charset=utf-8", file)
}

func (s *server) backup(r *request) error {
	_ = http.NewResponseController(r.w.ResponseWriter).SetWriteDeadline(time.Time{}) // it may be gigabytes
	r.w.Header().Set("Content-Type", "application/zip")
	r.w.Header().Set("Content-Disposition", `attachment; filename="contest-`+s.Now().In(s.Zone).Format("2006-01-02-1504")+`.zip"`)
	if err := s.Backup(r.w); err != nil {
		s.Log.Error("the backup failed", "error", err)
		panic(http.ErrAbortHandler) // so that the browser does not take a part for the whole
	}
	return nil
}
