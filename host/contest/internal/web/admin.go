package web

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
)

func (s *server) adminPage(r *request) error { return s.showAdmin(r, news{}, nil) }

func (s *server) showAdmin(r *request, latest news, refusal error) error {
	now, statusErr := s.status()
	teams, teamsErr := s.Teams()
	overlaps, overlapsErr := s.Overlaps()
	acts, actsErr := s.Acts()
	if err := errors.Join(statusErr, teamsErr, overlapsErr, actsErr); err != nil {
		return err
	}
	return s.render(r, s.withProblem(r, page{Kind: "admin", Content: map[string]any{
		"News": latest, "Status": now, "Teams": teams, "Builtins": s.Game.BotNames(), "Configured": s.ConfiguredStaff(),
		"Overlaps": overlaps, "Acts": acts, "Reminder": s.finalReminder(teams, now.Nights),
	}}, refusal))
}

// finalReminder says what is left to do once the deadline has passed.
func (s *server) finalReminder(teams []course.Team, nights []course.Night) string {
	last := s.Deadline
	for _, team := range teams {
		if deadline := s.DeadlineOf(team); deadline.After(last) && !team.Disqualified {
			last = deadline
		}
	}
	final := slices.IndexFunc(nights, func(n course.Night) bool { return n.Final && !n.Void && n.Problem == "" })
	switch {
	case !s.IsClosed(course.Team{}):
		return ""
	case s.Now().Before(last):
		return "The last extension ends " + when(last) + ". Start the final after that."
	case final < 0:
		return "Uploads have closed. Any tournament since then plays the entries as they stood at the deadline: mark one as the final."
	case nights[final].Started.Before(last):
		return "The final began before uploads closed, on " + when(last) + ", so it may not have played every team's last entry."
	}
	return ""
}

// done goes back to the instructor's page, so that reloading it does nothing twice.
func (s *server) done(r *request, err error) error {
	if err != nil {
		return s.showAdmin(r, news{}, err)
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

func (s *server) voidNight(r *request) error {
	night, err := r.number("night")
	if err == nil {
		err = s.Void(night, !r.PostForm.Has("undo"))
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
	return s.showAdmin(r, news{Token: token}, nil)
}

func (s *server) managePage(r *request) error {
	id, _ := strconv.ParseInt(r.PathValue("team"), 10, 64) // no team is 0
	return s.showManage(r, id, nil)
}

// showManage is the instructor's page for one team.
func (s *server) showManage(r *request, id int64, refusal error) error {
	content, err := s.describeTeam(r, id)
	if err != nil {
		return err
	}
	return s.render(r, s.withProblem(r, page{Kind: "manage", Heading: content.Team.Name.String(), Content: content}, refusal))
}

// manage makes the handler of a form on that page.
func (s *server) manage(change func(r *request, team int64) error) func(*request) error {
	return func(r *request) error {
		team, err := r.number("team")
		if err != nil {
			return err
		}
		if err := change(r, team); err != nil {
			return s.showManage(r, team, err)
		}
		return r.redirect(fmt.Sprint("admin/teams/", team))
	}
}

func (s *server) rename(r *request, team int64) error { return s.Rename(team, r.PostFormValue("name")) }

func (s *server) extend(r *request, team int64) error {
	return s.Extend(team, r.PostFormValue("until"))
}

func (s *server) editPartners(r *request, team int64) error {
	return s.EditPartners(team, r.PostForm["partner"], r.PostForm.Has("past"))
}

func (s *server) enterStaff(r *request) error {
	if err := r.readForm(); err != nil {
		return err
	}
	upload := course.Upload{Name: r.PostFormValue("name")}
	err := r.readFiles(&upload)
	if builtin := r.PostFormValue("builtin"); errors.Is(err, errNoFile) && builtin != "" {
		upload.Bot.File, err = "builtin:"+builtin, nil
	}
	var receipt course.Receipt
	if err == nil {
		receipt, err = s.StoreStaff(upload)
	}
	if err != nil {
		return s.done(r, err)
	}
	return s.follow(r, receipt, s.showAdmin)
}

func (s *server) prizes(r *request) error {
	file, err := s.PrizesCSV()
	if err != nil {
		return err
	}
	r.w.Header().Set("Content-Disposition", `attachment; filename="prizes.csv"`)
	return r.send(http.StatusOK, "text/csv; charset=utf-8", file)
}

func (s *server) backup(r *request) error { return s.sendZip(r, "contest", s.Backup) }

func (s *server) sources(r *request) error { return s.sendZip(r, "teams", s.Sources) }

func (s *server) sendZip(r *request, name string, write func(io.Writer) error) error {
	_ = r.control().SetWriteDeadline(time.Time{}) // it may be gigabytes
	r.w.Header().Set("Content-Type", "application/zip")
	r.w.Header().Set("Content-Disposition", `attachment; filename="`+name+s.Now().In(s.Zone).Format("-2006-01-02-1504")+`.zip"`)
	if err := write(r.w); err != nil {
		s.Log.Error("a download failed", "route", r.Pattern, "error", err)
		panic(http.ErrAbortHandler) // so that the browser does not take a part for the whole
	}
	return nil
}
