package web

import "slices"

const inStudy = "/studies/{study}"

func (s *Server) addPages() {
	s.mux.HandleFunc("GET /static/{file}", serveStatic)
	s.mux.HandleFunc("GET /healthz", s.health)
	s.Routes = append(s.Routes, Route{"GET /static/{file}", Anyone}, Route{"GET /healthz", Anyone})
	for _, p := range slices.Concat(accountPages, studyPages, workPages) {
		s.handle(p.pattern, p.needs, p.handler)
	}
}

// page is a route of the application.
type page struct {
	pattern string
	needs   Need
	handler func(*request) error
}

var accountPages = []page{
	{"GET /{$}", SignedIn, (*request).home},
	{"GET /login", Anyone, (*request).loginForm},
	{"POST /login", Anyone, (*request).login},
	{"POST /logout", Anyone, (*request).logout},
	{"GET /account", SignedIn, (*request).account},
	{"POST /account/password", SignedIn, (*request).changePassword},
	{"POST /account/tokens", SignedIn, (*request).addToken},
	{"POST /account/tokens/{token}/revoke", SignedIn, (*request).revokeToken},
	{"GET /users", Admin, (*request).users},
	{"POST /users", Admin, (*request).addUser},
	{"GET /users/{user}", Admin, (*request).userPage},
	{"POST /users/{user}", Admin, (*request).editUser},
	{"POST /users/{user}/remove", Admin, (*request).removeUser},
	{"GET /template.xlsx", SignedIn, (*request).workbook},
	{"POST /studies", Admin, (*request).addStudy},
	{"POST /demo", Admin, (*request).openDemo},
	{"POST /upload", Admin, (*request).startWithFiles},
}

var studyPages = []page{
	{"GET " + inStudy, Viewer, (*request).overview},
	{"GET " + inStudy + "/advice", Viewer, (*request).advice},
	{"GET " + inStudy + "/assets", Viewer, (*request).assets},
	{"GET " + inStudy + "/asset", Viewer, (*request).asset},
	{"GET " + inStudy + "/events", Viewer, (*request).events},
	{"GET " + inStudy + "/indicators", Viewer, (*request).indicators},
	{"GET " + inStudy + "/forecast", Viewer, (*request).forecast},
	{"GET " + inStudy + "/lives", Viewer, (*request).lives},
	{"GET " + inStudy + "/criticality", Viewer, (*request).criticality},
	{"GET " + inStudy + "/rcm", Viewer, (*request).rcm},
	{"GET " + inStudy + "/intervals", Viewer, (*request).intervals},
	{"POST " + inStudy + "/intervals", Engineer, (*request).keepInterval},
	{"GET " + inStudy + "/diagram", Viewer, (*request).diagram},
	{"GET " + inStudy + "/plan", Viewer, (*request).plan},
	{"GET " + inStudy + "/data", Viewer, (*request).quality},
	{"GET " + inStudy + "/downloads", Viewer, (*request).downloads},
	{"GET " + inStudy + "/downloads/{file}", Viewer, (*request).download},
	{"GET " + inStudy + "/export", Viewer, (*request).export},
	{"GET " + inStudy + "/imports", Viewer, (*request).imports},
	{"POST " + inStudy + "/imports", Engineer, (*request).bring},
	{"GET " + inStudy + "/imports/{import}", Viewer, (*request).importPage},
	{"GET " + inStudy + "/imports/{import}/files/{file}", Viewer, (*request).original},
	{"POST " + inStudy + "/imports/{import}/mapping", Engineer, (*request).remap},
	{"POST " + inStudy + "/imports/{import}/commit", Engineer, (*request).commit},
	{"POST " + inStudy + "/imports/{import}/undo", Engineer, (*request).undo},
	{"POST " + inStudy + "/imports/{import}/discard", Engineer, (*request).discard},
	{"GET " + inStudy + "/settings", Engineer, (*request).settings},
	{"POST " + inStudy + "/settings", Engineer, (*request).saveSettings},
	{"POST " + inStudy + "/settings/text", Engineer, (*request).saveSettingsText},
	{"POST " + inStudy + "/members", Admin, (*request).saveMembers},
	{"POST " + inStudy + "/delete", Admin, (*request).deleteStudy},
}

var workPages = []page{
	{"GET " + inStudy + "/log", Technician, (*request).logPage},
	{"POST " + inStudy + "/log", Technician, (*request).logEvent},
	{"GET " + inStudy + "/events/{event}", Viewer, (*request).eventPage},
	{"POST " + inStudy + "/events/{event}", Technician, (*request).correctEvent},
	{"GET " + inStudy + "/orders", Viewer, (*request).orders},
	{"POST " + inStudy + "/orders", Technician, (*request).addOrder},
	{"GET " + inStudy + "/orders/new", Technician, (*request).newOrder},
	{"GET " + inStudy + "/orders/{order}", Viewer, (*request).orderPage},
	{"POST " + inStudy + "/orders/{order}", Technician, (*request).advance},
	{"GET " + inStudy + "/orders/{order}/print", Viewer, (*request).printOrder},
	{"GET " + inStudy + "/programme", Viewer, (*request).programme},
	{"POST " + inStudy + "/programme", Engineer, (*request).approve},
	{"GET " + inStudy + "/programme/{version}", Viewer, (*request).version},
	{"GET " + inStudy + "/monthly", Viewer, (*request).monthly},
	{"GET " + inStudy + "/monthly/{format}", Viewer, (*request).downloadMonthly},
	{"GET " + inStudy + "/review", Viewer, (*request).review},
	{"POST " + inStudy + "/review/{item}", Engineer, (*request).decide},
	{"GET " + inStudy + "/compare", Viewer, (*request).compare},
	{"GET " + inStudy + "/changes", Viewer, (*request).changes},
	{"GET " + inStudy + "/tables/{table}", Viewer, (*request).grid},
	{"GET " + inStudy + "/tables/{table}/{row}", Engineer, (*request).rowPage},
	{"POST " + inStudy + "/tables/{table}/{row}", Engineer, (*request).saveRow},
	{"GET " + inStudy + "/guide", Viewer, (*request).guide},
	{"POST " + inStudy + "/guide", Engineer, (*request).answerGuide},
	{"GET " + inStudy + "/copy", Engineer, (*request).copyPage},
	{"POST " + inStudy + "/copy", Engineer, (*request).copyAnalysis},
	{"GET " + inStudy + "/scheme", Engineer, (*request).scheme},
	{"POST " + inStudy + "/scheme", Engineer, (*request).saveScheme},
	{"POST " + inStudy + "/targets", Engineer, (*request).saveTargets},
	{"GET " + inStudy + "/diagram/edit", Engineer, (*request).diagramEditor},
	{"POST " + inStudy + "/diagram/edit", Engineer, (*request).saveDiagram},
}
