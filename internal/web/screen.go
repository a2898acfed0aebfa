package web

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"io"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/confia-rcm/confia/internal/output/locale"
	"github.com/confia-rcm/confia/internal/output/render"
	"github.com/confia-rcm/confia/internal/output/report"
	"github.com/confia-rcm/confia/internal/output/view"
	"github.com/confia-rcm/confia/internal/plant/clock"
	"github.com/confia-rcm/confia/internal/store"
	"github.com/confia-rcm/confia/internal/web/endpoint"
)

var (
	//go:embed templates/*.html
	templateFiles embed.FS
	//go:embed static
	staticFiles embed.FS
)

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"static": staticAddress}).ParseFS(templateFiles,
		"templates/*.html"))
})

// static has the files that pages load. The style and the script begin with the report's.
var static = sync.OnceValue(func() map[string]string {
	style, script := render.Assets()
	all := map[string]string{"app.css": style, "app.js": script}
	entries, _ := staticFiles.ReadDir("static") // embedded files cannot fail
	for _, entry := range entries {
		content, _ := staticFiles.ReadFile("static/" + entry.Name())
		all[entry.Name()] += string(content)
	}
	return all
})

// staticVersion changes with the files, so that browsers may keep them for good.
var staticVersion = sync.OnceValue(func() string {
	sum := sha256.Sum256(fmt.Append(nil, static()))
	return hex.EncodeToString(sum[:5])
})

func staticAddress(name string) string { return "/static/" + name + "?v=" + staticVersion() }

func serveStatic(w http.ResponseWriter, r *http.Request) {
	name := r.PathValue("file")
	content, exists := static()[name]
	if !exists {
		http.NotFound(w, r)
		return
	}
	// Windows may have its own idea of these types.
	w.Header().Set("Content-Type", map[string]string{
		".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml",
	}[path.Ext(name)]+"; charset=utf-8")
	w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
	_, _ = io.WriteString(w, content) // a fault means that the client has gone
}

// screen is what a page has around its parts.
type screen struct {
	Title, Lead string
	Tab         string // the path of the menu's entry that it belongs to
	Actions     []link
	Period      *period // nil for a page that takes none
	Status      int
	Refresh     bool // it loads itself again, while some work goes on
	Wide        bool // it has no room for the menu
}

// link is a link, or with Post a button that changes something.
type link struct {
	Text, Address string
	Post          bool
	Confirm       string // a question to ask first
	Main, Current bool
}

// with is what a template is given: the request, and its own data.
type with[T any] struct {
	*request
	Data T
}

// part draws one template. They are our own, so a fault in one is a bug.
func part[T any](r *request, name string, data T) template.HTML {
	var b strings.Builder
	if err := templates().ExecuteTemplate(&b, name, with[T]{r, data}); err != nil {
		panic(err)
	}
	return template.HTML(b.String()) //nolint:gosec // a template has escaped it
}

func (r *request) links(all ...link) template.HTML { return part(r, "links", all) }

// sections draws parts of the view model.
func (r *request) sections(all ...*view.Section) template.HTML {
	var b strings.Builder
	if err := render.Fragment(&b, r.Locale, r.address, all...); err != nil {
		panic(err)
	}
	return template.HTML(b.String()) //nolint:gosec // a template has escaped it
}

func (r *request) blocks(all ...view.Block) template.HTML { return r.titled("", all...) }

func (r *request) titled(title string, all ...view.Block) template.HTML {
	return r.sections((&view.Section{Title: title}).Add(all...))
}

// table starts a table from the keys of its headers.
func (r *request) table(keys ...string) *view.Table {
	t := &view.Table{}
	for _, key := range keys {
		t.Headers = append(t.Headers, r.T(key))
	}
	return t
}

func text(s string) view.Cell { return view.Cell{Text: s} }

// unbroken is a cell that stays on one line, to the right.
func unbroken(s string) view.Cell { return view.Cell{Text: s, Kind: view.Range} }

func (r *request) count(n int) view.Cell { return unbroken(r.Int(n)) }

// Moment writes a time of the plant's.
func (r *request) Moment(t clock.Time) string {
	if t == clock.Never {
		return ""
	}
	if t == t.Midnight() {
		return r.Date(t)
	}
	return r.Date(t) + locale.Space + t.Std().Format("15:04")
}

// When writes a time of the server's.
func (r *request) When(t time.Time) string { return r.Moment(clock.FromWall(t)) }

// sectionPages has the page that stands for each of a report's sections.
var sectionPages = map[string]string{
	"data": "/data", "criticality": "/criticality", "rcm": "/rcm", "plan": "/plan",
	"system": "/diagram", "interval": "/intervals", "lives": "/lives", "all": "/assets",
}

