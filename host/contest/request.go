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
	"strconv"
	"strings"
	"time"
)

const (
	longestRequest  = 15 * time.Minute
	mostAnswerBytes = 1 << 20
)

// An answer is what the site's API says.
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

// post asks to be answered before the check. A server of the first release answers after it all the same.
func (s Submission) post(ctx context.Context) (answer, error) {
	body, contentType := s.form()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, s.Server+"/api/submit", body)
	if err != nil {
		return answer{}, err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header.Set("Prefer", "respond-async")
	return s.ask(request)
}

func (s Submission) get(ctx context.Context, upload int64) (answer, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, fmt.Sprint(s.Server, "/api/uploads/", upload), nil)
	if err != nil {
		return answer{}, err
	}
	return s.ask(request)
}

func (s Submission) ask(request *http.Request) (a answer, err error) {
	if s.Token != "" {
		request.Header.Set("Authorization", "Bearer "+s.Token)
	}
	response, err := httpClient.Do(request)
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return a, fmt.Errorf("this machine does not trust the contest's certificate; ask your instructor how to add it: %w", err)
	} else if err != nil {
		return a, fmt.Errorf("cannot reach the contest, so check --server and the network: %w", err)
	}
	defer response.Body.Close()
	err = json.NewDecoder(io.LimitReader(response.Body, mostAnswerBytes)).Decode(&a)
	if err != nil || a.Error+a.Team == "" && a.Upload == 0 && !a.Withdrawn {
		return a, s.explain(response)
	}
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")) // without one, there is no second try
	a.status, a.retry = response.StatusCode, time.Duration(max(0, seconds))*time.Second
	return a, nil
}

// explain is the error for an answer that is not the site's.
func (s Submission) explain(response *http.Response) error {
	if moved := response.Header.Get("Location"); moved != "" {
		return fmt.Errorf("%s has moved; try --server %s", s.Server, strings.TrimSuffix(moved, "/api/submit"))
	}
	switch response.StatusCode {
	case http.StatusRequestEntityTooLarge:
		return errors.New("the web server in front of the contest refuses an upload of this size; ask your instructor to raise " +
			"its limit (in nginx, client_max_body_size)")
	case http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return fmt.Errorf("the web server at %s cannot reach the contest (%s); try again in a minute", s.Server, response.Status)
	}
	return fmt.Errorf("%s answered %q, and not as a contest does; --server must be the contest's first page, with its https:// if it has one",
		s.Server, response.Status)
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
	if len(s.Bot.Learned) > 0 {
		file, _ := form.CreateFormFile("learned", "learned.json")
		_, _ = file.Write(s.Bot.Learned)
	}
	_ = form.Close()
	return body, form.FormDataContentType()
}
