package web

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
)

// nginxDefaults is the least that serves the site by HTTPS. Only its patience is cut, from a minute.
const nginxDefaults = `server {
    listen 443 ssl;
    ssl_certificate     /etc/letsencrypt/live/contest.example/fullchain.pem;
    ssl_certificate_key /etc/letsencrypt/live/contest.example/privkey.pem;
    location / { proxy_pass http://127.0.0.1:8080; proxy_read_timeout 2s; }
}`

// A proxied is a site behind a real nginx, on loopback.
type proxied struct {
	*testSite
	t      *testing.T
	public *url.URL
	client *http.Client
	site   atomic.Value // an http.Handler
}

func freeAddress(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().String()
}

func newProxied(t *testing.T, config string) *proxied {
	if _, err := exec.LookPath("nginx"); err != nil && os.Getenv("CI") == "" {
		t.Skip("nginx is not on PATH")
	}
	p := &proxied{testSite: newTestSite(t, false, Options{}), t: t, public: &url.URL{Scheme: "https", Host: freeAddress(t)}}
	upstream := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p.site.Load().(http.Handler).ServeHTTP(w, r)
	}))
	t.Cleanup(upstream.Close)

	dir := t.TempDir()
	config = strings.NewReplacer("listen 80;", "listen "+freeAddress(t)+";", "listen 443", "listen "+p.public.Host,
		"/etc/letsencrypt/live/contest.example", dir, "http://127.0.0.1:8080", upstream.URL).Replace(config)
	for _, use := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		config += fmt.Sprintf("\n%s_temp_path %s;", use, filepath.Join(dir, use))
	}
	config = fmt.Sprintf("daemon off; master_process off; pid %s/pid; events {} http { access_log off;\n%s }", dir, config)
	cert, key := ct.Certificate(t, 1)
	for name, text := range map[string][]byte{"nginx.conf": []byte(config), "fullchain.pem": cert, "privkey.pem": key} {
		p.Check(os.WriteFile(filepath.Join(dir, name), text, 0o600))
	}
	nginx := exec.CommandContext(t.Context(), "nginx", "-p", dir, "-c", filepath.Join(dir, "nginx.conf"), "-e", "stderr")
	nginx.Stderr = t.Output()
	p.Check(nginx.Start())
	t.Cleanup(func() { _ = nginx.Wait() }) // it has just been killed
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		if connection, err := net.Dial("tcp", p.public.Host); err == nil {
			connection.Close()
			break
		} else if time.Now().After(deadline) {
			t.Fatal(err)
		}
	}
	trusted := x509.NewCertPool()
	trusted.AppendCertsFromPEM(cert)
	p.client = &http.Client{
		Transport:     &http.Transport{TLSClientConfig: &tls.Config{RootCAs: trusted}},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	return p
}

func (p *proxied) use(options Options) { p.site.Store(New(p.Contest, options)) }

