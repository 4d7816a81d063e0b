// Competing failure modes. Each has a life distribution of its own, for which the other modes'
// failures are suspensions, and a unit works while all of them do. So the log-likelihoods add, and
// so do the cumulative hazards.
//
// A point holds each mode's parameters in turn. The first beta is added to every later one, so that
// it alone moves every life the same way, and can hold a target at its aim.
#pragma once

#include "core/life/limits.h"

namespace relitest::life {

class Modes : public inference::Model {
 public:
  explicit Modes(std::vector<Likelihood> modes);

  const std::vector<Likelihood>& modes() const { return modes_; }
  Point point_of(std::size_t mode, const Point& point) const;
  // Adds a function of one mode's own parameters to a function of them all.
  void add(std::size_t mode, const Local& own, Local& total) const;

  Local log_likelihood(const Position& at) const override;
  const inference::Box& box(int /*piece*/) const override { return box_; }
  inference::Shape shape() const override;
  std::vector<Position> starts(bool few) const override;
  double events() const override;
  void for_each_term(const Position& first, const Position& second,
                     const TermVisitor& visit) const override;
  inference::Simulator simulator(const Design& design) const;

 private:
  std::vector<Likelihood> modes_;
  inference::Box box_;
  Point best_;
  bool drawn_ = false;
};

// The reliability, a quantile or the mean of the life that the modes make together. Its place is
// minus the log of the cumulative hazard, or the log of the life.
class ModesTarget : public inference::Target {
 public:
  ModesTarget(const Modes& modes, Quantity quantity, double at, const Vector& row);

  double value(double place) const;
  double place(const Position& at) const override;
  Local gap(const Position& at, double aim) const override;
  int pivot() const override { return 0; }
  bool is_linear() const override { return false; }
  double furthest() const override { return 600; }

 private:
  Local hazard(const Point& point, double time) const;
  double log_time_at(const Point& point, double hazard) const;
  Local log_mean(const Point& point) const;

  const Modes& modes_;
  Quantity quantity_;
  double at_;
  std::vector<Point> along_;
};

}  // namespace relitest::life