// address says where one of the view model's links leads.
func (r *request) address(to string) string {
	if id, is := strings.CutPrefix(to, report.ToAsset); is {
		return r.Keeping("/asset", "id", id)
	}
	if rest, is := strings.CutPrefix(to, report.ToEvents); is {
		states, id, _ := strings.Cut(rest, ":")
		return r.Keeping("/events", "asset", id, "state", states)
	}
	if row, is := strings.CutPrefix(to, report.ToRow); is {
		return r.At("/events", "q", row)
	}
	if strings.HasPrefix(to, "/") {
		return to
	}
	if name, _, _ := strings.Cut(to, "-"); sectionPages[name] != "" &&
		!strings.HasSuffix(r.URL.Path, sectionPages[name]) {
		return r.Keeping(sectionPages[name])
	}
	return "#" + to
}

// menuGroup is some entries of the menu.
type menuGroup struct {
	Name  string
	Links []link
}

// menu has the study's pages by group. Each is worded by "web.tab." and its path.
var menu = [][]string{
	{"know", "overview", "assets", "events", "indicators", "forecast", "lives"},
	{"decide", "criticality", "rcm", "intervals", "diagram", "plan"},
	{"do", "log", "orders", "programme", "monthly", "review"},
	{"keep", "imports", "data", "changes", "downloads", "settings"},
}

func (r *request) menu(current string) (groups []menuGroup) {
	for _, entries := range menu {
		g := menuGroup{Name: r.T("web.menu." + entries[0])}
		for _, name := range entries[1:] {
			if r.Can(cmp.Or(map[string]endpoint.Permission{"settings": endpoint.Engineer, "log": endpoint.Technician}[name], endpoint.Viewer)) {
				g.Links = append(g.Links, link{
					Text:    r.T("web.tab." + name),
					Address: r.Keeping(strings.TrimSuffix("/"+name, "/overview")),
					Current: name == current,
				})
			}
		}
		groups = append(groups, g)
	}
	return groups
}

type layout struct {
	screen
	Menu      []menuGroup
	Done      string          // what the last write did
	Languages []locale.Locale // the others, to switch to
	Parts     []template.HTML
}

// show answers with a page.
func (r *request) show(s screen, parts ...template.HTML) error {
	l := layout{screen: s, Parts: parts}
	for _, other := range locale.All {
		if other != r.Locale {
			l.Languages = append(l.Languages, other)
		}
	}
	if l.Title == "" {
		l.Title = r.T("web.tab." + s.Tab)
	}
	if key := "web.done." + r.Query("done"); r.Has(key) {
		l.Done = r.T(key)
	}
	if r.Study != nil {
		l.Menu = r.menu(s.Tab)
	}
	r.Writer.Header().Set("Content-Type", "text/html; charset=utf-8")
	return r.Send(cmp.Or(s.Status, http.StatusOK), []byte(part(r, "layout", l)))
}

// pageRows is how many rows of a list a page shows.
const pageRows = 100

// paging returns the part of a list that the page asks for, and one more row, to tell
// whether there are others.
func (r *request) paging() store.Page {
	return store.Page{Offset: int(endpoint.ParseNatural(r.Query("offset"))), Limit: pageRows + 1}
}

// pageOf cuts off that row, and returns the links to the other pages.
func pageOf[T any](r *request, rows []T) ([]T, template.HTML) {
	var links []link
	offset := r.paging().Offset
	if offset > 0 {
		links = append(links, link{
			Text:    "← " + r.T("web.previous"),
			Address: r.Here("offset", strconv.Itoa(max(offset-pageRows, 0))),
		})
	}
	if len(rows) > pageRows {
		rows, links = rows[:pageRows], append(links,
			link{Text: r.T("web.next") + " →", Address: r.Here("offset", strconv.Itoa(offset+pageRows))})
	}
	return rows, r.links(links...)
}

// lesson is an empty state: what the page would show, and how to get there.
type lesson struct {
	Text, Sample string
	Links        []link
}

// teach words the lesson under "web.empty.", with links for those who can follow them.
func (r *request) teach(name string, more ...link) template.HTML {
	l := lesson{Text: r.T("web.empty." + name)}
	if key := "web.empty." + name + ".sample"; r.Has(key) {
		l.Sample = r.T(key)
	}
	if r.Can(endpoint.Engineer) {
		l.Links = slices.Concat(more, []link{
			{Text: r.T("web.bring"), Address: r.At("/imports"), Main: len(more) == 0},
			{Text: r.T("web.template"), Address: "/template.xlsx"},
		})
	}
	return part(r, "lesson", l)
}
