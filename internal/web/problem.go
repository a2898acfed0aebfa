package web

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/confia-rcm/confia/internal/account"
	"github.com/confia-rcm/confia/internal/output/export"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/service"
	"github.com/confia-rcm/confia/internal/service/planning"
	"github.com/confia-rcm/confia/internal/store"
)

// problem is an error as it is told, and as the API gives it (RFC 9457).
type problem struct {
	Status   int                    `json:"status"`
	Title    string                 `json:"title"`
	Code     string                 `json:"code" doc:"The same in every language."`
	Detail   string                 `json:"detail"`
	Field    string                 `json:"field,omitempty"`
	Findings []export.Finding       `json:"findings,omitempty"`
	Remedies []export.Remedy        `json:"finding_summary,omitempty"`
	Clash    *service.ConflictError `json:"conflict,omitempty"`

	key     string
	args    []string
	refusal finding.Refusal
}

func (p *problem) Error() string { return cmp.Or(p.Detail, p.key) }

// GetStatus is for the API's library.
func (p *problem) GetStatus() int { return p.Status }

const problemType = "application/problem+json"

// ContentType is for the API's library.
func (p *problem) ContentType(string) string { return problemType }

// unreadable is the error of a body that is too large or damaged.
func unreadable(err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return err
	}
	return &problem{Status: http.StatusBadRequest, key: "problem.unreadable"}
}

func classify(err error) problem {
	if known, is := errors.AsType[*problem](err); is {
		return *known
	}
	if m, is := errors.AsType[*finding.Mistake](err); is && m.Conflict {
		return problem{Status: http.StatusConflict, key: m.Key, args: m.Args, Field: m.Field}
	} else if is {
		return problem{Status: http.StatusUnprocessableEntity, key: m.Key, args: m.Args, Field: m.Field}
	}
	if refusal, is := errors.AsType[finding.Refusal](err); is {
		return problem{Status: http.StatusUnprocessableEntity, refusal: refusal}
	}
	if clash, is := errors.AsType[*service.ConflictError](err); is {
		return problem{Status: http.StatusConflict, key: "problem.clash", args: []string{clash.Who}, Clash: clash}
	}
	if tooLarge, is := errors.AsType[*http.MaxBytesError](err); is {
		return problem{
			Status: http.StatusRequestEntityTooLarge,
			key:    "problem.too_large",
			args:   []string{strconv.FormatInt(tooLarge.Limit>>20, 10)},
		}
	}
	if soon, is := errors.AsType[account.TooSoon](err); is {
		return problem{
			Status: http.StatusTooManyRequests,
			key:    "problem.too_soon",
			args:   []string{strconv.Itoa(int(soon.Wait.Seconds()))},
		}
	}
	switch {
	case errors.Is(err, account.ErrWrongPassword):
		return problem{Status: http.StatusUnauthorized, key: "problem.wrong_password"}
	case errors.Is(err, planning.ErrNotApproved):
		return problem{Status: http.StatusForbidden, key: "problem.not_approved"}
	case errors.Is(err, store.ErrNotFound):
		return problem{Status: http.StatusNotFound, key: "problem.not_found"}
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return problem{Status: http.StatusServiceUnavailable, key: "problem.stopped"}
	}
	return problem{Status: http.StatusInternalServerError, key: "problem.fault"}
}

// explain words an error. What is our own fault goes to the log, and not to the client.
func (r *request) explain(err error) *problem {
	p := classify(err)
	p.Title = http.StatusText(p.Status)
	switch p.Status {
	case http.StatusInternalServerError:
		r.server.log.Error("request failed", "path", r.URL.Path, "error", err)
	case http.StatusTooManyRequests:
		r.w.Header().Set("Retry-After", p.args[0])
	}
	if p.refusal != nil {
		p.Findings, p.Remedies = export.Worded(r.Locale, p.refusal[:min(len(p.refusal), 200)])
		p.Code, p.Detail = p.Findings[0].Code, p.Findings[0].Message
	} else if p.Detail == "" {
		p.Code, p.Detail = strings.TrimPrefix(p.key, "problem."), r.T(p.key, p.args...)
	}
	return &p
}

// statements are a problem in words, for a page.
func (r *request) statements(p *problem) view.Statements {
	if p.refusal != nil {
		return report.NewPage(r.Locale, nil).Findings(p.refusal, 20)
	}
	return view.Statements{{Tone: view.Bad, Text: p.Detail}}
}

// fail answers with an error.
func (r *request) fail(err error) {
	p := r.explain(err)
	if noted, is := r.w.(*notedWriter); is && noted.status != 0 { // half a file must not pass for a whole one
		panic(http.ErrAbortHandler)
	}
	r.w.Header().Del("Content-Disposition")
	switch {
	case r.isAPI():
		if p.Status == http.StatusUnauthorized {
			r.w.Header().Set("WWW-Authenticate", "Bearer")
		}
		err = r.sendJSON(p.Status, problemType, p)
	case p.key == errSignIn.key && r.Method == http.MethodGet:
		err = r.redirect(withQuery("/login", "next", r.URL.RequestURI()))
	default:
		back := link{Text: r.T("web.back"), Address: "/"}
		if r.Study != nil {
			back.Address = r.At("")
		}
		err = r.show(screen{Title: r.T("web.problem"), Status: p.Status}, r.blocks(r.statements(p)), r.links(back))
	}
	if err != nil {
		r.server.log.Error("no answer could be made", "error", err)
	}
}

// unknown answers a request that no route takes.
func (r *request) unknown() error {
	if bare, is := strings.CutSuffix(r.URL.EscapedPath(), "/"); is && bare != "" && r.Method == http.MethodGet {
		return r.redirect(strings.TrimSuffix(bare+"?"+r.URL.RawQuery, "?"))
	}
	for _, method := range []string{
		http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete,
	} {
		other := *r.Request
		other.Method = method
		if _, pattern := r.server.mux.Handler(&other); pattern != "/" {
			r.w.Header().Add("Allow", method)
		}
	}
	if r.w.Header().Get("Allow") != "" {
		return &problem{Status: http.StatusMethodNotAllowed, key: "problem.method"}
	}
	return store.ErrNotFound
}
