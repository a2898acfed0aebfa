version: "2"

linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gocritic, gosec, lll, nilerr, nolintlint, revive, unconvert, unparam, wastedassign]
  settings:
    lll: {line-length: 120, tab-width: 4}
    # Imports point inward:
    # cli → web → service, answer → input, output, store → analysis, schema → study → plant → stats.
    depguard:
      rules:
        stats:
          files: ["**/internal/stats/**", "!$test"]
          list-mode: strict
          allow: [cmp, encoding/json, errors, fmt, math, slices, sort, strconv, sync/atomic, gonum.org/v1/gonum, github.com/confia-rcm/confia/internal/stats]
        plant:
          files: ["**/internal/plant/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/confia-rcm/confia/internal/parallel
            - github.com/confia-rcm/confia/internal/plant
            - github.com/confia-rcm/confia/internal/stats
          deny:
            - {pkg: github.com/confia-rcm/confia/internal, desc: plant knows only stats}
            - {pkg: os, desc: plant does no I/O}
            - {pkg: io, desc: plant does no I/O}
        study:
          files: ["**/internal/study/**", "!**/studytest/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/confia-rcm/confia/internal/parallel
            - github.com/confia-rcm/confia/internal/plant
            - github.com/confia-rcm/confia/internal/stats
          deny:
            - {pkg: github.com/confia-rcm/confia/internal, desc: study knows only plant and stats}
            - {pkg: os, desc: study does no I/O}
        schema:
          files: ["**/internal/schema/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/confia-rcm/confia/internal/plant
            - github.com/confia-rcm/confia/internal/stats
            - github.com/confia-rcm/confia/internal/study
          deny:
            - {pkg: github.com/confia-rcm/confia/internal, desc: schema knows only the study and what is below it}
        analysis:
          files: ["**/internal/analysis/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/confia-rcm/confia/internal/analysis
            - github.com/confia-rcm/confia/internal/parallel
            - github.com/confia-rcm/confia/internal/plant
            - github.com/confia-rcm/confia/internal/stats
            - github.com/confia-rcm/confia/internal/study
          deny:
            - {pkg: github.com/confia-rcm/confia/internal, desc: an analysis knows only the study and what is below it}
            - {pkg: os, desc: an analysis does no I/O}
        input:
          files: ["**/internal/input/**"]
          deny:
            - {pkg: github.com/confia-rcm/confia/internal/output, desc: input and output meet only in study}
            - {pkg: github.com/confia-rcm/confia/internal/store, desc: imports point inward}
        output:
          files: ["**/internal/output/**"]
          deny:
            - {pkg: github.com/confia-rcm/confia/internal/input, desc: input and output meet only in study}
            - {pkg: github.com/confia-rcm/confia/internal/store, desc: imports point inward}
        store:
          files: ["**/internal/store/**", "**/internal/account/**", "!$test"]
          deny:
            - {pkg: github.com/confia-rcm/confia/internal/input, desc: the store holds rows and reads no file}
            - {pkg: github.com/confia-rcm/confia/internal/output, desc: the store words nothing}
            - {pkg: github.com/confia-rcm/confia/internal/service, desc: imports point inward}
        inner:
          files: ["**/internal/**", "!**/internal/cli/**", "!**/internal/web/**"]
          deny:
            - {pkg: github.com/confia-rcm/confia/internal/cli, desc: imports point inward}
            - {pkg: github.com/confia-rcm/confia/internal/web, desc: imports point inward}
            - {pkg: net/http, desc: only web speaks HTTP}
    staticcheck:
      checks: [all, -ST1000, -QF1001, -QF1005, -QF1008] # "not (a and b)" and x^2 read better as written
    gosec:
      excludes:
        - G115 # conversions of counts that the input limits bound
        - G302 # reports are for sharing, so the umask decides
        - G304 # opening the files that the user names is the job
        - G404 # simulations are seeded on purpose
  exclusions:
    presets: [std-error-handling]
    rules:
      - {linters: [lll], source: '`json:"'} # a struct tag cannot be broken

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
