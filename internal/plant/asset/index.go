package asset

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// spellingIndex is a hash table from a spelling to its number. A log looks names up several times a row, and
// nearly all are short, so those are stored in the slots themselves, where a map would follow a
// pointer.
type spellingIndex struct {
	slots []slot // open addressing, never more than half full
	used  int
	long  map[string]int32
}

// packedText is a text of 1 to 16 bytes, packed as its first and its last bytes, which may overlap.
type packedText struct {
	head, tail uint64
	size       int32
}

type slot struct {
	head, tail   uint64
	size, number int32
}

func packText(s string) packedText {
	switch n := len(s); {
	case n > 16 || n == 0:
		return packedText{}
	case n >= 8:
		return packedText{
			binary.LittleEndian.Uint64([]byte(s[:8])), binary.LittleEndian.Uint64([]byte(s[n-8:])), int32(n),
		}
	case n >= 4:
		return packedText{
			uint64(binary.LittleEndian.Uint32([]byte(s[:4]))),
			uint64(binary.LittleEndian.Uint32([]byte(s[n-4:]))), int32(n),
		}
	default:
		return packedText{uint64(s[0]) | uint64(s[n/2])<<8, uint64(s[n-1]), int32(n)}
	}
}

// salt keeps a crafted file from making all its names collide.
var salt = [2]uint64{rand.Uint64(), rand.Uint64()}

// find returns the slot that has a text, or the empty one where it belongs.
func (x *spellingIndex) find(key packedText) *slot {
	high, low := bits.Mul64(key.head^salt[0], key.tail^salt[1])
	for i := (high ^ low) * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		s := &x.slots[i&uint64(len(x.slots)-1)]
		if s.size == 0 || s.head == key.head && s.tail == key.tail && s.size == key.size {
			return s
		}
	}
}

func (x *spellingIndex) get(text string) (number int32, found bool) {
	if key := packText(text); key.size > 0 && x.used > 0 {
		s := x.find(key)
		return s.number, s.size > 0
	}
	number, found = x.long[text]
	return number, found
}

// add adds a text that it does not have.
func (x *spellingIndex) add(text string, number int32) {
	key := packText(text)
	if key.size == 0 {
		if x.long == nil {
			x.long = map[string]int32{}
		}
		x.long[text] = number
		return
	}
	x.used++
	if 2*x.used > len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(64, 2*len(old)))
		for _, s := range old {
			if s.size > 0 {
				*x.find(packedText{s.head, s.tail, s.size}) = s
			}
		}
	}
	*x.find(key) = slot{key.head, key.tail, key.size, number}
}

func (x *spellingIndex) clone() spellingIndex {
	return spellingIndex{slices.Clone(x.slots), x.used, maps.Clone(x.long)}
}
