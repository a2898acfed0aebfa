package life

// Phase is a stretch of the bathtub curve, as Davies divides it by β.
type Phase string

// The phases.
const (
	EarlyFailures Phase = "early_failures"
	Random        Phase = "random"
	EarlyWear     Phase = "early_wear"
	SteadyWear    Phase = "steady_wear"
	Ageing        Phase = "ageing"
)

// PhaseOf returns the phase of a Weibull shape, and "" unless beta > 0.
func PhaseOf(beta float64) Phase {
	switch {
	case !(beta > 0):
		return ""
	case beta < 0.95:
		return EarlyFailures
	case beta <= 1.05:
		return Random
	case beta <= 1.95:
		return EarlyWear
	case beta <= 2.05:
		return SteadyWear
	}
	return Ageing
}
