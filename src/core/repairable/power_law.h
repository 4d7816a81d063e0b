// The power-law process of Crow (AMSAA). Ages are shares of the greatest one, and the failure rate
// at age s is exp(a) s^(beta - 1). So a is the log of the rate now, and a point is (a, beta).
#pragma once

#include "core/inference/limits.h"

namespace relitest::repairable {

// Stretches of age, each watched on `systems` systems. If `stop_after` is not 0, the one system was
// watched until that many failures. For grouped data each stretch has its count of `failures`, and
// otherwise that is empty.
struct History {
  Vector from;
  Vector to;
  Vector systems;
  Vector stop_after;
  Vector failures;
  double total;
  double log_ages;  // summed over the failures, if their ages are known
};

class PowerLaw : public inference::Model {
 public:
  explicit PowerLaw(History history);

  inference::Local log_likelihood(const inference::Position& at) const override;
  const inference::Box& box(int /*piece*/) const override { return box_; }
  inference::Shape shape() const override;
  std::vector<inference::Position> starts(bool few) const override;
  double events() const override;
  void for_each_term(const inference::Position& first, const inference::Position& second,
                     const TermVisitor& visit) const override;
  inference::Simulation simulation() const;

 private:
  bool grouped() const { return !history_.failures.empty(); }
  inference::Local expected(const inference::Point& point) const;
  void draw(const History& design, const inference::Point& truth, inference::Stream& stream);

  History history_;
  inference::Box box_{{-kInfinity, 1e-4}, {kInfinity, 1e4}};
};

// The log of the failures to expect between two ages, or of the rate if they are the same.
class LogFailures : public inference::Target {
 public:
  LogFailures(double from, double to) : from_(from), to_(to) {}
  double place(const inference::Position& at) const override { return gap(at, 0).value; }
  inference::Local gap(const inference::Position& at, double aim) const override;
  int pivot() const override { return 0; }

 private:
  double from_;
  double to_;
};

class LogBeta : public inference::Target {
 public:
  double place(const inference::Position& at) const override { return std::log(at.point[1]); }
  inference::Local gap(const inference::Position& at, double aim) const override;
  int pivot() const override { return 1; }
  double furthest() const override { return 9; }
};

// Crow's exact limit on the MTBF now, over its estimate, for systems watched from new to one age or
// for one watched to its last failure. `side` is -1 for the lower limit.
double crow_factor(double failures, bool ended_at_failure, int side, double level);

}  // namespace relitest::repairable
