package life

import (
	"math"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
)

// fisherRegion gives Wald bounds: an estimate ± z standard errors, taken from
// the observed information by the delta method, on the quantity's own scale.
type fisherRegion struct {
	fit         *Fit
	z           float64
	information mat.Cholesky
}

func newFisherRegion(f *Fit, z float64) region {
	r := &fisherRegion{fit: f, z: z}
	curvature := mat.NewSymDense(f.estimated(), nil)
	fd.Hessian(curvature, func(x []float64) float64 {
		return -f.logLikAt(r.moved(x))
	}, make([]float64, f.estimated()), &fd.Settings{Formula: fd.Central, Step: 2e-4})
	if !r.information.Factorize(curvature) {
		return openRegion{}
	}
	return r
}

// logLikAt returns the log-likelihood of the fit's sample at another point.
func (f *Fit) logLikAt(p point) float64 {
	if residuals, has := f.surface.(*residualSurface); has {
		return residuals.numericSection(p.spread).at(p.location)
	}
	return logLikelihood(f.form.at(p), f.sample)
}

// moved returns the fit displaced by x, in units that make every coordinate
// about as sensitive as the others.
func (r *fisherRegion) moved(x []float64) point {
	p := r.fit.at
	p.location += x[0] * p.sigma()
	if len(x) > 1 {
		p.spread += x[1]
	}
	if len(x) > 2 {
		p.shift += x[2] * min(p.shift, newThresholdProfile(r.fit.sample).first-p.shift)
	}
	return p
}

func (r *fisherRegion) bound(q quantity) (float64, float64) {
	n := r.fit.estimated()
	value := func(x []float64) float64 { return q.at(r.moved(x)) }
	gradient := fd.Gradient(nil, value, make([]float64, n), &fd.Settings{Formula: fd.Central, Step: 1e-4})
	slope := mat.NewVecDense(n, gradient)
	var solved mat.VecDense
	if err := r.information.SolveVecTo(&solved, slope); err != nil {
		return math.NaN(), math.NaN()
	}
	estimate := q.at(r.fit.at)
	margin := r.z * math.Sqrt(mat.Dot(slope, &solved))
	return estimate - margin, estimate + margin
}
