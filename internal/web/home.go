package web

import (
	"bytes"
	"cmp"
	"html/template"
	"net/http"

	"github.com/confia-rcm/confia/internal/output/xlsx"
	"github.com/confia-rcm/confia/internal/service/importing"
	"github.com/confia-rcm/confia/internal/store"
)

type homeData struct {
	Studies []link
	Paging  template.HTML
	New     template.HTML
}

func (r *request) home() error { return r.showHome(attempt{}) }

func (r *request) showHome(a attempt) error {
	studies, err := r.VisibleStudies(r.paging())
	if err != nil {
		return err
	}
	var data homeData
	studies, data.Paging = pageOf(r, studies)
	for _, s := range studies {
		data.Studies = append(data.Studies, link{Text: s.Name, Address: "/studies/" + s.ID})
	}
	data.New = r.form(form{
		ID: "study", Title: r.T("web.home.empty_study"), Action: "/studies", Folded: true, Inline: true,
		Fields: []field{r.field("name", "text", "").required()}, Buttons: []button{{Text: r.T("web.create")}},
	}, a)
	s := screen{Title: r.T("web.studies"), Status: a.status()}
	if len(studies) == 0 {
		s.Title, s.Lead = r.T("web.home.welcome"), r.T("web.home.lead")
	}
	return r.show(s, part(r, "home", data))
}

func (r *request) addStudy() (err error) {
	made, err := r.Site.Studies.Create(r.Context(), r.typed("name"))
	return r.orAgain(err, "study", r.showHome, "/studies/"+cmp.Or(made, &store.Study{}).ID)
}

func (r *request) openDemo() error {
	made, err := importing.OpenDemo(r.Site.Studies, r.Context(), r.T("web.home.demo_name"), r.UserName())
	if err != nil {
		return err
	}
	return r.redirect("/studies/" + made.ID)
}

// startWithFiles makes a study for some files, and reads them.
func (r *request) startWithFiles() error {
	files, err := r.Uploads()
	if err != nil {
		return err
	}
	created, err := r.Site.Studies.Create(r.Context(), importing.NameFor(files))
	if err != nil {
		return err
	}
	r.OpenStudy(created, store.Engineer)
	return r.startImport(files)
}

func (r *request) workbook() error {
	var b bytes.Buffer
	if err := xlsx.Template(&b, r.Locale); err != nil {
		return err
	}
	r.Attach(r.T("template.name"), ".xlsx")
	return r.Send(http.StatusOK, b.Bytes())
}

// Drop returns what the template of a place to drop files needs.
func (r *request) Drop(action string) with[string] { return with[string]{r, action} }

// MostUpload returns how many bytes an upload may have.
func (r *request) MostUpload() int64 { return r.Site.MaxUpload }

// TooLarge says that an upload has more.
func (r *request) TooLarge() string {
	return r.Explain(&http.MaxBytesError{Limit: r.Site.MaxUpload}).Detail
}