// ask sends a request through nginx, with headers given as names and values.
func (p *proxied) ask(request *http.Request, headers ...string) (http.Response, string) {
	request.RequestURI, request.Host, request.URL = "", "", p.public.ResolveReference(request.URL)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := p.client.Do(request)
	p.Check(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	p.Check(err)
	return *response, string(body)
}

// checkSite tries what a proxy can break. The form is as from a browser that sends no Sec-Fetch-Site.
func (p *proxied) checkSite() {
	signIn := func(origin string) http.Response {
		response, _ := p.ask(newForm("POST /signin", "", "token", p.owner), "Origin", origin)
		return response
	}
	if response := signIn(p.public.String()); response.StatusCode != http.StatusSeeOther || !response.Cookies()[0].Secure {
		p.t.Errorf("signing in gave %s, with the cookies %v", response.Status, response.Cookies())
	}
	if response := signIn("https://other.example"); response.StatusCode != http.StatusForbidden {
		p.t.Errorf("another site's form gave %s", response.Status)
	}
	p.checkAddress()
}

func (p *proxied) checkAddress() {
	status := 0
	for guess := range 101 {
		response, _ := p.ask(newForm("POST /join", "", "code", "guess"),
			"X-Forwarded-For", fmt.Sprint("192.0.2.", guess), "X-Forwarded-Host", p.public.Host, "X-Forwarded-Proto", "https")
		status = response.StatusCode
	}
	if status != http.StatusTooManyRequests {
		p.t.Errorf("a client that chooses its X-Forwarded-For is not limited: %d", status)
	}
}

func TestNginxWithTheExampleConfig(t *testing.T) {
	config, err := os.ReadFile("../../../../docs/examples/nginx.conf")
	if err != nil {
		t.Fatal(err)
	}
	p := newProxied(t, string(config))
	p.use(Options{URL: p.public, BehindProxy: true})
	p.checkSite()
	if strings.Contains(p.log.String(), "the proxy must set") {
		t.Error("the proxy's X-Forwarded-For is not trusted")
	}
	learned := `"` + strings.Repeat("w", 2<<20) + `"`
	response, body := p.ask(newForm("POST /api/submit", p.owner, "bot", ct.Idle, "learned", learned))
	if response.StatusCode != http.StatusOK {
		t.Errorf("an upload of 2 MiB gave %s: %s", response.Status, body)
	}
}

func TestNginxWithItsDefaults(t *testing.T) {
	p := newProxied(t, nginxDefaults)
	p.use(Options{BehindProxy: true})
	if response, page := p.ask(newForm("POST /signout", ""), "Origin", p.public.String()); response.StatusCode != http.StatusForbidden ||
		!strings.Contains(page, "set contest.url") {
		t.Errorf("without contest.url, a form gave %s: %s", response.Status, page)
	}
	p.checkAddress()
	for _, trusted := range []bool{true, false} {
		p.use(Options{URL: p.public, BehindProxy: trusted, LongestSilence: 50 * time.Millisecond})
		p.checkSite()
	}

	// No check ends until nginx would have given up.
	p.Pass(time.Minute)
	release := p.HoldChecks()
	var receipt course.Receipt
	for team := range 14 {
		form := newForm("POST /api/submit", "", "code", ct.JoinCode, "name", fmt.Sprint("Team", team), "bot", ct.Broken)
		response, body := p.ask(form, "Prefer", "respond-async")
		p.Check(json.Unmarshal([]byte(body), &receipt))
		if response.StatusCode != http.StatusAccepted || !receipt.Pending || receipt.Token == "" {
			t.Fatalf("upload %d gave %s: %s", team, response.Status, body)
		}
	}
	defer time.AfterFunc(3*time.Second, release).Stop()
	response, body := p.ask(newForm("POST /api/submit", "", "code", ct.JoinCode, "name", "Waits", "bot", ct.Idle))
	receipt = course.Receipt{}
	if err := json.Unmarshal([]byte(body), &receipt); err != nil || !receipt.Accepted || receipt.Token == "" {
		t.Errorf("a client that waits for its check got %s: %s", response.Status, body)
	}
}

func TestWhichProxiesAreBelieved(t *testing.T) {
	public := &url.URL{Scheme: "https", Host: "contest.example"}
	for _, test := range []struct {
		url   *url.URL
		host  string
		minor int // of HTTP/1
		want  bool
	}{
		{public, "Contest.Example", 0, true}, {public, "contest.example:443", 1, true},
		{public, "contest.example:8080", 1, false}, {public, "127.0.0.1:8080", 1, false},
		{nil, "contest.example", 0, true}, {nil, "127.0.0.1:8080", 1, true},
		{nil, "localhost:8080", 0, false}, {nil, "backend", 0, false},
	} {
		own := context.WithValue(t.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 8080})
		r := &request{Request: httptest.NewRequestWithContext(own, http.MethodGet, "/", nil)}
		r.Host, r.ProtoMinor = test.host, test.minor
		if (&server{Options: Options{URL: test.url}}).proxySetsHeaders(r) != test.want {
			t.Errorf("%+v: got the opposite", test)
		}
	}
}
