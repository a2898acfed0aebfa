package yamlfile

import (
	"slices"

	"github.com/confia-rcm/confia/internal/plant/finding"
)

// Fields reads the keys of a map and keeps the first error, so that a reader
// need not check after every key.
type Fields struct {
	Err  error
	node *Node
}

// Fields starts reading a map, which may have only the known keys.
func (n *Node) Fields(known ...string) *Fields {
	f := &Fields{node: n}
	if n.Kind != Map && !n.Empty() {
		f.Fail(n.InvalidValue("{" + known[0] + ": …}"))
	}
	for _, item := range n.Items {
		if !slices.Contains(known, item.Name()) {
			f.Fail(item.UnknownKey(known))
		}
	}
	return f
}

// Fail keeps an error, if it is the first.
func (f *Fields) Fail(err error) {
	if f.Err == nil {
		f.Err = err
	}
}

// Get returns a key's node, or nil if it is absent or empty.
func (f *Fields) Get(key string) *Node {
	for _, item := range slices.Backward(f.node.Items) {
		if item.Name() == key && !item.Empty() {
			return item
		}
	}
	return nil
}

// Require returns the node of a key that must be there. If it is absent, the error is kept and the node
// is empty.
func (f *Fields) Require(key string) *Node {
	n := f.Get(key)
	if n == nil {
		f.Fail(f.node.Refuse(finding.MissingKey, key))
		return &Node{Key: key, File: f.node.File, Line: f.node.Line}
	}
	return n
}

// Try reads a node, and keeps any error.
func Try[T any](f *Fields, n *Node, read func(*Node) (T, error)) T {
	value, err := read(n)
	f.Fail(err)
	return value
}

// Optional reads a key, and returns the zero value if it is absent.
func Optional[T any](f *Fields, key string, read func(*Node) (T, error)) (value T) {
	if n := f.Get(key); n != nil {
		return Try(f, n, read)
	}
	return value
}

// Bool reads a yes or a no, which is the default.
func (f *Fields) Bool(key string) bool { return Optional(f, key, (*Node).Bool) }

// Texts reads a list of texts, or one.
func (f *Fields) Texts(key string) []string {
	var texts []string
	if n := f.Get(key); n != nil {
		for _, item := range n.AsList() {
			texts = append(texts, item.Text)
		}
	}
	return texts
}
