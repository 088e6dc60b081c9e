package contest

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest/internal/course"
)

const (
	patience        = 2 * time.Minute // for a server that asks to be tried again
	longestRequest  = 15 * time.Minute
	mostAnswerBytes = 1 << 20
)

var errUnknownToken = errors.New("the server does not know the team's token; if it was reset, give the new one with --token")

// A Submission is one upload to a contest's site. It needs a token, or else the join code and a name. With all three, a
// token that the server does not know makes way for a new team, as in a new term at the same address.
type Submission struct {
	// Server is the address of the contest's first page.
	Server      string
	Token, Code string
	// Name is nil to keep the team's, and blank to withdraw it.
	Name *string
	// Partners are the students' names, for the instructor's eyes.
	Partners []string
	Bot      host.Bot
	// Waiting, if set, is told why the server has asked to be tried again.
	Waiting func(reason string)
}

// A Receipt answers a [Submission]. Accepted says that the file passed its Check, and is now the entry of Team. Token is
// set if the upload made a team, and Formerly if it renamed one.
type Receipt = course.Receipt

// serverURL puts a server's address in one form, so that its token is found however it is typed.
func serverURL(typed string) (string, error) {
	if typed = strings.TrimSpace(typed); !strings.Contains(typed, "://") {
		typed = "http://" + typed
	}
	address, err := url.Parse(typed)
	if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
		return "", refuse("server", "%q is no address; give the contest's first page, such as https://contest.example/pacman", typed)
	}
	return address.Scheme + "://" + strings.ToLower(address.Host) + strings.TrimRight(address.EscapedPath(), "/"), nil
}

// Send waits for the check. The receipt of a withdrawal is empty.
func (s Submission) Send(ctx context.Context) (receipt Receipt, err error) {
	if s.Server, err = serverURL(s.Server); err != nil {
		return receipt, err
	}
	receipt, err = s.send(ctx)
	if errors.Is(err, errUnknownToken) && s.Code != "" && s.Name != nil && *s.Name != "" {
		s.Token = ""
		return s.send(ctx)
	}
	return receipt, err
}

func (s Submission) send(ctx context.Context) (Receipt, error) {
	for deadline := time.Now().Add(patience); ; {
		answer, err := s.try(ctx)
		switch {
		case err != nil:
			return answer.Receipt, err
		case answer.Error == "":
			return answer.Receipt, nil
		case answer.status == http.StatusUnauthorized && s.Token != "":
			return answer.Receipt, errUnknownToken
		case answer.retry == 0 || time.Now().Add(answer.retry).After(deadline):
			return answer.Receipt, errors.New(answer.Error)
		}
		if s.Waiting != nil {
			s.Waiting(answer.Error)
			s.Waiting = nil
		}
		select {
		case <-time.After(answer.retry):
		case <-ctx.Done():
			return answer.Receipt, ctx.Err()
		}
	}
}

type answer struct {
	Receipt
	Withdrawn bool   `json:"withdrawn"`
	Error     string `json:"error"`
	status    int
	retry     time.Duration
}

// A redirect would drop the file, or take the token elsewhere.
var httpClient = &http.Client{
	Timeout:       longestRequest,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func (s Submission) try(ctx context.Context) (a answer, err error) {
	body, contentType := s.form()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.Server+"/api/submit", body)
	if err != nil {
		return a, err
	}
	if request.Header.Set("Content-Type", contentType); s.Token != "" {
		request.Header.Set("Authorization", "Bearer "+s.Token)
	}
	response, err := httpClient.Do(request)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return a, fmt.Errorf("this machine does not trust the contest's certificate; ask your instructor how to add it: %w", err)
	} else if err != nil {
		return a, fmt.Errorf("cannot reach the contest, so check --server and the network: %w", err)
	}
	defer response.Body.Close()
	if err := json.NewDecoder(io.LimitReader(response.Body, mostAnswerBytes)).Decode(&a); err != nil || a.Error+a.Team == "" && !a.Withdrawn {
		if moved := response.Header.Get("Location"); moved != "" {
			return a, fmt.Errorf("%s has moved; try --server %s", s.Server, strings.TrimSuffix(moved, "/api/submit"))
		}
		return a, fmt.Errorf("%s answered %q, and not as a contest does; --server must be the contest's first page, with its https:// if it has one",
			s.Server, response.Status)
	}
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")) // without one, there is no second try
	a.status, a.retry = response.StatusCode, time.Duration(max(0, seconds))*time.Second
	return a, nil
}

// form drops errors, since a buffer takes any write.
func (s Submission) form() (body *bytes.Buffer, contentType string) {
	body = &bytes.Buffer{}
	form := multipart.NewWriter(body)
	if s.Token == "" {
		_ = form.WriteField("code", s.Code)
	}
	if s.Name != nil {
		_ = form.WriteField("name", *s.Name)
	}
	for _, partner := range s.Partners {
		_ = form.WriteField("partner", partner)
	}
	if s.Bot.File != "" {
		file, _ := form.CreateFormFile("bot", s.Bot.File)
		_, _ = io.WriteString(file, s.Bot.Source)
	}
	_ = form.Close()
	return body, form.FormDataContentType()
}
