#include "core/life/likelihood.h"

#include <utility>

namespace relitest::life {

Likelihood::Likelihood(const Frame& frame) : FramedLikelihood(frame) { box_ = frame.box(); }

Likelihood::Likelihood(const Frame& frame, const Sample& sample) : Likelihood(frame) {
  rows_.reserve(sample.size);
  for (std::size_t i = 0; i < sample.size; ++i) {
    // Only the exponential has a failure at time 0, and there its y is a mere constant.
    const double y =
        std::max(frame.y_of(sample.time[i]), frame.model.constant_rate() ? -700 : -1e100);
    if (sample.weight(i) > 0) add({y, sample.weight(i), sample.failed[i] != 0});
  }
  close();
}

void Likelihood::clear() {
  rows_.clear();
  failures_ = 0;
}

void Likelihood::add(const Row& row) {
  if (std::isfinite(row.y)) rows_.push_back(row);
  if (row.failed) failures_ += row.units;
}

void Likelihood::close() {
  double earliest = kInfinity;
  double latest = -kInfinity;
  for (const Row& row : rows_) {
    if (row.failed) earliest = std::min(earliest, row.y);
    latest = std::max(latest, row.y);
  }
  const life::Model& model = frame_.model;
  const bool tied = model.free_scale() && model.free_location() && earliest == latest;
  existence_ = failures_ == 0 ? Existence::kNoFailure
               : tied         ? Existence::kNoSpread
                              : Existence::kExists;
}

Local Likelihood::sum(const Row* first, const Row* last, const Point& point) const {
  const bool extreme = frame_.model.extreme();
  const double theta = point.back();
  Term total{};
  double failures = 0;
  for (const Row* row = first; row != last; ++row) {
    const double z = theta * row->y - point[0];
    const double units = row->units;
    if (row->failed) failures += units;
    if (row->failed && !extreme) {
      total.add(row->y, -units * z * z / 2, -units * z, -units);
      continue;
    }
    const Tail tail = extreme ? extreme_tail(z) : normal_tail(z);
    const double failed = row->failed ? 1 : 0;
    total.add(row->y, units * (failed * z + tail.log_survival), units * (failed - tail.hazard),
              -units * tail.hazard_slope);
  }
  total.add_log_theta(failures, theta);
  return total.local();
}

Local Likelihood::log_likelihood(const Position& at) const {
  return sum(rows_.data(), rows_.data() + rows_.size(), at.point);
}

std::vector<Position> Likelihood::starts(bool /*few*/) const {
  Point point(frame_.size(), 0);
  point.back() = 1;
  if (box_.is_fixed(0)) {
    point[0] = box_.low[0];
  } else if (frame_.model.extreme() && failures_ > 0) {
    // The best beta for this theta, at which the cumulative hazards add up to the failures.
    point[0] = std::log(-log_likelihood({0, point}).curve(0, 0) / failures_);
  }
  return {{0, point}};
}

void Likelihood::for_each_term(const Position& first, const Position& second,
                               const TermVisitor& visit) const {
  for (Row row : rows_) {
    const double units = std::exchange(row.units, 1);
    visit(units, sum(&row, &row + 1, first.point), sum(&row, &row + 1, second.point));
  }
}

}  // namespace relitest::life
