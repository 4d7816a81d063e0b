#include "core/inference/optimiser.h"

#include <algorithm>
#include <cmath>

namespace relitest::inference {
namespace {

bool usable(const Local& local) {
  const double* curve = local.curve.data();
  const double total = std::accumulate(local.slope.begin(), local.slope.end(), local.value);
  return std::isfinite(
      std::accumulate(curve, curve + std::ptrdiff_t{local.size()} * local.size(), total));
}

Matrix information(const Local& local) {
  Matrix matrix(local.size());
  for (int i = 0; i < local.size() * local.size(); ++i) matrix.data()[i] = -local.curve.data()[i];
  return matrix;
}

void hold(Matrix& matrix, int i) {
  for (int j = 0; j < matrix.size(); ++j) matrix(i, j) = matrix(j, i) = i == j ? 1 : 0;
}

// Newton's step with Marquardt's damping. A parameter at an edge, and pressed against it, is held.
bool damped_step(const Box& box, const Point& point, const Local& here, double damping,
                 Point& step) {
  Matrix matrix = information(here);
  step = here.slope;
  for (int i = 0; i < here.size(); ++i) {
    if ((point[i] <= box.low[i] && step[i] <= 0) || (point[i] >= box.high[i] && step[i] >= 0)) {
      hold(matrix, i);
      step[i] = 0;
    } else {
      matrix(i, i) += damping * (std::abs(matrix(i, i)) + std::abs(step[i]) + 1e-12);
    }
  }
  return solve_positive(std::move(matrix), step);
}

void move(const Box& box, const Point& from, const Point& step, double share, Point& to) {
  for (std::size_t i = 0; i < from.size(); ++i) {
    to[i] = std::clamp(from[i] + share * step[i], box.low[i], box.high[i]);
  }
}

// Where the function is concave the undamped direction is good, and only its length is in doubt.
// False if that does not get to the top.
bool climb_concave(const Objective& objective, const Box& box, Care care, Point& point,
                   Local& here) {
  Point step;
  Point next = point;
  for (int iteration = 0; iteration < (care == Care::kRough ? 40 : 300); ++iteration) {
    if (!damped_step(box, point, here, 0, step)) return false;
    const double gain = dot(here.slope, step);
    const double size = 1 + std::abs(here.value);
    if (!std::isfinite(gain)) return false;
    if (gain < (care == Care::kRough ? 1e-4 : 1e-18 * size) ||
        dot(step, step) < 1e-28 * dot(point, point)) {
      move(box, point, step, 1, point);
      here.value += gain / 2;
      return true;
    }
    for (int halvings = 0;; ++halvings) {
      if (halvings > 200) return false;
      const double share = halvings == 0 ? 1 : std::ldexp(1.0, -halvings);
      move(box, point, step, share, next);
      Local there = objective(next);
      if (usable(there) && there.value >= here.value + 1e-4 * share * gain - 1e-11 * size) {
        if (next == point) return false;
        here = std::move(there);
        break;
      }
    }
    point = next;
  }
  return false;
}

void climb_damped(const Objective& objective, const Box& box, Care care, int most, Point& point,
                  Local& here) {
  Point step;
  Point next = point;
  double damping = 1e-4;
  for (int iteration = 0; iteration < most && damping < 1e20; ++iteration) {
    if (!damped_step(box, point, here, damping, step)) {
      damping *= 8;
      continue;
    }
    const double gain = dot(here.slope, step);
    move(box, point, step, 1, next);
    Local there = objective(next);
    // A last step too small to show in the value still sharpens the point.
    const double noise = 1e-12 + 1e-14 * std::abs(here.value);
    if (usable(there) && there.value >= here.value - (gain < noise ? noise : 0)) {
      point = next;
      here = std::move(there);
      damping = std::max(damping / 8, 1e-14);
    } else {
      damping *= 8;
    }
    if (gain < (care == Care::kRough ? 1e-6 : noise)) break;
  }
}

}  // namespace

Local climb(const Objective& objective, const Box& box, Shape shape, Care care, Point& point) {
  Local here = objective(point);
  if (!usable(here)) {
    here.value = -kInfinity;
  } else if (shape != Shape::kConcave || !climb_concave(objective, box, care, point, here)) {
    // A rough climb that is nearly concave and has not ended soon is on a ridge with no top.
    const int most = shape == Shape::kConcave && care == Care::kRough ? 40 : 1000;
    climb_damped(objective, box, care, most, point, here);
  }
  return here;
}

Matrix covariance_at(const Local& peak, const Box& box) {
  Matrix matrix = information(peak);
  for (int i = 0; i < peak.size(); ++i) {
    if (box.is_fixed(i)) hold(matrix, i);
  }
  Matrix covariance(peak.size());
  for (int i = 0; i < peak.size(); ++i) {
    Point column(peak.size(), 0);
    column[i] = box.is_fixed(i) ? 0 : 1;
    if (!solve_positive(matrix, column)) return Matrix();
    std::copy(column.begin(), column.end(), &covariance(0, i));
  }
  return covariance;
}

}  // namespace relitest::inference
