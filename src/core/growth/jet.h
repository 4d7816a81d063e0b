// A number that carries its first and second derivatives in a curve's parameters, so that a model
// is written once, as a formula.
#pragma once

#include <array>
#include <cmath>

namespace relitest::growth {

constexpr int kMostParameters = 4;
using Gradient = std::array<double, kMostParameters>;
using Hessian = std::array<Gradient, kMostParameters>;

struct Jet {
  Jet(double constant = 0) : value(constant) {}  // implicit, so that formulas can hold numbers

  // f of this number, given f and its two derivatives at it.
  Jet chain(double f, double first, double second) const {
    Jet result(f);
    for (int i = 0; i < kMostParameters; ++i) {
      result.slope[i] = first * slope[i];
      for (int j = 0; j < kMostParameters; ++j) {
        result.curve[i][j] = first * curve[i][j] + second * slope[i] * slope[j];
      }
    }
    return result;
  }

  double value;
  Gradient slope{};
  Hessian curve{};
};

// a x + b y
inline Jet combine(double a, const Jet& x, double b, const Jet& y) {
  Jet result(a * x.value + b * y.value);
  for (int i = 0; i < kMostParameters; ++i) {
    result.slope[i] = a * x.slope[i] + b * y.slope[i];
    for (int j = 0; j < kMostParameters; ++j)
      result.curve[i][j] = a * x.curve[i][j] + b * y.curve[i][j];
  }
  return result;
}

inline Jet operator+(const Jet& x, const Jet& y) { return combine(1, x, 1, y); }
inline Jet operator-(const Jet& x, const Jet& y) { return combine(1, x, -1, y); }
inline Jet operator*(double x, const Jet& y) { return y.chain(x * y.value, x, 0); }
inline Jet operator-(const Jet& x) { return -1.0 * x; }

inline Jet operator*(const Jet& x, const Jet& y) {
  Jet result = combine(y.value, x, x.value, y);
  result.value = x.value * y.value;
  for (int i = 0; i < kMostParameters; ++i) {
    for (int j = 0; j < kMostParameters; ++j) {
      result.curve[i][j] += x.slope[i] * y.slope[j] + y.slope[i] * x.slope[j];
    }
  }
  return result;
}

inline Jet operator/(const Jet& x, const Jet& y) {
  const double inverse = 1 / y.value;
  return x * y.chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
}

// Held below overflow, so that 0 * exp(x) is still 0.
inline Jet exp(const Jet& x) {
  if (x.value > 600) return std::exp(600.0);
  const double value = std::exp(x.value);
  return x.chain(value, value, value);
}

inline Jet expm1(const Jet& x) {
  Jet result = exp(x);
  result.value = std::expm1(x.value);
  return result;
}

inline Jet logistic(const Jet& x) {
  const double p = 1 / (1 + std::exp(-x.value));
  const double q = 1 / (1 + std::exp(x.value));
  return x.chain(p, p * q, p * q * (q - p));
}

}  // namespace relitest::growth
