#include "bind.h"
#include "core/planning/demonstration.h"
#include "core/planning/growth_plans.h"

namespace planning = relitest::planning;
using bind::List;
using bind::Named;
using bind::Vector;

// Fills in whichever of size, failures and rate is NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_demonstration(bool exponential, double size, double failures, double rate,
                             double level, double good_rate, double producer_risk) {
  planning::Demonstration test{exponential, size, failures};
  if (std::isnan(size) && std::isnan(failures)) {
    test = planning::smallest_plan(exponential, rate, level, good_rate, producer_risk,
                                   bind::progress());
  } else if (std::isnan(size)) {
    test.size = planning::least_size(exponential, failures, rate, level);
  } else if (std::isnan(failures)) {
    test.failures = planning::most_failures(exponential, size, rate, level);
  } else if (std::isnan(rate)) {
    rate = test.rate_shown(level);
  }
  return List::create(Named("size") = test.size, Named("failures") = test.failures,
                      Named("rate") = rate);
}

// [[Rcpp::export(rng = false)]]
double cpp_pass_probability(bool exponential, double size, double failures, double rate) {
  return planning::Demonstration{exponential, size, failures}.pass_probability(rate);
}

// `removable` is the share of the failures that is addressed, times the effectiveness of the fixes.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_planning_curve(double initial, double removable, double goal, double total,
                              std::vector<double> trials) {
  const planning::PlanningCurve curve{initial, removable};
  const double weight = curve.weight_for(goal, total);
  for (double& trial : trials) trial = curve.reliability(weight, trial);
  return List::create(Named("potential") = curve.potential(), Named("n") = bind::or_na(weight),
                      Named("reliability") = trials);
}

// [[Rcpp::export(rng = false)]]
double cpp_wolman_trials(int weaknesses, double probability, double inherent, double value,
                         bool is_chance) {
  const planning::Weaknesses model{weaknesses, probability, inherent};
  return is_chance ? model.trials_for_chance(value) : model.trials_for_reliability(value);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_wolman(int weaknesses, double probability, double inherent,
                      const std::vector<double>& trials) {
  const planning::Weaknesses model{weaknesses, probability, inherent};
  const relitest::Progress progress = bind::progress();
  Vector chance;
  Vector reliability;
  Vector left;
  for (const double made : trials) {
    progress(0);
    chance.push_back(model.chance_all_found(made));
    reliability.push_back(model.expected_reliability(made));
    left.push_back(model.expected_left(made));
  }
  return List::create(Named("chance") = chance, Named("reliability") = reliability,
                      Named("left") = left);
}
