package contest_test

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest"
	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/web"
	"github.com/pachost/pachost/host/tournament"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestARenewedCertificateIsServed(t *testing.T) {
	dir, trusted := t.TempDir(), x509.NewCertPool()
	certFile, keyFile := filepath.Join(dir, "cert.pem"), filepath.Join(dir, "key.pem")
	oldCert, oldKey := ct.Certificate(t, 1)
	newCert, newKey := ct.Certificate(t, 2)
	trusted.AppendCertsFromPEM(append(oldCert, newCert...))
	check(t, errors.Join(os.WriteFile(certFile, oldCert, 0o600), os.WriteFile(keyFile, oldKey, 0o600)))
	c, err := contest.Open(t.Context(), contest.Settings{Dir: dir, JoinCode: ct.JoinCode})
	check(t, err)
	defer c.Close()
	listener, _, err := c.Listen("0", certFile, keyFile)
	check(t, err)
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- c.Serve(ctx, listener) }()

	var serials []int64
	for _, step := range []func() error{
		func() error { return nil },
		func() error { return os.WriteFile(certFile, newCert, 0o600) },
		func() error { return os.Remove(keyFile) },
		func() error { return os.WriteFile(keyFile, newKey, 0o600) },
	} {
		check(t, step())
		connection, err := tls.Dial("tcp", listener.Addr().String(), &tls.Config{RootCAs: trusted})
		check(t, err)
		serials = append(serials, connection.ConnectionState().PeerCertificates[0].SerialNumber.Int64())
		connection.Close()
	}
	stop()
	if err := <-served; err != nil || fmt.Sprint(serials) != "[1 1 1 2]" {
		t.Errorf("served the certificates %v, and ended with %v", serials, err)
	}
}

func TestOnlyAStaffBotsFirstMovesAreCheckedAtTheStart(t *testing.T) {
	for crashAt, opens := range map[int]bool{3: false, 100: true} {
		source := fmt.Sprintf(`moves = 0 function chooseAction() moves = moves + 1 assert(moves < %d) return "Stop" end`, crashAt)
		settings := contest.Settings{Dir: t.TempDir(), JoinCode: ct.JoinCode}
		settings.Tournament.Match.Rules = map[string]any{"moves": 400}
		settings.Tournament.Entrants = []tournament.Entrant{{Staff: true, Bot: host.Bot{File: "staff.lua", Source: source}}}
		c, err := contest.Open(t.Context(), settings)
		if err == nil {
			check(t, c.Close())
		}
		if (err == nil) != opens || err != nil && !strings.Contains(err.Error(), "fails its check") {
			t.Errorf("a crash at move %d gives %v", crashAt, err)
		}
		if moves := settings.Tournament.Match.Rules["moves"]; moves != 400 {
			t.Errorf("the nights would have %v moves", moves)
		}
	}
}

func TestSendFollowsACheckThroughAnOutage(t *testing.T) {
	term := ct.New(t, nil)
	release, site := term.HoldChecks(), web.New(term.Contest, web.Options{})
	var down atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if down.Load() {
			http.Error(w, "a proxy's page", http.StatusBadGateway)
		} else {
			site.ServeHTTP(w, r)
		}
	}))
	defer server.Close()
	var stored contest.Receipt
	receipt, err := contest.Submission{
		Server: server.URL, Code: ct.JoinCode, Name: new("A"), Bot: ct.Lua(ct.Idle),
		Stored: func(receipt contest.Receipt) {
			stored = receipt
			down.Store(true)
		},
		Waiting: func(reason string) {
			if strings.Contains(reason, "restarting") {
				down.Store(false)
				release()
			}
		},
	}.Send(t.Context())
	if err != nil || !stored.Pending || stored.Token == "" || !receipt.Accepted || receipt.Token != stored.Token {
		t.Errorf("got %+v, and then %+v and %v", stored, receipt, err)
	}
}

func TestSendToAServerOfTheFirstRelease(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"team": "A", "token": "team1-SECRET", "accepted": true, "check": {"ok": true}}`)
	}))
	defer server.Close()
	receipt, err := contest.Submission{Server: server.URL, Code: ct.JoinCode, Name: new("A"), Bot: host.Bot{File: "a.lua"}}.Send(t.Context())
	if err != nil || !receipt.Accepted || receipt.Token != "team1-SECRET" {
		t.Errorf("got %+v and %v", receipt, err)
	}
}

// The sample stands for what the first release's submit has kept. Never write it again.
func TestTokensOfVersion1AreRecalled(t *testing.T) {
	home := t.TempDir()
	for _, variable := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
		t.Setenv(variable, home)
	}
	path, err := contest.Submission{Server: "other.example"}.Remember()
	check(t, err)
	sample, err := os.ReadFile("testdata/tokens-version1.json")
	check(t, errors.Join(err, os.WriteFile(path, sample, 0o600)))
	recalled, err := contest.Submission{}.Recall()
	if err != nil || recalled.Server != "http://127.0.0.1:18431" || recalled.Token != "team1-KINWQWJYQIQCRY6MEHHTZD6UXB" {
		t.Errorf("got %+v and %v", recalled, err)
	}
}
