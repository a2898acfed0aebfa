package service

import "sync"

// Memoize computes a result once for a view, however many callers ask for it. A key
// must always go with the same type.
func Memoize[T any](v *View, key string, work func() (T, error)) (T, error) {
	return memoize(&v.results, key, work)
}

// memo caches up to limit results by key, and evicts the oldest.
type memo struct {
	lock  sync.Mutex
	limit int
	keys  []string
	byKey map[string]any // each a func() (T, error)
}

func memoize[T any](m *memo, key string, work func() (T, error)) (T, error) {
	m.lock.Lock()
	result, known := m.byKey[key].(func() (T, error))
	if !known {
		if m.byKey == nil {
			m.byKey = map[string]any{}
		} else if len(m.keys) == m.limit {
			delete(m.byKey, m.keys[0])
			m.keys = m.keys[1:]
		}
		result = sync.OnceValues(work)
		m.byKey[key] = result
		m.keys = append(m.keys, key)
	}
	m.lock.Unlock()
	return result()
}
