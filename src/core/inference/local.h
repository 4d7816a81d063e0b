// Points in a parameter space, and functions near them.
#pragma once

#include <numeric>

#include "core/inference/numbers.h"

namespace relitest::inference {

using Point = Numbers<4>;

class Matrix {
 public:
  explicit Matrix(int size = 0) : size_(size), entries_(static_cast<std::size_t>(size) * size, 0) {}
  int size() const { return size_; }
  double& operator()(int row, int column) { return entries_[column * size_ + row]; }
  double operator()(int row, int column) const { return entries_[column * size_ + row]; }
  double* data() { return entries_.begin(); }
  const double* data() const { return entries_.begin(); }
  Vector entries() const { return {entries_.begin(), entries_.end()}; }

  // x' M y
  double between(const Point& x, const Point& y) const {
    double total = 0;
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j)
        total += x[i] == 0 || y[j] == 0 ? 0 : x[i] * (*this)(i, j) * y[j];
    }
    return total;
  }

 private:
  int size_;
  Numbers<16> entries_;
};

// A function's value at a point, with its first and second derivatives.
struct Local {
  explicit Local(int size = 0) : slope(size, 0), curve(size) {}
  int size() const { return curve.size(); }

  // Adds f of `inner`, given f and its two derivatives there.
  void add(const Local& inner, double f, double first, double second) {
    value += f;
    for (int i = 0; i < size(); ++i) {
      slope[i] += first * inner.slope[i];
      for (int j = 0; j < size(); ++j) {
        curve(i, j) += first * inner.curve(i, j) + second * inner.slope[i] * inner.slope[j];
      }
    }
  }

  double value = 0;
  Point slope;
  Matrix curve;
};

inline double dot(const Point& x, const Point& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

// For a function with no formula for its derivatives, by differences with these `steps`.
Local by_differences(const std::function<double(const Point&)>& f, Point point, const Point& steps);

// Each replaces `right` with the solution of M x = right. The first is false if M is not positive
// definite, and the second, for any M, returns the logarithm of |det M|.
bool solve_positive(Matrix matrix, Point& right);
double solve_any(const Matrix& matrix, Point& right);

// The covariance of functions with these gradients.
Matrix carry(const Matrix& covariance, const std::vector<Point>& gradients);

}  // namespace relitest::inference
