package web

import (
	"slices"

	"github.com/confia-rcm/confia/internal/web/endpoint"
)

const inStudy = "/studies/{study}"

func (s *Server) addPages() {
	s.mux.HandleFunc("GET /static/{file}", serveStatic)
	s.mux.HandleFunc("GET /healthz", s.health)
	s.Routes = append(s.Routes, Route{"GET /static/{file}", endpoint.Anyone}, Route{"GET /healthz", endpoint.Anyone})
	for _, p := range slices.Concat(accountPages, studyPages, workPages) {
		s.handle(p.pattern, p.permission, pageHandler(p.handler))
	}
}

// page is the route of a page, or of a form that it posts.
type page struct {
	pattern    string
	permission endpoint.Permission
	handler    func(*request) error
}

var accountPages = []page{
	{"GET /{$}", endpoint.SignedIn, (*request).home},
	{"GET /login", endpoint.Anyone, (*request).loginForm},
	{"POST /login", endpoint.Anyone, (*request).login},
	{"POST /logout", endpoint.Anyone, (*request).logout},
	{"GET /account", endpoint.SignedIn, (*request).account},
	{"POST /account/password", endpoint.SignedIn, (*request).changePassword},
	{"POST /account/tokens", endpoint.SignedIn, (*request).addToken},
	{"POST /account/tokens/{token}/revoke", endpoint.SignedIn, (*request).revokeToken},
	{"GET /users", endpoint.Admin, (*request).users},
	{"POST /users", endpoint.Admin, (*request).addUser},
	{"GET /users/{user}", endpoint.Admin, (*request).userPage},
	{"POST /users/{user}", endpoint.Admin, (*request).editUser},
	{"POST /users/{user}/remove", endpoint.Admin, (*request).removeUser},
	{"GET /template.xlsx", endpoint.SignedIn, (*request).workbook},
	{"POST /studies", endpoint.Admin, (*request).addStudy},
	{"POST /demo", endpoint.Admin, (*request).openDemo},
	{"POST /upload", endpoint.Admin, (*request).startWithFiles},
}

var studyPages = []page{
	{"GET " + inStudy, endpoint.Viewer, (*request).overview},
	{"GET " + inStudy + "/advice", endpoint.Viewer, (*request).advice},
	{"GET " + inStudy + "/assets", endpoint.Viewer, (*request).assets},
	{"GET " + inStudy + "/asset", endpoint.Viewer, (*request).asset},
	{"GET " + inStudy + "/events", endpoint.Viewer, (*request).events},
	{"GET " + inStudy + "/indicators", endpoint.Viewer, (*request).indicators},
	{"GET " + inStudy + "/forecast", endpoint.Viewer, (*request).forecast},
	{"GET " + inStudy + "/lives", endpoint.Viewer, (*request).lives},
	{"GET " + inStudy + "/criticality", endpoint.Viewer, (*request).criticality},
	{"GET " + inStudy + "/rcm", endpoint.Viewer, (*request).rcm},
	{"GET " + inStudy + "/intervals", endpoint.Viewer, (*request).intervals},
	{"POST " + inStudy + "/intervals", endpoint.Engineer, (*request).keepInterval},
	{"GET " + inStudy + "/diagram", endpoint.Viewer, (*request).diagram},
	{"GET " + inStudy + "/plan", endpoint.Viewer, (*request).plan},
	{"GET " + inStudy + "/data", endpoint.Viewer, (*request).quality},
	{"GET " + inStudy + "/downloads", endpoint.Viewer, (*request).downloads},
	{"GET " + inStudy + "/downloads/{file}", endpoint.Viewer, (*request).download},
	{"GET " + inStudy + "/export", endpoint.Viewer, (*request).SendExport},
	{"GET " + inStudy + "/imports", endpoint.Viewer, (*request).imports},
	{"POST " + inStudy + "/imports", endpoint.Engineer, (*request).bring},
	{"GET " + inStudy + "/imports/{import}", endpoint.Viewer, (*request).importPage},
	{"GET " + inStudy + "/imports/{import}/files/{file}", endpoint.Viewer, (*request).SendOriginal},
	{"POST " + inStudy + "/imports/{import}/mapping", endpoint.Engineer, (*request).remap},
	{"POST " + inStudy + "/imports/{import}/commit", endpoint.Engineer, (*request).commit},
	{"POST " + inStudy + "/imports/{import}/undo", endpoint.Engineer, (*request).undo},
	{"POST " + inStudy + "/imports/{import}/discard", endpoint.Engineer, (*request).discard},
	{"GET " + inStudy + "/settings", endpoint.Engineer, (*request).settings},
	{"POST " + inStudy + "/settings", endpoint.Engineer, (*request).saveSettings},
	{"POST " + inStudy + "/settings/text", endpoint.Engineer, (*request).saveSettingsText},
	{"POST " + inStudy + "/members", endpoint.Admin, (*request).saveMembers},
	{"POST " + inStudy + "/delete", endpoint.Admin, (*request).deleteStudy},
}

