package endpoint

import (
	"cmp"
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"strconv"
)

// ContentTypes has the content type of each kind of file that is served, by its extension.
var ContentTypes = map[string]string{
	".csv":  "text/csv; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".ics":  "text/calendar; charset=utf-8",
	".json": "application/json",
	".pdf":  "application/pdf",
	".text": "text/plain; charset=utf-8",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".zip":  "application/zip",
}

// Attach sets the headers of a file to be saved. A file with an unknown extension is sent as plain bytes.
func (r *Request) Attach(name, extension string) {
	header := r.Writer.Header()
	header.Set("Content-Type", cmp.Or(ContentTypes[extension], "application/octet-stream"))
	header.Set("Content-Disposition",
		mime.FormatMediaType("attachment", map[string]string{"filename": name + extension}))
}

// Send writes a whole response, whose content type is already set.
func (r *Request) Send(status int, content []byte) error {
	r.Writer.Header().Set("Content-Length", strconv.Itoa(len(content)))
	r.Writer.WriteHeader(status)
	_, _ = r.Writer.Write(content) // an error means that the client has gone
	return nil
}

// SendJSON writes a value as the response.
func (r *Request) SendJSON(status int, contentType string, value any) error {
	content, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("encoding the response: %w", err)
	}
	r.Writer.Header().Set("Content-Type", contentType)
	return r.Send(status, append(content, '\n'))
}

// Recorder is a ResponseWriter that records what the request log needs.
type Recorder struct {
	http.ResponseWriter
	Status int // 0 until the response has begun
	User   string
}

// WriteHeader implements http.ResponseWriter.
func (w *Recorder) WriteHeader(status int) {
	w.Status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *Recorder) Write(p []byte) (int, error) {
	w.Status = cmp.Or(w.Status, http.StatusOK)
	return w.ResponseWriter.Write(p)
}

// Unwrap lets an http.ResponseController reach the connection.
func (w *Recorder) Unwrap() http.ResponseWriter { return w.ResponseWriter }
