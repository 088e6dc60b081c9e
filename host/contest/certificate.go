package contest

import (
	"bytes"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"sync"
)

// A certificate is the pair in two PEM files, which may be renewed at any time. Reading them costs little beside a handshake.
type certificate struct {
	certFile, keyFile string
	log               *slog.Logger

	mutex       sync.Mutex
	cert, key   []byte // from which pair was made
	pair        *tls.Certificate
	lastFailure string
}

// read leaves the pair as it is if the files hold none, as between the writing of one and of the other.
func (c *certificate) read() error {
	cert, certErr := os.ReadFile(c.certFile)
	key, keyErr := os.ReadFile(c.keyFile)
	if err := errors.Join(certErr, keyErr); err != nil || c.pair != nil && bytes.Equal(cert, c.cert) && bytes.Equal(key, c.key) {
		return err
	}
	pair, err := tls.X509KeyPair(cert, key)
	if err != nil {
		return err
	}
	if c.pair != nil {
		c.log.Info("the certificate has been renewed", "file", c.certFile)
	}
	c.cert, c.key, c.pair, c.lastFailure = cert, key, &pair, ""
	return nil
}

func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if err := c.read(); err != nil && err.Error() != c.lastFailure {
		c.lastFailure = err.Error()
		c.log.Warn("the certificate's files cannot be used, so the last good one stays", "error", err)
	}
	return c.pair, nil
}
