package yamlfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/token"
)

// comments is what a user wrote around a node. Each has its # sign.
type comments struct {
	// above has the comment lines before the node, and the blank lines beside them. Each is
	// indented as far as it was beyond the node.
	above  []string
	inline string   // at the end of the node's first line
	below  []string // after a map's last item
}

func (c comments) empty() bool { return len(c.above) == 0 && c.inline == "" && len(c.below) == 0 }

// hasComments reports whether the node, or any within it, has a comment.
func (n *Node) hasComments() bool {
	return !n.comments.empty() || slices.ContainsFunc(n.Items, (*Node).hasComments)
}

// attachComments gives each comment of a file to the node on its line, or else to the next node.
// Those after the last node go below top.
func attachComments(top *Node, text string, tokens token.Tokens) {
	lines := strings.Split(text, "\n")
	lineAt := func(number int) string { return lines[min(max(number, 1), len(lines))-1] }
	isBlank := func(number int) bool {
		return number >= 1 && number < len(lines) && strings.TrimSpace(lineAt(number)) == ""
	}
	nodes := firstOnEachLine(top)
	for _, t := range tokens {
		if t.Type != token.CommentType {
			continue
		}
		number, comment := t.Position.Line, strings.TrimSpace("#"+t.Value)
		for len(nodes) > 0 && nodes[0].Line < number {
			nodes = nodes[1:]
		}
		if len(nodes) > 0 && nodes[0].Line == number && nodes[0].comments.inline == "" {
			nodes[0].comments.inline = comment
			continue
		}
		block, indent := &top.comments.below, indentOf(lineAt(number))
		if len(nodes) > 0 {
			block = &nodes[0].comments.above
			indent -= indentOf(lineAt(nodes[0].Line))
		}
		if len(*block) == 0 && isBlank(number-1) {
			*block = append(*block, "")
		}
		*block = append(*block, strings.Repeat(" ", max(indent, 0))+comment)
		if isBlank(number + 1) {
			*block = append(*block, "")
		}
	}
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// firstOnEachLine returns the outermost node that begins on each line, by line. The copies that an
// alias makes have the lines of their anchor, which comes first.
func firstOnEachLine(top *Node) []*Node {
	var nodes []*Node
	var visit func(parent *Node)
	visit = func(parent *Node) {
		for _, item := range parent.Items {
			if len(nodes) == 0 || item.Line > nodes[len(nodes)-1].Line {
				nodes = append(nodes, item)
			}
			visit(item)
		}
	}
	visit(top)
	return nodes
}

// join returns the comments with some newer ones added. Of two inline comments, the newer stays.
func (c comments) join(newer comments) comments {
	return comments{
		above:  union(c.above, newer.above),
		inline: cmp.Or(newer.inline, c.inline),
		below:  union(c.below, newer.below),
	}
}

// union returns the first lines, and then those of the second that are new.
func union(first, second []string) []string {
	lines := slices.Clone(first)
	for _, line := range second {
		if !slices.Contains(first, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// inheritComments keeps the comments of the node that n replaces. If n was built by the program, its
// items keep those of the old items with the same key or text. If it was read from a text, the
// comments within it are the ones that its author wants.
func (n *Node) inheritComments(old *Node) {
	if !old.hasComments() {
		return
	}
	n.comments = old.comments.join(n.comments)
	if n.Line > 0 {
		return
	}
	for _, item := range n.Items {
		i := slices.IndexFunc(old.Items, func(other *Node) bool {
			if n.Kind == Map {
				return other.Key == item.Key
			}
			return other.Equal(item)
		})
		if i >= 0 {
			item.inheritComments(old.Items[i])
		}
	}
}

// removeItem drops an item with the comments beside and within it. The lines above and below it may
// be about anything, such as the whole file, so they stay in their place. It changes no node but n,
// since a copy of a map shares its items.
func (n *Node) removeItem(i int) {
	orphans := slices.Concat(n.Items[i].comments.above, n.Items[i].comments.below)
	n.Items = slices.Concat(n.Items[:i], n.Items[i+1:])
	if len(orphans) == 0 {
		return
	}
	if i == len(n.Items) {
		n.comments.below = slices.Concat(orphans, n.comments.below)
		return
	}
	next := *n.Items[i]
	next.comments.above = slices.Concat(orphans, next.comments.above)
	n.Items[i] = &next
}
