package yamlfile

import (
	"slices"
)

// Get returns the node under a path of keys, or nil.
func (n *Node) Get(path ...string) *Node {
	for _, key := range path {
		if n == nil {
			return nil
		}
		i := n.index(key)
		if i < 0 {
			return nil
		}
		n = n.Items[i]
	}
	return n
}

// Value returns the text under a path of keys, or "".
func (n *Node) Value(path ...string) string {
	if at := n.Get(path...); at != nil {
		return at.Text
	}
	return ""
}

// index finds a key as it is written, or else as settings are spelt.
func (n *Node) index(key string) int {
	if i := slices.IndexFunc(n.Items, func(item *Node) bool { return item.Key == key }); i >= 0 {
		return i
	}
	return slices.IndexFunc(n.Items, func(item *Node) bool { return item.Name() == key })
}

// Put adds an item to a map, in place of any with its key.
func (n *Node) Put(item *Node) {
	n.Kind = Map
	if i := n.index(item.Key); i >= 0 {
		n.Items[i] = item
	} else {
		n.Items = append(n.Items, item)
	}
}

// Set puts a text under a path of keys. An empty one removes its key, and the maps
// that this leaves empty.
func (n *Node) Set(text string, path ...string) {
	item := n.Get(path[0])
	if item == nil || len(path) == 1 {
		item = &Node{Key: path[0], File: n.File}
	}
	if len(path) == 1 {
		item.Text = text
	} else {
		item.Set(text, path[1:]...)
	}
	n.Put(item)
	if item.Empty() {
		n.Items = slices.DeleteFunc(n.Items, func(other *Node) bool { return other == item })
	}
}

// Merge puts in the items of another map, and merges the maps that both have.
func (n *Node) Merge(other *Node) {
	for _, item := range other.Items {
		// half a scheme is none
		if own := n.Get(item.Key); own != nil && own.Kind == Map && item.Kind == Map && item.Name() != "scheme" {
			own.Merge(item)
		} else {
			n.Put(item)
		}
	}
}

// Without returns a copy of a map that lacks some keys.
func (n *Node) Without(keys ...string) *Node {
	rest := *n
	rest.Items = slices.DeleteFunc(slices.Clone(n.Items), func(item *Node) bool {
		return slices.Contains(keys, item.Name())
	})
	return &rest
}
