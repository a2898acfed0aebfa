package yamlfile

import (
	"regexp"
	"strconv"
	"strings"
)

// Same reports whether two nodes hold the same.
func (n *Node) Same(other *Node) bool { return n.flow() == other.flow() }

// YAML writes a map so that Read gives it back. Comments are not kept.
func (n *Node) YAML() string {
	var b strings.Builder
	n.block(&b, "")
	return b.String()
}

func (n *Node) block(b *strings.Builder, indent string) {
	for _, item := range n.Items {
		b.WriteString(indent + quoted(item.Key) + ":")
		if item.Kind == Map && len(item.Items) > 0 {
			b.WriteString("\n")
			item.block(b, indent+"  ")
		} else {
			b.WriteString(" " + item.flow() + "\n")
		}
	}
}

func (n *Node) flow() string {
	parts := make([]string, len(n.Items))
	for i, item := range n.Items {
		parts[i] = item.flow()
		if n.Kind == Map {
			parts[i] = quoted(item.Key) + ": " + parts[i]
		}
	}
	return [...]string{
		Scalar: quoted(n.Text),
		List:   "[" + strings.Join(parts, ", ") + "]",
		Map:    "{" + strings.Join(parts, ", ") + "}",
	}[n.Kind]
}

var plainPattern = regexp.MustCompile(`^[\pL\d]([\pL\d _./%()+-]*[\pL\d.%)])?$`)

func quoted(text string) string {
	if plainPattern.MatchString(text) && !strings.EqualFold(text, "null") {
		return text
	}
	return strconv.Quote(text)
}
