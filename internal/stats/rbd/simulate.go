package rbd

import (
	"errors"
	"slices"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
)

// Run is the totals of one simulated history.
type Run struct {
	Downtime        float64
	Failures, Stops float64 // of the system; stops are those for tasks
	Lost            float64 // production
	Cost            float64 // of the blocks' failures and tasks
	Events          int
	// By block, in the order of Node.Blocks: its own failures, and the system's
	// downtime that began when it stopped.
	BlockFailures, Blame []float64
}

// Simulator runs one model again and again. It is for one goroutine.
type Simulator struct {
	model    *Model
	index    map[*Node]int
	top      *gate
	gates    []*gate
	machines []*machine
	stores   []*store
	planned  []*machine // those with a task on the calendar
	timers   timers

	now       float64
	repairing bool
	idleCrews int
	crewQueue queue[*machine]
	pending   queue[*gate]
	due       []*machine
	last      *machine // the latest to stop
	run       Run
}

// ErrStopped reports a run that its caller stopped.
var ErrStopped = errors.New("the simulation was stopped")

// NewSimulator prepares a model. The error is that of Model.Validate.
func NewSimulator(m *Model) (*Simulator, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	s := &Simulator{model: m, index: map[*Node]int{}}
	for i, n := range m.Top.Blocks() {
		s.index[n] = i
	}
	s.top = s.connect(m.Top, map[*Node]*gate{})
	for i, st := range s.stores {
		st.timer = len(s.machines) + len(s.planned) + i
	}
	s.timers = newTimers(len(s.machines) + len(s.planned) + len(s.stores))
	s.run.BlockFailures = make([]float64, len(s.index))
	s.run.Blame = make([]float64, len(s.index))
	s.resetGates()
	for _, each := range s.machines {
		each.singlePoint = s.stops(each.gate)
	}
	return s, nil
}

// SinglePoints returns the blocks, as indices of Node.Blocks, that alone stop the system.
func (s *Simulator) SinglePoints() []int {
	var blocks []int
	for _, m := range s.machines {
		if m.singlePoint && m.Life != nil {
			blocks = append(blocks, m.blockIndex)
		}
	}
	return blocks
}

func (s *Simulator) addMachine(name string, b *Block, blockIndex int) *machine {
	m := &machine{
		Block:      b,
		timer:      len(s.machines),
		blockIndex: blockIndex,
		lives:      newStream(name+"\x00life", b.Life),
		repairs:    newStream(name+"\x00repair", b.Repair),
		delays:     newStream(name+"\x00delay", b.Delay),
	}
	m.gate = &gate{machine: m}
	if b.Task != nil {
		m.tasks = newStream(name+"\x00task", b.Task.Duration)
		if b.Task.Calendar {
			s.planned = append(s.planned, m)
		}
	}
	if b.Spare != nil {
		i := slices.IndexFunc(s.stores, func(st *store) bool { return st.Spare == b.Spare })
		if i < 0 {
			i = len(s.stores)
			s.stores = append(s.stores, &store{Spare: b.Spare})
		}
		m.store = s.stores[i]
	}
	s.machines = append(s.machines, m)
	s.gates = append(s.gates, m.gate)
	return m
}

// begin starts a run, with every block new.
func (s *Simulator) begin(seed uint64, run int, repairing bool) {
	s.now = 0
	s.repairing = repairing
	s.due = s.due[:0]
	s.idleCrews = s.model.Crews
	if s.idleCrews == 0 {
		s.idleCrews = len(s.machines)
	}
	s.run = Run{BlockFailures: s.run.BlockFailures, Blame: s.run.Blame}
	clear(s.run.BlockFailures)
	clear(s.run.Blame)
	s.timers.clear()
	s.crewQueue.clear()
	s.resetGates()
	own := mix(mix(seed+1) + uint64(run))
	for _, m := range s.machines {
		for _, each := range [...]*stream{&m.lives, &m.repairs, &m.delays, &m.tasks} {
			each.start(own)
		}
		m.ageing, m.due = false, false
		s.renew(m)
	}
	for i, m := range s.planned {
		if repairing {
			s.timers.set(len(s.machines)+i, m.Task.First)
		}
	}
	for _, st := range s.stores {
		st.onHand = st.Stock
		st.orders.clear()
		st.waiting.clear()
	}
	s.want(s.top, 1)
}

// Run simulates one history up to a positive, finite horizon. The same seed and run give the same
// history. The result is reused by the next call. stop, unless it is nil, is called now and then,
// and ends the run with ErrStopped by returning true.
func (s *Simulator) Run(seed uint64, run int, horizon float64, stop func() bool) (*Run, error) {
	if err := check.Positive("horizon", horizon); err != nil {
		return nil, err
	}
	s.begin(seed, run, true)
	r, cause := &s.run, 0
	for {
		id, at := s.timers.next()
		wasUp := s.top.up
		elapsed := min(at, horizon) - s.now
		if !wasUp {
			r.Downtime += elapsed
			r.Blame[cause] += elapsed
		}
		if short := s.model.Demand - s.top.flow; short > 0 {
			r.Lost += short * elapsed
		}
		if at >= horizon {
			return r, nil
		}
		r.Events++
		if r.Events&0xffff == 0 && stop != nil && stop() {
			return nil, ErrStopped
		}
		s.now = at
		s.handle(id)
		if wasUp && !s.top.up {
			cause = s.last.blockIndex
			if s.last.phase == inTask {
				r.Stops++
			} else {
				r.Failures++
			}
		}
	}
}

// FirstFailure returns how long the system lasts with no repair and no task.
func (s *Simulator) FirstFailure(seed uint64, run int) float64 {
	s.begin(seed, run, false)
	for s.top.up && s.now < off {
		var id int
		id, s.now = s.timers.next()
		if s.now < off {
			s.handle(id)
		}
	}
	return s.now
}

func (s *Simulator) handle(id int) {
	switch n := len(s.machines); {
	case id < n:
		s.advance(s.machines[id])
	case id < n+len(s.planned):
		m := s.planned[id-n]
		s.timers.set(id, s.now+m.Task.Every)
		if m.phase == working {
			s.fallDue(m)
		}
	default:
		s.deliver(s.stores[id-n-len(s.planned)])
	}
	s.refillStandbys()
	if len(s.due) > 0 {
		s.startTasks()
	}
}

func (s *Simulator) refillStandbys() {
	for s.pending.len() > 0 {
		g := s.pending.pop()
		s.refill(g)
		if s.model.Demand > 0 {
			reflow(g)
		}
	}
}
