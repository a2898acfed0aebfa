// Package web is the application in the browser, and its JSON API. Pages are made on
// the server from the same view model as the report, and load nothing from elsewhere.
package web

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/service"
)

// Options say how a server is reached.
type Options struct {
	// Public is true where others than this machine's users can reach it.
	Public bool
	// Hosts are the names by which it may be reached, besides localhost.
	Hosts     []string
	MaxUpload int64
	Locale    locale.Locale // for those who ask for none of ours
	Version   string
}

// Server answers requests. It keeps nothing that is not in the database.
type Server struct {
	Options
	studies  *service.Studies
	accounts account.Accounts
	log      *slog.Logger
	mux      *http.ServeMux
	origins  *http.CrossOriginProtection
	// Routes lists every route, with what it needs.
	Routes []Route
}

// Route is a method and a path, and who may use it.
type Route struct {
	Pattern string
	Needs   Need
}

// New returns a server of some studies.
func New(studies *service.Studies, log *slog.Logger, o Options) *Server {
	s := &Server{
		Options:  o,
		studies:  studies,
		accounts: account.Accounts{DB: studies.DB},
		log:      log,
		mux:      http.NewServeMux(),
		origins:  http.NewCrossOriginProtection(),
	}
	s.addPages()
	s.addAPI()
	s.mux.HandleFunc("/", s.serve(Anyone, (*request).unknown))
	return s
}

func (s *Server) handle(pattern string, needs Need, handler func(*request) error) {
	s.Routes = append(s.Routes, Route{pattern, needs})
	s.mux.HandleFunc(pattern, s.serve(needs, handler))
}

// Limits on one request. An upload and an export get longer.
const (
	mostBody     = 2 << 20
	usualTime    = 5 * time.Minute
	transferTime = time.Hour
)

func (s *Server) serve(needs Need, handler func(*request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, req *http.Request) {
		r := s.newRequest(w, req)
		r.Body = http.MaxBytesReader(w, r.rawBody, mostBody)
		err := r.admit(needs)
		if err == nil && r.Method == http.MethodPost && !r.isAPI() && !r.isUpload() {
			err = r.ParseForm()
			if err != nil {
				err = unreadable(err)
			}
		}
		if err == nil {
			err = handler(r)
		}
		if err != nil {
			r.fail(err)
		}
	}
}

const contentPolicy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src " +
	"'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// ServeHTTP checks where a request comes from, answers it, and logs it.
func (s *Server) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	began, noted := time.Now(), &notedWriter{ResponseWriter: w}
	h := w.Header()
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Frame-Options", "DENY")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")
	defer func() {
		fault := recover()
		if fault != nil && fault != http.ErrAbortHandler { //nolint:errorlint // it is raised bare
			s.newRequest(noted, req).fail(fmt.Errorf("%v\n%s", fault, debug.Stack()))
		}
		// The query is left out, and so is all that was typed.
		s.log.Info("request", "method", req.Method, "path", req.URL.Path, "status", noted.status,
			"ms", time.Since(began).Milliseconds(), "user", noted.user, "from", req.RemoteAddr)
		if fault == http.ErrAbortHandler { //nolint:errorlint // it is raised bare
			panic(fault)
		}
	}()
	switch {
	case !s.knowsHost(req.Host):
		s.newRequest(noted, req).fail(&problem{Status: http.StatusForbidden, key: "problem.host"})
	case s.origins.Check(req) != nil:
		s.newRequest(noted, req).fail(&problem{Status: http.StatusForbidden, key: "problem.cross_site"})
	default:
		s.mux.ServeHTTP(noted, req)
	}
}

// knowsHost keeps out a page elsewhere that has pointed its own name at this machine.
func (s *Server) knowsHost(header string) bool {
	host := strings.TrimSuffix(strings.ToLower((&url.URL{Host: header}).Hostname()), ".")
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.IsLoopback() || s.Public
	}
	return host == "localhost" ||
		slices.ContainsFunc(s.Hosts, func(known string) bool { return strings.EqualFold(known, host) })
}

// notedWriter notes what the log will say.
type notedWriter struct {
	http.ResponseWriter
	status int
	user   string
}

func (w *notedWriter) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *notedWriter) Write(p []byte) (int, error) {
	w.status = cmp.Or(w.status, http.StatusOK)
	return w.ResponseWriter.Write(p)
}

func (w *notedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (s *Server) health(w http.ResponseWriter, r *http.Request) {
	body := `{"status":"ok"}` + "\n"
	w.Header().Set("Content-Type", "application/json")
	if err := s.studies.DB.Ping(r.Context()); err != nil {
		s.log.Error("the database does not answer", "error", err)
		w.WriteHeader(http.StatusServiceUnavailable)
		body = strings.Replace(body, "ok", "down", 1)
	}
	_, _ = io.WriteString(w, body) // the client has gone
}

// Serve answers on a listener until the context ends, and then lets the requests under
// way finish.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	const grace = 20 * time.Second
	server := &http.Server{
		Handler: s, ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 30 * time.Second,
		WriteTimeout: usualTime, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 64 << 10, ErrorLog: slog.NewLogLogger(s.log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	s.log.Info("stopping")
	ending, release := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer release()
	if server.Shutdown(ending) != nil {
		return server.Close()
	}
	return nil
}
