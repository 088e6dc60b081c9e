package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/scripting"
)

var (
	errNoFile = &problem{http.StatusBadRequest, "Choose your bot's file."}
	// errWithdrawn is no failure: the form asked for a withdrawal, and so has no upload.
	errWithdrawn = errors.New("the team has withdrawn")
	errStopping  = &problem{http.StatusServiceUnavailable, "The server is stopping. Your file is stored, and will be checked when it is back."}
)

// readUpload reads an upload for the caller's team, or with the join code for a new one. A blank name withdraws the team.
func (s *server) readUpload(r *request) (upload course.Upload, err error) {
	if err := r.readForm(); err != nil {
		return upload, err
	}
	upload = course.Upload{Team: r.caller.Team, Name: strings.TrimSpace(r.PostFormValue("name")), Partners: r.PostForm["partner"]}
	switch {
	case upload.Team == 0 && !r.PostForm.Has("code"):
		err = &problem{http.StatusUnauthorized, "Give your team's token, or the class's join code to make a team."}
	case upload.Team == 0:
		err = s.checkJoinCode(r)
	case upload.Name == "" && r.PostForm.Has("name"):
		if err = s.Withdraw(upload.Team); err == nil {
			err = errWithdrawn
		}
	case !s.limits.uploads.allow(strconv.FormatInt(upload.Team, 10), s.Now()):
		err = tooMany("Your team has uploaded many times just now. Try again in ten seconds.")
	}
	if err == nil {
		err = r.readFiles(&upload)
	}
	return upload, err
}

func (r *request) readFiles(upload *course.Upload) error {
	if learned, header, err := r.FormFile("learned"); err == nil {
		defer learned.Close()
		if err := upload.ReadLearned(header.Filename, learned); err != nil {
			return err
		}
	}
	script, header, err := r.FormFile("bot")
	if err != nil {
		return errNoFile
	}
	defer script.Close()
	if header.Size > scripting.MaxSourceBytes {
		return errTooLarge
	}
	return upload.ReadScript(header.Filename, script)
}

// awaitBriefly gives a quick check the time to end, so that its result needs no second request.
func (s *server) awaitBriefly(r *request, receipt course.Receipt) course.Receipt {
	ctx, cancel := context.WithTimeout(r.Context(), s.BriefWait)
	defer cancel()
	if later, _ := s.Await(ctx, receipt.Upload); later.Upload != 0 { // otherwise the next request meets the error
		return later
	}
	return receipt
}

// follow shows the result of a form's upload on the form's own page if it comes soon, and otherwise goes to the upload's page.
func (s *server) follow(r *request, stored course.Receipt, show func(*request, news, error) error) error {
	receipt := s.awaitBriefly(r, stored)
	if receipt.Pending {
		return r.redirect(fmt.Sprint("uploads/", receipt.Upload))
	}
	return show(r, news{Receipt: &receipt}, nil)
}

func (s *server) submitByForm(r *request) error {
	upload, err := s.readUpload(r)
	if errors.Is(err, errWithdrawn) {
		return r.redirect("team")
	}
	var receipt course.Receipt
	if err == nil {
		receipt, err = s.Store(upload)
	}
	if err != nil {
		return s.showTeam(r, news{}, err)
	}
	return s.follow(r, receipt, s.showTeam)
}

// submitByAPI answers once the file is stored if the client prefers that (RFC 7240), and otherwise after the check.
func (s *server) submitByAPI(r *request) error {
	upload, err := s.readUpload(r)
	if errors.Is(err, errWithdrawn) {
		return r.sendJSON(http.StatusOK, map[string]bool{"withdrawn": true})
	} else if err != nil {
		return err
	}
	if strings.Contains(strings.ToLower(strings.Join(r.Header.Values("Prefer"), ",")), "respond-async") {
		receipt, err := s.Store(upload)
		if err != nil {
			return err
		}
		r.w.Header().Set("Location", fmt.Sprint("uploads/", receipt.Upload))
		return r.sendJSON(http.StatusAccepted, receipt)
	}
	stop := s.keepAlive(r)
	receipt, err := s.Submit(r.Context(), upload)
	switch stop(); {
	case errors.Is(err, context.Canceled):
		return errStopping
	case err != nil:
		return err
	case !receipt.Accepted:
		return r.sendJSON(http.StatusUnprocessableEntity, receipt)
	}
	return r.sendJSON(http.StatusOK, receipt)
}

// keepAlive keeps a proxy from giving up on a slow answer in JSON, by sending spaces ahead of it. Once it has begun to, the status
// is 200 whatever follows. Nothing else may write until stop has returned.
func (s *server) keepAlive(r *request) (stop func()) {
	if !s.mayBeProxied(r) {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for {
			select {
			case <-stopping:
				return
			case <-time.After(s.LongestSilence):
			}
			r.w.Header().Set("Content-Type", "application/json")
			r.w.WriteHeader(http.StatusOK)
			_, _ = io.WriteString(r.w, " ") // if the reader has left, the request's context ends
			_ = r.control().Flush()
			_ = r.control().SetWriteDeadline(time.Time{})
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// ownVersion finds the upload that the path names, if it is the caller's to see.
func (s *server) ownVersion(r *request) (course.Version, error) {
	id, _ := strconv.ParseInt(r.PathValue("upload"), 10, 64) // no upload is 0
	version, err := s.Version(id)
	if err == nil && !r.caller.Instructor && version.TeamID != r.caller.Team {
		err = course.ErrNotFound
	}
	return version, err
}

func (s *server) uploadPage(r *request) error {
	version, err := s.ownVersion(r)
	if err != nil {
		return err
	}
	return s.render(r, page{Kind: "upload", Heading: version.File, Refresh: version.Pending, Content: version})
}

func (s *server) uploadByAPI(r *request) error {
	version, err := s.ownVersion(r)
	if err != nil {
		return err
	}
	return r.sendJSON(http.StatusOK, s.awaitBriefly(r, version.Receipt))
}
