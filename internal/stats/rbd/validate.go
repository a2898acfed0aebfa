package rbd

import (
	"cmp"
	"fmt"

	"github.com/confia-rcm/confia/internal/stats/internal/check"
	"github.com/confia-rcm/confia/internal/stats/life"
)

// Validate returns an error that wraps stats.ErrInvalid unless the model can be solved and
// simulated. It needs a top node and no cycle. A group needs 1 ≤ K ≤ len(Of). A block needs a valid
// life of positive mean, and no members. A task's interval must be positive, and every other
// duration, amount and count finite and at least 0.
func (m *Model) Validate() error {
	if m == nil {
		return check.Invalid("no model")
	}
	return cmp.Or(
		check.NonNegative("crews", float64(m.Crews)),
		check.NonNegative("demand", m.Demand),
		validateNode(m.Top, map[*Node]bool{}),
	)
}

// validateNode checks a node and those below it. finished has the nodes met so far, and is false
// for those on the path from the top.
func validateNode(n *Node, finished map[*Node]bool) error {
	done, met := finished[n]
	switch {
	case n == nil:
		return check.Invalid("a node is nil")
	case done:
		return nil
	case met:
		return check.Invalid("node %q contains itself", n.Name)
	}
	if err := n.validateFields(); err != nil {
		return fmt.Errorf("node %q: %w", n.Name, err)
	}
	finished[n] = false
	for _, member := range n.Of {
		if err := validateNode(member, finished); err != nil {
			return err
		}
	}
	finished[n] = true
	return nil
}

func (n *Node) validateFields() error {
	switch {
	case n.Block != nil && (len(n.Of) > 0 || n.Standby):
		return check.Invalid("a block cannot also be a group")
	case n.Block != nil:
		return n.Block.validate()
	case n.K < 1 || n.K > len(n.Of):
		return check.Invalid("a group cannot need %d of %d members", n.K, len(n.Of))
	}
	return cmp.Or(
		check.Probability("switch failure", n.SwitchFailure),
		validateDuration("switch repair", n.SwitchRepair),
	)
}

func (b *Block) validate() error {
	if err := life.Validate(b.Life); err != nil {
		return fmt.Errorf("life: %w", err)
	}
	return cmp.Or(
		check.Positive("the mean life", b.Life.Mean()),
		validateDuration("repair", b.Repair),
		validateDuration("delay", b.Delay),
		check.NonNegative("capacity", b.Capacity),
		check.NonNegative("failure cost", b.FailureCost),
		b.Spare.validate(),
		b.Task.validate(),
	)
}

func (s *Spare) validate() error {
	if s == nil {
		return nil
	}
	return cmp.Or(check.NonNegative("stock", float64(s.Stock)), check.NonNegative("lead time", s.LeadTime))
}

func (t *Task) validate() error {
	if t == nil {
		return nil
	}
	return cmp.Or(
		check.Positive("the task's interval", t.Every),
		check.NonNegative("the task's first time", t.First),
		check.NonNegative("the task's cost", t.Cost),
		validateDuration("the task's duration", t.Duration),
	)
}

func validateDuration(name string, d Duration) error {
	if d == nil {
		return nil
	}
	if distribution, is := d.(life.Distribution); is {
		if err := life.Validate(distribution); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return check.NonNegative(name, d.Mean())
}
