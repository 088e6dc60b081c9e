package web

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// locate works out who sent a request, and whether by HTTPS.
func (s *server) locate(r *request) {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr) // without one, all share a limit
	address := peer.Addr()
	r.secure = r.TLS != nil
	if s.BehindProxy {
		if forwarded, err := netip.ParseAddr(r.forwarded("For")); err == nil && s.proxySetsHeaders(r) {
			address = forwarded
		} else if r.Pattern != "GET /health" { // which a monitor may ask for directly
			s.proxyWarning.Do(func() {
				s.Log.Warn("the proxy must set both Host and X-Forwarded-For; until it does, all visitors share the limits of one address")
			})
		}
		r.Host, r.secure = cmp.Or(r.forwarded("Host"), r.Host), r.secure || r.forwarded("Proto") == "https"
	}
	if s.URL != nil {
		r.secure = s.URL.Scheme == "https"
	}
	if address = address.Unmap(); address.Is6() && !address.IsLoopback() { // one machine has a whole /64 to choose from
		address = netip.PrefixFrom(address.WithZone(""), 64).Masked().Addr()
	}
	r.address = address.String()
}

// forwarded is the last value of an X-Forwarded header, which is the proxy's own if the proxy sets one.
func (r *request) forwarded(name string) string {
	values := strings.Join(r.Header.Values("X-Forwarded-"+name), ",")
	return strings.TrimSpace(values[strings.LastIndexByte(values, ',')+1:])
}

// proxySetsHeaders is false for a proxy with nginx's defaults, which passes on whatever X-Forwarded-For a client sends. It shows in
// the Host, which no client can then choose: that names this server, and not the public site. Where the public name is not known,
// HTTP/1.0 tells nginx from proxies that replace the Host but do add X-Forwarded-For.
func (s *server) proxySetsHeaders(r *request) bool {
	named := url.URL{Host: strings.ToLower(r.Host)}
	hasOwnPort := false
	if own, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr); ok {
		hasOwnPort = strings.HasSuffix(own.String(), ":"+named.Port())
	}
	if s.URL != nil {
		return named.Host == s.URL.Host || named.Hostname() == s.URL.Hostname() && !hasOwnPort
	}
	isUpstreamName := !strings.ContainsAny(named.Host, ".:") && named.Host != "localhost"
	return r.ProtoAtLeast(1, 1) || !hasOwnPort && !isUpstreamName
}

// mayBeProxied reports whether something that gives up on a slow answer may stand between the client and the site.
func (s *server) mayBeProxied(r *request) bool {
	return s.BehindProxy || s.URL != nil || !r.ProtoAtLeast(1, 1) ||
		r.Header.Get("X-Forwarded-For")+r.Header.Get("Forwarded")+r.Header.Get("Via") != ""
}

// checkOrigin refuses a form that another site's page has sent.
func (s *server) checkOrigin(r *request) error {
	if s.origins.Check(r.Request) == nil {
		return nil
	}
	advice := "If it was not, this site is behind a proxy, and the instructor must set contest.url to its public address."
	if s.URL != nil {
		advice = "This site's address, by contest.url, is " + s.URL.String()
	}
	return &problem{http.StatusForbidden, "That form was sent from another site, so nothing was done. " + advice}
}
