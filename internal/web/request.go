package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/language"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/editing"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
)

// request is one request, with who made it and in what language. Templates use its
// exported names.
type request struct {
	*http.Request
	locale.Locale
	User  *store.User  // nil unless someone has signed in
	Open  bool         // there are no users, and so no signing in
	Study *store.Study // nil outside one

	server   *Server
	w        http.ResponseWriter
	rawBody  io.ReadCloser // with no limit yet
	role     store.Role
	desk     service.StudyHandle
	importer importing.Importer
	editor   editing.Editor
	planner  planning.Planner
}

const languageCookie = "confia_lang"

func (s *Server) newRequest(w http.ResponseWriter, req *http.Request) *request {
	r := &request{Request: req, server: s, w: w, rawBody: req.Body}
	wanted := []string{r.query("lang"), r.cookie(languageCookie)}
	tags, _, _ := language.ParseAcceptLanguage(req.Header.Get("Accept-Language")) // none, if it cannot be read
	for _, tag := range tags {
		wanted = append(wanted, tag.String())
	}
	r.Locale, _ = locale.Match(append(wanted, string(s.Locale))...)
	if r.query("lang") != "" && !r.isAPI() {
		r.setCookie(languageCookie, string(r.Locale), 365*24*time.Hour)
	}
	return r
}

func (r *request) db() *store.Store { return r.server.studies.DB }

func (r *request) isAPI() bool { return strings.HasPrefix(r.URL.Path, "/api/") }

func (r *request) isUpload() bool {
	return strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/")
}

func (r *request) query(name string) string { return strings.TrimSpace(r.URL.Query().Get(name)) }

// typed returns what a posted form has under a name.
func (r *request) typed(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(r.PostForm.Get(name), "\r\n", "\n"))
}

// number returns a number in the path, or 0, which nothing has.
func (r *request) number(name string) int64 { return whole(r.PathValue(name)) }

func whole(text string) int64 {
	n, _ := strconv.ParseInt(text, 10, 40) // 0 for what is none
	return max(n, 0)
}

func (r *request) cookie(name string) string {
	if c, err := r.Cookie(name); err == nil {
		return c.Value
	}
	return ""
}

func (r *request) setCookie(name, value string, life time.Duration) {
	secure := r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https"
	//nolint:gosec // plain HTTP is the default on this machine's own address
	http.SetCookie(r.w, &http.Cookie{
		Name:     name,
		Value:    value,
		Path:     "/",
		MaxAge:   int(life.Seconds()),
		HttpOnly: true,
		Secure:   secure,
		SameSite: http.SameSiteLaxMode,
	})
}

// withQuery adds names and their values to a path, but for those that are empty.
func withQuery(path string, pairs ...string) string {
	values := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			values.Set(pair[0], pair[1])
		}
	}
	return strings.TrimSuffix(path+"?"+values.Encode(), "?")
}

// At returns the address of one of the study's pages.
func (r *request) At(path string, pairs ...string) string {
	return withQuery("/studies/"+r.Study.ID+path, pairs...)
}

// Keeping is At, and keeps the period that is being looked at.
func (r *request) Keeping(path string, pairs ...string) string {
	return r.At(path, append([]string{"from", r.query("from"), "to", r.query("to")}, pairs...)...)
}

// Here returns this page's address with some of its parameters changed.
func (r *request) Here(pairs ...string) string {
	if r.Method != http.MethodGet && r.Study != nil {
		return r.At("", pairs...)
	}
	if r.Method != http.MethodGet {
		return withQuery("/", pairs...)
	}
	values := r.URL.Query()
	values.Del("done")
	values.Del("lang")
	for pair := range slices.Chunk(pairs, 2) {
		values.Del(pair[0])
		if pair[1] != "" {
			values.Set(pair[0], pair[1])
		}
	}
	return strings.TrimSuffix(localPath(r.URL.EscapedPath())+"?"+values.Encode(), "?")
}

// localPath returns an address that is on this server, or else that of its first page.
func localPath(address string) string {
	if !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") ||
		strings.ContainsFunc(address, func(c rune) bool { return c == '\\' || c < ' ' }) {
		return "/"
	}
	return address
}

// redirect ends a write by showing a page.
func (r *request) redirect(address string) error {
	http.Redirect(r.w, r.Request, localPath(address), http.StatusSeeOther)
	return nil
}

// allowTransfer gives a large file the time that it needs.
func (r *request) allowTransfer() {
	control, until := http.NewResponseController(r.w), time.Now().Add(transferTime)
	_, _ = control.SetReadDeadline(until), control.SetWriteDeadline(until) // a test's writer has none
}

// uploads reads the files of a form's field "file".
func (r *request) uploads() (files []importing.File, err error) {
	r.allowTransfer()
	if r.ContentLength > r.server.MaxUpload {
		return nil, &http.MaxBytesError{Limit: r.server.MaxUpload}
	}
	r.Body = http.MaxBytesReader(r.w, r.rawBody, r.server.MaxUpload)
	parts, err := r.MultipartReader()
	for err == nil && len(files) <= importing.MostFiles {
		var part *multipart.Part
		part, err = parts.NextPart()
		if err == nil && part.FormName() == "file" {
			f := importing.File{Name: part.FileName()}
			f.Content, err = io.ReadAll(part)
			if f.Name != "" || len(f.Content) > 0 {
				files = append(files, f)
			}
		}
	}
	switch {
	case err != nil && err != io.EOF &&
		!errors.Is(err, http.ErrNotMultipart): //nolint:errorlint // a wrapped one is a file cut short
		return nil, unreadable(err)
	case len(files) == 0:
		return nil, finding.Wrong("file", "problem.files", strconv.Itoa(importing.MostFiles))
	}
	return files, nil
}

var contentTypes = map[string]string{
	".json": "application/json", ".csv": "text/csv; charset=utf-8", ".text": "text/plain; charset=utf-8",
	".html": "text/html; charset=utf-8", ".ics": "text/calendar; charset=utf-8",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".pdf":  "application/pdf", ".zip": "application/zip",
}

// attach starts an answer that is a file to save. With no extension of ours, it is only bytes.
func (r *request) attach(name, extension string) {
	r.w.Header().Set("Content-Type", cmp.Or(contentTypes[extension], "application/octet-stream"))
	r.w.Header().Set("Content-Disposition",
		mime.FormatMediaType("attachment", map[string]string{"filename": name + extension}))
}

// send writes a whole answer.
func (r *request) send(status int, content []byte) error {
	r.w.Header().Set("Content-Length", strconv.Itoa(len(content)))
	r.w.WriteHeader(status)
	_, _ = r.w.Write(content) //nolint:gosec // it has its type; a fault means that the client has gone
	return nil
}

func (r *request) sendJSON(status int, contentType string, value any) error {
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	r.w.Header().Set("Content-Type", contentType)
	return r.send(status, append(content, '\n'))
}
