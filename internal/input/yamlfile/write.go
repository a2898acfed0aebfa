package yamlfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Equal reports whether two nodes hold the same values, whatever their comments.
func (n *Node) Equal(other *Node) bool { return n.flowStyle() == other.flowStyle() }

// YAML writes a map so that Read gives it back, with its comments. The layout is not kept: maps are
// indented by two spaces, aliases are written out, and a list takes one line unless it has comments.
func (n *Node) YAML() string {
	var b strings.Builder
	n.writeItems(&b, "")
	return b.String()
}

// writeItems writes the items of a map or a list in block style.
func (n *Node) writeItems(b *strings.Builder, indent string) {
	for _, item := range n.Items {
		writeLines(b, indent, item.comments.above)
		if n.Kind == List {
			item.writeListItem(b, indent)
		} else {
			item.writeValue(b, indent, quoted(item.Key)+":")
		}
	}
	writeLines(b, indent, n.comments.below)
}

// writeValue writes the node after its lead, which is its key or a dash.
func (n *Node) writeValue(b *strings.Builder, indent, lead string) {
	if n.Kind == Map && len(n.Items) > 0 || n.itemsHaveComments() {
		n.writeFirstLine(b, indent+lead)
		n.writeItems(b, indent+"  ")
		return
	}
	n.writeOnOneLine(b, indent, lead)
}

// writeListItem writes an item on one line, unless there are comments within it.
func (n *Node) writeListItem(b *strings.Builder, indent string) {
	switch {
	case !n.itemsHaveComments():
		n.writeOnOneLine(b, indent, "-")
	case n.Kind == Map && n.Items[0].comments.empty():
		// The first key shares the line of the dash, and so its comment.
		first := *n.Items[0]
		first.comments.inline = n.comments.inline
		block := Node{Kind: Map, Items: slices.Concat([]*Node{&first}, n.Items[1:])}
		var lines strings.Builder
		block.writeItems(&lines, indent+"  ")
		b.WriteString(indent + "- " + strings.TrimLeft(lines.String(), " "))
		writeLines(b, indent, n.comments.below)
	default:
		n.writeValue(b, indent, "-")
	}
}

func (n *Node) itemsHaveComments() bool { return slices.ContainsFunc(n.Items, (*Node).hasComments) }

func (n *Node) writeOnOneLine(b *strings.Builder, indent, lead string) {
	n.writeFirstLine(b, indent+lead+" "+n.flowStyle())
	writeLines(b, indent, n.comments.below)
}

func (n *Node) writeFirstLine(b *strings.Builder, line string) {
	if n.comments.inline != "" {
		line += " " + n.comments.inline
	}
	b.WriteString(line + "\n")
}

func writeLines(b *strings.Builder, indent string, lines []string) {
	for _, line := range lines {
		if line != "" {
			b.WriteString(indent + line)
		}
		b.WriteString("\n")
	}
}

// flowStyle returns the node's value in flow style, on one line and without comments.
func (n *Node) flowStyle() string {
	if n.Kind == Scalar {
		return quoted(n.Text)
	}
	parts := make([]string, len(n.Items))
	for i, item := range n.Items {
		parts[i] = item.flowStyle()
		if n.Kind == Map {
			parts[i] = quoted(item.Key) + ": " + parts[i]
		}
	}
	if n.Kind == List {
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// plainPattern matches the texts that are safe without quotes.
var plainPattern = regexp.MustCompile(`^[\pL\d]([\pL\d _./%()+-]*[\pL\d.%)])?$`)

func quoted(text string) string {
	if plainPattern.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}
