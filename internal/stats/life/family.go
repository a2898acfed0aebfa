package life

import (
	"fmt"
	"math"
)

// Family names a kind of distribution that can be fitted.
type Family string

// The families.
const (
	FamilyExponential Family = "exponential"
	FamilyWeibull     Family = "weibull"
	FamilyWeibull3    Family = "weibull3"
	FamilyNormal      Family = "normal"
	FamilyLogNormal   Family = "lognormal"
	FamilyLogLogistic Family = "loglogistic"
	FamilyGamma       Family = "gamma"
	FamilyGumbel      Family = "gumbel"
)

// Families lists every family, the plainest first.
var Families = []Family{
	FamilyExponential, FamilyWeibull, FamilyLogNormal, FamilyGamma,
	FamilyLogLogistic, FamilyNormal, FamilyGumbel, FamilyWeibull3,
}

// Validate returns an error that wraps ErrUnknownFamily unless f is one of Families.
func (f Family) Validate() error {
	if forms[f] == nil {
		return fmt.Errorf("%w %q", ErrUnknownFamily, string(f))
	}
	return nil
}

// Param names a parameter.
type Param string

// The parameters, under their customary names.
const (
	Beta      Param = "beta"
	Eta       Param = "eta"
	Threshold Param = "gamma"
	Lambda    Param = "lambda"
	Mu        Param = "mu"
	Sigma     Param = "sigma"
	Shape     Param = "shape"
	Scale     Param = "scale"
)

// Params lists the family's parameters in their customary order. An unknown family has none.
func (f Family) Params() []Param {
	var names []Param
	if form, known := forms[f]; known {
		for _, p := range form.params {
			names = append(names, p.name)
		}
	}
	return names
}

// Paper is the axes on which a family is a straight line.
type Paper struct {
	Logarithmic bool                    // the axis of age is logarithmic
	Height      func(p float64) float64 // at which the share failed p is drawn
}

// Paper returns the family's probability paper. The gamma has none of its own and borrows the
// Weibull's. The error wraps ErrUnknownFamily.
func (f Family) Paper() (Paper, error) {
	if err := f.Validate(); err != nil {
		return Paper{}, err
	}
	return Paper{Logarithmic: forms[f].logarithmic, Height: forms[f].paper.Quantile}, nil
}

// point is a distribution in the coordinates that all families share, so that
// one solver and one kind of bounds serve them all.
type point struct {
	location float64 // slides the law along the family's axis: age, or its logarithm
	spread   float64 // logarithm of the law's width on that axis
	shift    float64 // failure-free period
}

func (p point) sigma() float64 { return math.Exp(p.spread) }

// standardLaw is a family's distribution at location 0 and width 1.
type standardLaw interface {
	LogSurvival(z float64) float64
	Quantile(p float64) float64
}

// form describes a family to the fitting code.
type form struct {
	logarithmic bool // its axis is ln t, and not t
	paper       standardLaw
	curved      bool // the family is not a straight line on its paper
	params      []parameter
	at          func(point) Distribution
	fromParams  func(map[Param]float64) Distribution
}

type parameter struct {
	name Param
	quantity
}

// forms has an entry for each of Families.
var forms = map[Family]*form{
	FamilyExponential: {
		logarithmic: true, paper: standardGumbel, params: []parameter{lambda},
		at:         weibullAt,
		fromParams: func(p map[Param]float64) Distribution { return Weibull{Beta: 1, Eta: 1 / p[Lambda]} },
	},
	FamilyWeibull: {
		logarithmic: true, paper: standardGumbel, params: []parameter{beta, eta},
		at: weibullAt, fromParams: weibullFromParams,
	},
	FamilyWeibull3: {
		logarithmic: true, paper: standardGumbel, curved: true, params: []parameter{beta, eta, threshold},
		at: weibullAt, fromParams: weibullFromParams,
	},
	FamilyNormal: {
		paper: Normal{0, 1}, params: []parameter{mu, sigma},
		at:         func(p point) Distribution { return Normal{p.location, p.sigma()} },
		fromParams: func(p map[Param]float64) Distribution { return Normal{p[Mu], p[Sigma]} },
	},
	FamilyLogNormal: {
		logarithmic: true, paper: Normal{0, 1}, params: []parameter{mu, sigma},
		at:         func(p point) Distribution { return LogNormal{p.location, p.sigma()} },
		fromParams: func(p map[Param]float64) Distribution { return LogNormal{p[Mu], p[Sigma]} },
	},
	FamilyLogLogistic: {
		logarithmic: true, paper: logistic{}, params: []parameter{beta, eta},
		at:         func(p point) Distribution { return LogLogistic{1 / p.sigma(), math.Exp(p.location)} },
		fromParams: func(p map[Param]float64) Distribution { return LogLogistic{p[Beta], p[Eta]} },
	},
	FamilyGumbel: {
		paper: standardGumbel, params: []parameter{mu, sigma},
		at:         func(p point) Distribution { return Gumbel{p.location, p.sigma()} },
		fromParams: func(p map[Param]float64) Distribution { return Gumbel{p[Mu], p[Sigma]} },
	},
	// The gamma's location is its log mean, and its width the coefficient of variation.
	FamilyGamma: {
		logarithmic: true, paper: standardGumbel, curved: true,
		params: []parameter{
			{Shape, spreadQuantity(-2)},
			{Scale, slidingQuantity(func(p point) float64 { return p.location + 2*p.spread }, math.Exp)},
		},
		at: func(p point) Distribution {
			return Gamma{math.Exp(-2 * p.spread), math.Exp(p.location + 2*p.spread)}
		},
		fromParams: func(p map[Param]float64) Distribution { return Gamma{p[Shape], p[Scale]} },
	},
}

func weibullFromParams(p map[Param]float64) Distribution {
	return Weibull{p[Beta], p[Eta], p[Threshold]}
}

var (
	lambda    = parameter{Lambda, slidingQuantity(location, func(x float64) float64 { return math.Exp(-x) })}
	threshold = parameter{Threshold, quantity{
		kind: ofShift, at: func(p point) float64 { return math.Log(p.shift) }, value: math.Exp,
	}}
	beta  = parameter{Beta, spreadQuantity(-1)}
	sigma = parameter{Sigma, spreadQuantity(1)}
	eta   = parameter{Eta, slidingQuantity(location, math.Exp)}
	mu    = parameter{Mu, slidingQuantity(location, func(x float64) float64 { return x })}
)

func location(p point) float64 { return p.location }

func weibullAt(p point) Distribution { return Weibull{1 / p.sigma(), math.Exp(p.location), p.shift} }

// axis returns the position of an age on the family's axis. age is its inverse.
func (f *form) axis(t float64) float64 {
	if f.logarithmic {
		return logAge(t)
	}
	return t
}

func (f *form) age(y float64) float64 {
	if f.logarithmic {
		return math.Exp(y)
	}
	return y
}

// New returns a family's distribution from its parameters. The Weibull also takes a Threshold;
// any other parameter that the family lacks is ignored. The error is ErrUnknownFamily, a
// MissingParamError, or stats.ErrInvalid for a value out of range.
func New(family Family, params map[Param]float64) (Distribution, error) {
	if err := family.Validate(); err != nil {
		return nil, err
	}
	for _, name := range family.Params() {
		if _, has := params[name]; !has {
			return nil, MissingParamError{name}
		}
	}
	d := forms[family].fromParams(params)
	if err := Validate(d); err != nil {
		return nil, fmt.Errorf("%s: %w", family, err)
	}
	return d, nil
}
