// Package stats holds what the mathematical packages below it share: a number that may be
// undefined, intervals, bounds on counts and rates, and running moments. None of these
// packages knows of files, dates, assets or language.
//
// # Failure
//
// The same rules hold in stats, life, trend, policy and rbd.
//
// A function that fits, tests, bounds or prepares something checks its arguments and returns
// an error, to be tested with [errors.Is]. An argument outside its documented range gives one
// that wraps [ErrInvalid]. Valid data that support no answer give one of the package's own
// Err values.
//
// A formula, such as a method of a distribution, returns NaN outside its range, as those of
// package math do. A figure that does not exist, in a result that does, is an undefined [Number].
//
// Chances, shares and confidences are fractions: 90 % is 0.9. Bounds are two-sided.
package stats
