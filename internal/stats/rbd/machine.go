package rbd

import "slices"

// phase is what a machine is doing.
type phase uint8

const (
	working phase = iota
	delayed
	awaitingSpare
	awaitingCrew
	inRepair
	inTask
)

// machine is a block while it is simulated.
type machine struct {
	*Block
	gate        *gate
	timer       int
	blockIndex  int // the block whose totals it adds to
	store       *store
	singlePoint bool // the system never works without it

	lives, repairs, delays, tasks stream

	phase     phase
	ageing    bool
	life, age float64
	since     float64 // when age was last brought up to date
	due       bool    // its task is due
	hasPart   bool
}

// store is a stock of spares while it is simulated.
type store struct {
	*Spare
	timer   int
	onHand  int
	orders  queue[float64]
	waiting queue[*machine]
}

// advance ends a machine's phase.
func (s *Simulator) advance(m *machine) {
	switch m.phase {
	case working:
		if s.nextAge(m) == m.life {
			s.fail(m)
			return
		}
		m.age, m.since = m.Task.Every, s.now
		s.fallDue(m)
		s.timers.set(m.timer, s.now+m.life-m.age)
	case delayed:
		s.timers.set(m.timer, off)
		s.startRepair(m)
	default:
		s.renew(m)
		if m.gate.wanted > 0 {
			s.setAgeing(m, true)
		} else {
			s.timers.set(m.timer, off)
		}
		s.setUp(m, true)
		s.idleCrews++
		if s.crewQueue.len() > 0 {
			s.startRepair(s.crewQueue.pop())
		}
	}
}

func (s *Simulator) renew(m *machine) {
	m.phase, m.age, m.life = working, 0, off
	if m.Life != nil {
		m.life = m.lives.draw()
	}
}

// nextAge returns the age at which a working machine fails or its task falls due.
func (s *Simulator) nextAge(m *machine) float64 {
	if t := m.Task; t != nil && !t.Calendar && !m.due && s.repairing {
		return min(m.life, t.Every)
	}
	return m.life
}

// setAgeing starts or stops a machine's ageing.
func (s *Simulator) setAgeing(m *machine, ageing bool) {
	switch {
	case m.phase != working || m.ageing == ageing:
		return
	case ageing:
		m.since = s.now
		s.timers.set(m.timer, s.now+max(s.nextAge(m)-m.age, 0))
	default:
		m.age += s.now - m.since
		s.timers.set(m.timer, off)
	}
	m.ageing = ageing
}

func (s *Simulator) setUp(m *machine, up bool) {
	s.set(m.gate, up)
	if s.model.Demand > 0 {
		reflow(m.gate)
	}
}

// fail stops a machine. Its delay and the wait for its spare run side by side.
func (s *Simulator) fail(m *machine) {
	m.phase = delayed
	m.ageing, m.due = false, false
	m.hasPart = true
	s.last = m
	s.run.BlockFailures[m.blockIndex]++
	s.run.Cost += m.FailureCost
	s.setUp(m, false)
	if m.Repair == nil || !s.repairing {
		s.timers.set(m.timer, off)
		return
	}
	if m.store != nil {
		s.order(m)
	}
	if m.Delay != nil {
		s.timers.set(m.timer, s.now+m.delays.draw())
	} else {
		s.startRepair(m)
		if m.phase != inRepair {
			s.timers.set(m.timer, off)
		}
	}
}

// startRepair starts a repair, if it has its part and a crew.
func (s *Simulator) startRepair(m *machine) {
	switch {
	case !m.hasPart:
		m.phase = awaitingSpare
	case s.idleCrews == 0:
		m.phase = awaitingCrew
		s.crewQueue.push(m)
	default:
		m.phase = inRepair
		s.idleCrews--
		s.timers.set(m.timer, s.now+m.repairs.draw())
	}
}

func (s *Simulator) order(m *machine) {
	st := m.store
	st.orders.push(s.now + st.LeadTime)
	if st.orders.len() == 1 {
		s.timers.set(st.timer, st.orders.first())
	}
	m.hasPart = st.onHand > 0
	if m.hasPart {
		st.onHand--
	} else {
		st.waiting.push(m)
	}
}

func (s *Simulator) deliver(st *store) {
	next := off
	st.orders.pop()
	if st.orders.len() > 0 {
		next = st.orders.first()
	}
	s.timers.set(st.timer, next)
	if st.waiting.len() == 0 {
		st.onHand++
		return
	}
	m := st.waiting.pop()
	m.hasPart = true
	if m.phase == awaitingSpare {
		s.startRepair(m)
	}
}

func (s *Simulator) fallDue(m *machine) {
	m.due = true
	if !slices.Contains(s.due, m) {
		s.due = append(s.due, m)
	}
}

// startTasks starts the tasks that are due. A block keeps running until there is
// a crew, and until the system can spare it, if it ever can.
func (s *Simulator) startTasks() {
	kept := s.due[:0]
	for _, m := range s.due {
		switch {
		case !m.due: // it has failed meanwhile
		case s.idleCrews == 0 || !m.singlePoint && s.stops(m.gate):
			kept = append(kept, m)
		default:
			m.phase = inTask
			m.ageing = false
			m.due = false
			s.idleCrews--
			if s.top.up {
				s.last = m
			}
			s.run.Cost += m.Task.Cost
			s.timers.set(m.timer, s.now+m.tasks.draw())
			s.setUp(m, false)
			s.refillStandbys()
		}
	}
	s.due = kept
}
