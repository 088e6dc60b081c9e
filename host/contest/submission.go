package contest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/words"
)

const (
	patience  = 2 * time.Minute // for a server that asks to be tried again, or is restarting
	pollPause = 500 * time.Millisecond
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
	// Bot is a script, with its learned data if it has any.
	Bot host.Bot

	// Stored, if set, is called once the server has the file on its disk, before the check. Keep the receipt's Token then: the
	// team has been made, whatever becomes of the check or the connection.
	Stored func(Receipt)
	// Waiting, if set, is told of each new reason to wait.
	Waiting func(reason string)
}

// A Receipt answers a [Submission]. Accepted says that the file passed its Check, and is now the entry of Team; while Pending is
// set, neither is known. Token is set if the upload made a team, and Formerly if it renamed one. If uploads close, Deadline is
// the team's, and SecondsLeft and TimeLeft() count down to it.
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

// Send uploads the bot, and waits for its check, through a restart of the server if need be. If it fails with a receipt that is
// Pending, the file is stored, and will be checked all the same. The receipt of a withdrawal is empty.
func (s Submission) Send(ctx context.Context) (receipt Receipt, err error) {
	if s.Server, err = serverURL(s.Server); err != nil {
		return receipt, err
	}
	s.Waiting = withoutRepeats(s.Waiting)
	receipt, err = s.upload(ctx)
	if errors.Is(err, errUnknownToken) && s.Code != "" && s.Name != nil && *s.Name != "" {
		s.Token = ""
		receipt, err = s.upload(ctx)
	}
	if err != nil || !receipt.Pending {
		return receipt, err
	}
	if s.Stored != nil {
		s.Stored(receipt)
	}
	s.Token = cmp.Or(receipt.Token, s.Token)
	return s.follow(ctx, receipt)
}

func withoutRepeats(tell func(string)) func(string) {
	last := ""
	return func(reason string) {
		if tell != nil && reason != last {
			tell(reason)
		}
		last = reason
	}
}

func (s Submission) upload(ctx context.Context) (Receipt, error) {
	for deadline := time.Now().Add(patience); ; {
		answer, err := s.post(ctx)
		switch {
		case err != nil:
			return Receipt{}, err
		case answer.Error == "":
			return answer.Receipt, nil
		case answer.status == http.StatusUnauthorized && s.Token != "":
			return Receipt{}, errUnknownToken
		case answer.retry == 0 || time.Now().Add(answer.retry).After(deadline):
			return Receipt{}, errors.New(answer.Error)
		}
		s.Waiting(answer.Error)
		if err := sleep(ctx, answer.retry); err != nil {
			return Receipt{}, err
		}
	}
}

// follow asks after an upload until its check has ended. The server holds each answer for a moment, if the check has not.
func (s Submission) follow(ctx context.Context, receipt Receipt) (Receipt, error) {
	for answered, told := time.Now(), math.MaxInt; ; {
		answer, err := s.get(ctx, receipt.Upload)
		if err == nil && answer.Error != "" {
			err = errors.New(answer.Error)
		}
		switch {
		case ctx.Err() != nil:
			return receipt, ctx.Err()
		case err == nil:
			answer.Token, answered = receipt.Token, time.Now()
			if receipt = answer.Receipt; !receipt.Pending {
				return receipt, nil
			} else if receipt.Ahead == 0 {
				s.Waiting("the check is next, or under way")
			} else if receipt.Ahead <= told/2 { // a long queue would fill the screen
				told = receipt.Ahead
				s.Waiting(words.Count(told, "team") + " ahead of yours in the queue")
			}
		case answer.status == http.StatusUnauthorized, answer.status == http.StatusNotFound, time.Since(answered) > patience:
			return receipt, fmt.Errorf("the result of the check cannot be fetched: %w", err)
		default:
			s.Waiting("the server does not answer, and may be restarting")
		}
		if err := sleep(ctx, pollPause); err != nil {
			return receipt, err
		}
	}
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
