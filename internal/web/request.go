package web

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/confia-rcm/confia/internal/web/endpoint"
)

// request is a request for a page. Templates use its exported names.
type request struct{ *endpoint.Request }

func (r *request) isUpload() bool {
	return strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/")
}

// typed returns what a posted form has under a name.
func (r *request) typed(name string) string {
	return strings.TrimSpace(strings.ReplaceAll(r.PostForm.Get(name), "\r\n", "\n"))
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
	return r.At(path, append([]string{"from", r.Query("from"), "to", r.Query("to")}, pairs...)...)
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
	http.Redirect(r.Writer, r.Request.Request, localPath(address), http.StatusSeeOther)
	return nil
}
