package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// asChild has the work that runs in a process of its own: the baselines, so that they are timed as
// confia is, and the making of the workbook, since a child inherits its parent's peak memory.
var asChild = map[string]func(path string) error{
	"csv":      passOverCSV,
	"excelize": streamWorkbook,
	"workbook": func(path string) error { return writeWorkbook(path, workbookRows) },
}

func passOverCSV(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	r := csv.NewReader(bufio.NewReaderSize(file, 1<<16))
	r.ReuseRecord = true
	for err == nil {
		_, err = r.Read()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func streamWorkbook(path string) error {
	raw := excelize.Options{RawCellValue: true}
	book, err := excelize.OpenFile(path, raw)
	if err != nil {
		return err
	}
	defer book.Close()
	rows, err := book.Rows("Sheet1")
	for err == nil && rows.Next() {
		_, err = rows.Columns(raw)
	}
	return err
}

// survregScript prints the seconds that a fit takes, of a file's first groups. Reading the
// file is not counted.
const survregScript = `library(survival)
all <- read.csv(commandArgs(TRUE)[1], colClasses = c("character", "numeric", "character"))
groups <- head(split(all, all$group), 1000)
fit <- function(g) survreg(Surv(hours, status == "F") ~ 1, g, dist = "weibull")
invisible(fit(groups[[1]]))
cat(system.time(for (g in groups) fit(g))[["elapsed"]] / length(groups))`

func survreg(path string) (float64, error) {
	out, err := exec.Command("Rscript", "-e", survregScript, path).Output() //nolint:gosec // our own
	if err != nil {
		return 0, fmt.Errorf("this needs R and its survival package: %w", err)
	}
	return strconv.ParseFloat(string(out), 64)
}
