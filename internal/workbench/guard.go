package workbench

import (
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/turnus-planner/turnus/internal/codes"
	"github.com/turnus-planner/turnus/internal/settings"
)

// ServeHTTP answers a request that comes from the page or from a program, and not from another site.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	for name, value := range map[string]string{"Content-Security-Policy": s.policy, "X-Content-Type-Options": "nosniff",
		"Referrer-Policy": "strict-origin", "Cross-Origin-Resource-Policy": "same-origin",
		"Cache-Control": "no-store"} {
		w.Header().Set(name, value)
	}
	switch token := r.URL.Query().Get("token"); {
	case !s.knowsHost(r.Host):
		s.fail(w, refusal(http.StatusForbidden, codes.NotAllowed, fmt.Sprintf("this server is not %.100q", r.Host),
			"use the address that it printed, or start it with --host for this name"))
	case fromOtherSite(r):
		s.fail(w, refusal(http.StatusForbidden, codes.NotAllowed, "the request comes from another site",
			"use the workbench's own page, or a program that sends no Origin"))
	case r.URL.Path == "/" && s.isToken(token):
		http.SetCookie(w, &http.Cookie{Name: cookieName(r), Value: url.QueryEscape(token), Path: "/", HttpOnly: true,
			SameSite: http.SameSiteLaxMode})
		http.Redirect(w, r, "/", http.StatusSeeOther)
	case !s.hasToken(r):
		w.Header().Set("WWW-Authenticate", "Bearer")
		s.fail(w, refusal(http.StatusUnauthorized, codes.NotAllowed, "this server needs its token",
			"open the address that it printed, or send the header Authorization: Bearer TOKEN"))
	default:
		s.mux.ServeHTTP(w, r)
	}
}

// knowsHost keeps out a foreign name that has been pointed at this machine.
func (s *Server) knowsHost(hostPort string) bool {
	host := strings.ToLower((&url.URL{Host: hostPort}).Hostname())
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.IsLoopback() || s.options.Token != ""
	}
	return host == "localhost" ||
		slices.ContainsFunc(s.options.Hosts, func(name string) bool { return strings.EqualFold(name, host) })
}

// fromOtherSite lets another site do nothing but link to a page.
func fromOtherSite(r *http.Request) bool {
	if origin := r.Header.Get("Origin"); origin != "" {
		return !strings.EqualFold(origin, "http://"+r.Host) && !strings.EqualFold(origin, "https://"+r.Host)
	}
	site := r.Header.Get("Sec-Fetch-Site")
	isLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
	return site != "" && site != "same-origin" && site != "none" && !isLink
}

func (s *Server) isToken(text string) bool {
	got, want := sha256.Sum256([]byte(text)), sha256.Sum256([]byte(s.options.Token))
	return s.options.Token != "" && subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

func (s *Server) hasToken(r *http.Request) bool {
	token, bearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	if cookie, err := r.Cookie(cookieName(r)); err == nil && !bearer {
		token, _ = url.QueryUnescape(cookie.Value)
	}
	return s.options.Token == "" || s.isToken(token)
}

// cookieName has the port in it, since a browser has one set of cookies for all the ports of a host.
func cookieName(r *http.Request) string { return "turnus" + (&url.URL{Host: r.Host}).Port() }

var tileOrigin = regexp.MustCompile(`^(https?://[A-Za-z0-9.-]+(:\d+)?)/`)

// pagePolicy lets the page run only its own script, and fetch only from its own server and that of the tiles.
func pagePolicy(tiles string) (string, error) {
	images := "'self'"
	if tiles != "" {
		origin := tileOrigin.FindStringSubmatch(tiles)
		if origin == nil || !strings.Contains(tiles, "{z}") || !strings.Contains(tiles, "{x}") ||
			!strings.Contains(tiles, "{y}") {
			return "", settings.Refuse(fmt.Sprintf("--tiles %q is not the address of a tile", tiles),
				"give one such as https://tiles.example.org/{z}/{x}/{y}.png")
		}
		images += " " + origin[1]
	}
	return "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src " + images +
		"; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'", nil
}

// filePolicy is for the project's files. A report draws its charts, but has no origin, and so no way to the API.
const filePolicy = "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; " +
	"script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
