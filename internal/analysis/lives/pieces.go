package lives

import (
	"github.com/confia-rcm/confia/internal/plant/finding"
	"github.com/confia-rcm/confia/internal/plant/history"
)

const (
	// A failure within this share of the usual life is a piece, whatever the others do.
	surePieceShare = 0.001
	// Longer gaps are pieces only when so many would be this unlikely at a constant rate.
	// Joining those that chance gives would make random failures look like wear.
	piecesLevel = 0.01
)

// shortGap is a failure that came soon after the one before.
type shortGap struct {
	mark  *mark
	hours float64 // 0 for a meter that does not count time
	share float64 // of the track's usual life
}

// joinPieces marks the failures of a family that belong to the repair before them.
func (b *Builder) joinPieces(f *family) {
	short, gaps := b.shortGaps(f)
	limit := 0.0
	if b.MergeWithin == nil {
		shares := make([]float64, len(short))
		for i, gap := range short {
			shares[i] = gap.share
		}
		likeliest, p := history.FragmentLimit(shares, gaps)
		limit = surePieceShare
		if p <= piecesLevel {
			limit = max(limit, likeliest)
		}
	}
	for _, gap := range short {
		if b.MergeWithin != nil || gap.share <= limit {
			gap.mark.cause = piece
		}
	}
}

// piecesFindings counts the pieces that were joined on some tracks, family by family.
func (b *Builder) piecesFindings(tracks []*Track) []finding.Finding {
	var findings []finding.Finding
	position := map[*family]int{}
	for _, t := range tracks {
		for _, m := range t.marks {
			if m.cause != piece {
				continue
			}
			i, found := position[t.family]
			if !found {
				name := b.familyName(t.family)
				if len(tracks) == 1 {
					name = joinName(t.Machine.ID(), b.Log.LabelName(t.Part))
				}
				i = len(findings)
				position[t.family] = i
				findings = append(findings, b.Log.Finding(finding.PiecesJoined, m.event.Origin(), name))
			}
			findings[i].Count++
		}
	}
	return findings
}

// shortGaps returns the gaps between failures that may be pieces, and how many gaps there are.
func (b *Builder) shortGaps(f *family) (short []shortGap, gaps int) {
	for _, t := range f.tracks {
		usual := t.length / float64(t.Failures())
		var last *mark
		for i := range t.marks {
			m := &t.marks[i]
			if m.cause == undecided {
				continue
			}
			if last != nil && last.cause == Failure && m.cause == Failure && m.age > last.age {
				gaps++
				gap := shortGap{m, (m.age - last.age) * f.unit.InHours(), (m.age - last.age) / usual}
				if b.mayBePiece(gap) {
					short = append(short, gap)
				}
			}
			last = m
		}
	}
	return short, gaps
}

func (b *Builder) mayBePiece(gap shortGap) bool {
	if b.MergeWithin != nil {
		return gap.hours > 0 && gap.hours <= *b.MergeWithin
	}
	return gap.share <= history.MaxFragmentShare && gap.hours <= history.MaxFragmentGap.Hours()
}
