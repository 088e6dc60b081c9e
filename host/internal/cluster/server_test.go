package cluster

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

func existingServer(t *testing.T, options server.Options) string {
	options.Host, options.Port, options.StoreDir, options.NoSigs = "127.0.0.1", server.RANDOM_PORT, t.TempDir(), true
	s := must(server.NewServer(&options))
	s.Start()
	t.Cleanup(func() {
		s.Shutdown()
		s.WaitForShutdown()
	})
	if !s.ReadyForConnections(serverStart) {
		t.Fatal("the server did not start")
	}
	return s.ClientURL()
}

func TestExistingServerServesOneRunAfterAnother(t *testing.T) {
	t.Parallel()
	url := existingServer(t, server.Options{Authorization: token, JetStream: true})
	stop := work(t, Options{URL: url})
	for range 2 {
		c := start(t, Options{URL: url, WorkersOnly: true})
		if _, err := Start(t.Context(), Options{URL: url, Token: token}); err == nil || !strings.Contains(err.Error(), "another tournament") {
			t.Errorf("a second coordinator: %v", err)
		}
		sameAsLocal(t, c, games(2, wanderer))
		c.Close()
	}
	if played := stop(); played != 4 {
		t.Errorf("the worker played %d games of 4", played)
	}
}

func TestCoordinatorIsRefused(t *testing.T) {
	t.Parallel()
	taken := must(net.Listen("tcp", "127.0.0.1:0"))
	defer taken.Close()
	for want, options := range map[string]Options{
		"token is required":          {Listen: "0"},
		"at least 8":                 {Listen: "0", Token: "short"},
		"write a port":               {Listen: "lab", Token: token},
		"cannot listen for workers":  {Listen: taken.Addr().String(), Token: token},
		"both a certificate and its": {Listen: "0", Token: token, CertFile: "cert.pem"},
		"asks for no token":          {URL: existingServer(t, server.Options{JetStream: true}), Token: token},
		"needs JetStream":            {URL: existingServer(t, server.Options{Authorization: token}), Token: token},
	} {
		if _, err := Start(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func certificate(t *testing.T) (certFile, keyFile string) {
	public, private, _ := ed25519.GenerateKey(rand.Reader)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	write := func(kind string, data []byte) string {
		path := filepath.Join(t.TempDir(), "file.pem")
		if err := os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: data}), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	return write("CERTIFICATE", must(x509.CreateCertificate(rand.Reader, template, template, public, private))),
		write("PRIVATE KEY", must(x509.MarshalPKCS8PrivateKey(private)))
}

func TestTLS(t *testing.T) {
	t.Parallel()
	certFile, keyFile := certificate(t)
	c := start(t, Options{CertFile: certFile, KeyFile: keyFile, WorkersOnly: true})
	work(t, Options{URL: c.URL(), CAFile: certFile})
	sameAsLocal(t, c, games(2, wanderer))

	another, _ := certificate(t)
	for want, options := range map[string]Options{
		"certificate":       {URL: c.URL(), CAFile: another},
		"secure connection": {URL: start(t, Options{}).URL(), CAFile: certFile},
	} {
		options.Token = token
		if _, err := Work(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
