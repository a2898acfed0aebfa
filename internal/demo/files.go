package demo

import (
	"embed"
	"regexp"
	"time"
)

// plant has a copy of the example's files, but for its log.
//
//go:embed plant
var plant embed.FS

// Files returns the study, by its files' names.
func Files() map[string]string {
	files := map[string]string{"log.csv": Log(1)}
	entries, _ := plant.ReadDir("plant") // embedded files cannot fail
	for _, entry := range entries {
		content, _ := plant.ReadFile("plant/" + entry.Name())
		files[entry.Name()] = string(content)
	}
	return files
}

var (
	datePattern = regexp.MustCompile(`\d{4}-\d\d-\d\d`)
	endPattern  = regexp.MustCompile(`(?m)^ *(to|start): .*\n`)
)

// Until returns the study moved in time so that its history ends on a day, and with
// nothing in its settings to keep it from going on.
func Until(day time.Time) map[string]string {
	days := int(day.Sub(end.AddDate(0, 0, -1)).Hours() / 24)
	files := Files()
	files["study.yaml"] = endPattern.ReplaceAllString(files["study.yaml"], "")
	for name, content := range files {
		files[name] = datePattern.ReplaceAllStringFunc(content, func(text string) string {
			date, _ := time.Parse(time.DateOnly, text) // they are our own
			return date.AddDate(0, 0, days).Format(time.DateOnly)
		})
	}
	return files
}
