#include "core/inference/local.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <cmath>

namespace relitest::inference {

Local by_differences(const std::function<double(const Point&)>& f, Point point,
                     const Point& steps) {
  Local local(static_cast<int>(point.size()));
  local.value = f(point);
  const Point centre = point;
  Point above(point.size());
  for (int i = 0; i < local.size(); ++i) {
    point[i] = centre[i] - steps[i];
    const double below = f(point);
    point[i] = centre[i] + steps[i];
    above[i] = f(point);
    local.slope[i] = (above[i] - below) / (2 * steps[i]);
    local.curve(i, i) = (above[i] - 2 * local.value + below) / square(steps[i]);
    for (int j = 0; j < i; ++j) {
      point[j] = centre[j] + steps[j];
      local.curve(i, j) = local.curve(j, i) =
          (f(point) - above[i] - above[j] + local.value) / (steps[i] * steps[j]);
      point[j] = centre[j];
    }
    point[i] = centre[i];
  }
  return local;
}

bool solve_positive(Matrix matrix, Point& right) {
  const int size = matrix.size();
  if (size == 2) {  // most fits, for which setting up a factorisation is most of the work
    const double ratio = matrix(0, 1) / matrix(0, 0);
    const double rest = matrix(1, 1) - ratio * matrix(0, 1);
    right[1] = (right[1] - ratio * right[0]) / rest;
    right[0] = right[0] / matrix(0, 0) - ratio * right[1];
    return matrix(0, 0) > 0 && rest > 0;
  }
  Eigen::Map<Eigen::MatrixXd> dense(matrix.data(), size, size);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factor(dense);
  if (factor.info() != Eigen::Success) return false;
  Eigen::Map<Eigen::VectorXd> solution(right.begin(), size);
  factor.solveInPlace(solution);
  return true;
}

double solve_any(const Matrix& matrix, Point& right) {
  const Eigen::FullPivLU<Eigen::MatrixXd> factor(
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), matrix.size(), matrix.size()));
  Eigen::Map<Eigen::VectorXd> solution(right.begin(), matrix.size());
  solution = factor.solve(solution).eval();
  return factor.matrixLU().diagonal().array().abs().log().sum();
}

Matrix carry(const Matrix& covariance, const std::vector<Point>& gradients) {
  Matrix carried(static_cast<int>(gradients.size()));
  for (int i = 0; i < carried.size(); ++i) {
    for (int j = 0; j < carried.size(); ++j) {
      carried(i, j) = covariance.between(gradients[i], gradients[j]);
    }
  }
  return carried;
}

}  // namespace relitest::inference
