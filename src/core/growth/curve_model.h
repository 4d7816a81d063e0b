// A growth curve and its stages, as the inference engine takes them.
#pragma once

#include "core/growth/curves.h"
#include "core/inference/model.h"

namespace relitest::growth {

using inference::Position;

struct CurveData {
  std::string model;
  Vector successes;
  Vector trials;
  double later_trials;  // the size of each stage after the last

  // The stage with this number, observed or still to come.
  Stage stage(double number) const;
};

class CurveModel : public inference::Model {
 public:
  // The log-likelihood is less that of the raw success ratios, so it is minus half the deviance.
  // With `least_squares`, minus the sum of squared misses of those ratios takes its place.
  explicit CurveModel(const CurveData& data, bool least_squares = false);

  inference::Local log_likelihood(const Position& at) const override;
  const inference::Box& box(int piece) const override { return boxes_[piece]; }
  inference::Shape shape() const override;
  std::vector<Position> starts(bool few) const override;
  void for_each_term(const Position& first, const Position& second,
                     const TermVisitor& visit) const override;
  inference::Simulator simulator() const;

  const std::vector<Stage>& stages() const { return stages_; }  // those with trials
  void set_successes(std::size_t stage, double successes) { stages_[stage].successes = successes; }
  double total_trials() const { return stages_.back().before + stages_.back().trials; }
  Jet reliability(const Position& at, const Stage& stage) const;
  double reliability_value(const Position& at, const Stage& stage) const;
  Jets coefficients(const Position& at) const;
  int parameters() const { return curves_[0].parameters; }
  inference::Local local(const Jet& jet) const;

 private:
  std::vector<Stage> stages_;
  std::vector<Curve> curves_;
  std::vector<inference::Box> boxes_;
  bool least_squares_;
};

// A quantity from 0 to 1, placed by its logit. It is pulled by one made-up stage whose
// "reliability" it is, which unlike a square of the logit stays finite at the edges.
class ShareTarget : public inference::Target {
 public:
  ShareTarget(const CurveModel& model, std::function<Jet(const Position&)> share)
      : model_(model), share_(std::move(share)) {}

  double share(const Position& at) const;
  double place(const Position& at) const override;
  inference::Local gap(const Position& at, double aim) const override;
  void add_pull(const Position& at, double aim, inference::Local& total) const override;
  double furthest() const override { return 20; }  // beyond which rounding in 1 - R would show
  double pliable() const override { return std::log(100 * model_.total_trials()); }

 private:
  const CurveModel& model_;
  std::function<Jet(const Position&)> share_;
};

}  // namespace relitest::growth
