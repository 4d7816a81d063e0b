// The families whose data are counts.
#include "check.h"
#include "core/corrective/moments.h"
#include "core/corrective/stein.h"
#include "core/growth/bounds.h"
#include "core/growth/curve_fit.h"
#include "core/growth/isotonic.h"
#include "core/growth/trend.h"
#include "core/planning/demonstration.h"
#include "core/planning/growth_plans.h"
#include "core/stress_strength/estimates.h"
#include "core/stress_strength/posterior.h"

using namespace relitest;
using namespace checks;

namespace {

void isotonic() {
  const growth::Stages stages{
      {0, 0, 0, 1, 4, 0, 0, 3, 27}, Vector(9, 1), {0, 0, 0, 1, 0, 0, 0, 0, 9}};
  const Vector trials{1, 1, 1, 3, 5, 1, 1, 4, 37};
  near("isotonic", fit_isotonic(stages).reliability.back(), 11.0 / 14, 1e-15);
  near("ordered", growth::ordered_bound(stages.successes, trials, 0.95), 0.5991271, 5e-8);
  near("no decline", growth::last_stage_decline({5, 5}, {5, 5}), 1, 0);
  near("Mann", growth::mann_test(trials).p_growth, 1.0 / 24, 1e-15);
  near("trend", growth::conditional_trend_test({2, 0, 0}, {2, 0, 2}, kSilent).p_growth, 1.0 / 6,
       1e-15);
}

void curves() {
  const growth::CurveData crow{"crow_amsaa", {9, 16, 11, 16}, {14, 19, 15, 20}, 20};
  near("Crow-AMSAA", fit_curve(crow, false, kSilent).coefficients[1], 0.780111, 5e-7);
  check("fit check", check_fit(crow, 20, checks::random(), kSilent).p_value > 0.05);
  for (const char* model :
       {"lloyd_lipow", "exponential", "crow_amsaa", "logistic", "modified_gompertz"}) {
    for (const Vector& successes :
         {Vector{0, 0, 0, 0, 0}, Vector{0, 2, 2, 2, 2}, Vector{0, 0, 1, 0, 2}}) {
      const growth::CurveData data{model, successes, {0, 2, 2, 2, 2}, 2};
      const double estimate = growth::CurveModel(data).reliability_value(
          fit_curve(data, false, kSilent).position, data.stage(5));
      const growth::CurveLimits calibrated(data, inference::Method::kCalibrated, seeds(10),
                                           kSilent);
      check("curve bound", calibrated.reliability(5, -1, 0.8).value <= estimate);
      const growth::CurveLimits profile(data, inference::Method::kProfile, {}, kSilent);
      check("curve limits", !std::isnan(profile.coefficient(0, 1, 0.9).value));
    }
  }
}

void corrective_action() {
  const corrective::Record record{22, {4, 2, 1, 1}, {0.9, 0.8, 0.7, 0.5}};
  near("p5", estimate(record)[corrective::kP5], 0.9085386, 5e-8);
  near("credited", credited_bound(record, 0.9), 0.7316775, 5e-8);
  near("Stein", corrective::stein_projection({32, {4, 2, 1, 1}, {0.8, 0.7, 0.6, 0}}).reliability,
       0.898842, 5e-7);
  for (const double trials : {1.0, 10.0, 300.0, 1e12}) {
    const corrective::Design design{{0.2, 0.7, 0.1, 1e-12}, {0.9, 0.8, 0.5, 1}, trials};
    near("p5's bias", additive_moments(design, kSilent)[corrective::kP5].mean,
         realised_moments(design, kSilent).mean, 1.01 * std::pow(0.7, trials) + 1e-11);
  }
  near("p2",
       corrective::ratio_moments({{0.2, 0.1, 0.05}, {0.9, 0.8, 0.5}, 10}, 0, checks::random(),
                                 kSilent)
           .moments.mean,
       0.89964582, 5e-9);
}

void posterior_and_plans() {
  const Vector weights = stress_strength::system_weights(2, 3, 5);
  near("credible",
       stress_strength::posterior_quantile(weights, {0.6, 1.6, 1.6, 2.6, 3.6, 5.6}, 0.05, kSilent),
       0.5743335, 5e-8);
  near("weights", stress_strength::system_weights(500, 999, 1000)[500], 0.5, 1e-12);
  near("Mann-Whitney", stress_strength::mann_whitney({1, 2}, {2, 3}), 0.875, 0);
  near("22 trials", planning::least_size(false, 0, 0.1, 0.9), 22, 0);
  near("two risks", planning::smallest_plan(false, 0.1, 0.9, 0.03, 0.2, kSilent).size, 65, 0);
  near("Wolman", planning::Weaknesses(2, 0.5, 0).chance_all_found(3), 0.75, 1e-15);
}

}  // namespace

void checks::counts() {
  isotonic();
  curves();
  corrective_action();
  posterior_and_plans();
}