var workPages = []page{
	{"GET " + inStudy + "/log", endpoint.Technician, (*request).logPage},
	{"POST " + inStudy + "/log", endpoint.Technician, (*request).logEvent},
	{"GET " + inStudy + "/events/{event}", endpoint.Viewer, (*request).eventPage},
	{"POST " + inStudy + "/events/{event}", endpoint.Technician, (*request).correctEvent},
	{"GET " + inStudy + "/orders", endpoint.Viewer, (*request).orders},
	{"POST " + inStudy + "/orders", endpoint.Technician, (*request).addOrder},
	{"GET " + inStudy + "/orders/new", endpoint.Technician, (*request).newOrder},
	{"GET " + inStudy + "/orders/{order}", endpoint.Viewer, (*request).orderPage},
	{"POST " + inStudy + "/orders/{order}", endpoint.Technician, (*request).advance},
	{"GET " + inStudy + "/orders/{order}/print", endpoint.Viewer, (*request).printOrder},
	{"GET " + inStudy + "/programme", endpoint.Viewer, (*request).programme},
	{"POST " + inStudy + "/programme", endpoint.Engineer, (*request).approve},
	{"GET " + inStudy + "/programme/{version}", endpoint.Viewer, (*request).version},
	{"GET " + inStudy + "/monthly", endpoint.Viewer, (*request).monthly},
	{"GET " + inStudy + "/monthly/{format}", endpoint.Viewer, (*request).downloadMonthly},
	{"GET " + inStudy + "/review", endpoint.Viewer, (*request).review},
	{"POST " + inStudy + "/review/{item}", endpoint.Engineer, (*request).decide},
	{"GET " + inStudy + "/compare", endpoint.Viewer, (*request).compare},
	{"GET " + inStudy + "/changes", endpoint.Viewer, (*request).changes},
	{"GET " + inStudy + "/tables/{table}", endpoint.Viewer, (*request).grid},
	{"GET " + inStudy + "/tables/{table}/{row}", endpoint.Engineer, (*request).rowPage},
	{"POST " + inStudy + "/tables/{table}/{row}", endpoint.Engineer, (*request).saveRow},
	{"GET " + inStudy + "/guide", endpoint.Viewer, (*request).guide},
	{"POST " + inStudy + "/guide", endpoint.Engineer, (*request).answerGuide},
	{"GET " + inStudy + "/copy", endpoint.Engineer, (*request).copyPage},
	{"POST " + inStudy + "/copy", endpoint.Engineer, (*request).copyAnalysis},
	{"GET " + inStudy + "/scheme", endpoint.Engineer, (*request).scheme},
	{"POST " + inStudy + "/scheme", endpoint.Engineer, (*request).saveScheme},
	{"POST " + inStudy + "/targets", endpoint.Engineer, (*request).saveTargets},
	{"GET " + inStudy + "/diagram/edit", endpoint.Engineer, (*request).diagramEditor},
	{"POST " + inStudy + "/diagram/edit", endpoint.Engineer, (*request).saveDiagram},
}
