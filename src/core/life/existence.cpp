#include "core/life/existence.h"

#include <Eigen/QR>

namespace relitest::life {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

// The vector of one inequality is sign * (-1, -x, y), with 0 for a parameter that is fixed.
struct Inequalities {
  const Frame& frame;
  const std::vector<Row>& rows;
  const Vector& x;

  void fill(std::size_t row, double y, double sign, double* a) const {
    const int terms = frame.terms();
    a[0] = frame.model.free_location() ? -sign : 0;
    for (int j = 0; j < terms; ++j) a[j + 1] = -sign * x[row * terms + j];
    a[terms + 1] = frame.model.free_scale() ? sign * y : 0;
  }

  template <class Visit>
  void each(Visit visit) const {
    VectorXd a = VectorXd::Zero(frame.size());
    a[frame.size() - 1] = frame.model.free_scale() ? 1 : 0;
    visit(a);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Row& row = rows[i];
      const double worked = row.ending == Ending::kFoundFailed ? row.since : row.y;
      for (const auto& [y, sign] : {std::pair{worked, -1.0}, {row.y, 1.0}}) {
        if (y == -kInfinity || (sign > 0 && row.ending == Ending::kRunning)) continue;
        fill(i, y, sign, a.data());
        visit(a);
      }
    }
  }

  // Whether the chosen rows' vectors span the first `size` parameters, by Gram and Schmidt.
  template <class Chosen>
  bool span(int size, Chosen chosen) const {
    const int fixed = (frame.model.free_location() ? 0 : 1) +
                      (size == frame.size() && !frame.model.free_scale() ? 1 : 0);
    std::vector<Point> basis;
    Point a(frame.size());
    for (std::size_t i = 0; i < rows.size() && static_cast<int>(basis.size()) < size - fixed; ++i) {
      if (!chosen(rows[i])) continue;
      fill(i, rows[i].y, 1, a.begin());
      if (size < frame.size()) a.back() = 0;
      for (int pass = 0; pass < 2; ++pass) {
        for (const Point& unit : basis) {
          const double shared = dot(a, unit);
          for (int j = 0; j < size; ++j) a[j] -= shared * unit[j];
        }
      }
      const double length = std::sqrt(dot(a, a));
      if (length < 1e-7) continue;
      for (double& value : a) value /= length;
      basis.push_back(a);
    }
    return static_cast<int>(basis.size()) >= size - fixed;
  }
};

// Lawson and Hanson's least squares in weights that may not fall below 0.
VectorXd shortest_sum(const Inequalities& all) {
  VectorXd base = VectorXd::Zero(all.frame.size());
  all.each([&](const VectorXd& a) { base += a; });
  MatrixXd active(base.size(), 0);
  VectorXd weights(0);
  VectorXd sum = base;
  for (int round = 0; round < 30 * base.size() && sum.norm() > 1e-7; ++round) {
    double worst = -1e-9 * sum.norm();
    VectorXd added;
    all.each([&](const VectorXd& a) {
      if (const double slope = a.dot(sum); slope < worst) {
        worst = slope;
        added = a;
      }
    });
    if (added.size() == 0) return sum;
    active.conservativeResize(Eigen::NoChange, active.cols() + 1);
    active.rightCols(1) = added;
    weights.conservativeResizeLike(VectorXd::Zero(active.cols()));
    while (active.cols() > 0) {
      const VectorXd wanted = active.colPivHouseholderQr().solve(-base);
      double share = 1;
      Eigen::Index leaving = -1;
      for (Eigen::Index i = 0; i < wanted.size(); ++i) {
        if (wanted[i] < 0 && weights[i] / (weights[i] - wanted[i]) < share) {
          share = weights[i] / (weights[i] - wanted[i]);
          leaving = i;
        }
      }
      weights += share * (wanted - weights);
      if (leaving < 0) break;
      const Eigen::Index last = active.cols() - 1;
      active.col(leaving) = active.col(last);
      weights[leaving] = weights[last];
      active.conservativeResize(Eigen::NoChange, last);
      weights.conservativeResize(last);
    }
    sum = base + active * weights;
  }
  return VectorXd::Zero(base.size());
}

}  // namespace

Existence existence_of(const Frame& frame, const std::vector<Row>& rows, const Vector& x) {
  const Inequalities all{frame, rows, x};
  if (all.span(frame.size(), [](const Row& row) { return row.ending == Ending::kFailed; })) {
    return Existence::kExists;
  }
  if (!all.span(frame.size() - 1, [](const Row&) { return true; })) return Existence::kCollinear;
  const VectorXd direction = shortest_sum(all);
  if (direction.isZero(0)) return Existence::kExists;
  const bool steepens = direction[frame.size() - 1] > 1e-7 * direction.norm();
  return steepens ? Existence::kNoSpread : Existence::kNoSlope;
}

}  // namespace relitest::life
