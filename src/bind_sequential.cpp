// A problem is each cell's `weights` and `prior`, and the `cost` of a test. A rule is exact if it
// has `exceptions`, and else looks ahead.
#include <array>

#include "bind.h"
#include "core/sequential/exact.h"
#include "core/sequential/forward.h"
#include "core/sequential/paths.h"

namespace sequential = relitest::sequential;
using bind::List;
using bind::Named;
using bind::or_na;
using sequential::Problem;

namespace {

sequential::Rule rule_of(const Problem& problem,
                         const Rcpp::Nullable<Rcpp::NumericVector>& exceptions) {
  if (TYPEOF(exceptions.get()) != REALSXP) return sequential::Rule(problem);
  const Rcpp::NumericVector ranks(exceptions);  // R's own, which outlasts the rule
  return {problem, {ranks.begin(), ranks.end()}};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan_outline(const std::vector<double>& weights, const std::vector<double>& prior,
                            double cost) {
  const Problem problem(weights, prior, cost);
  const auto horizon = static_cast<double>(problem.horizon());
  const double variance = problem.start().posterior_variance();
  const sequential::FixedSample fixed = best_fixed_sample(problem.start(), cost);
  return List::create(Named("class") = problem.class_of_cell(), Named("horizon") = horizon,
                      Named("states") = problem.states_through(horizon),
                      Named("prior_variance") = variance, Named("fixed_n") = fixed.tests,
                      Named("fixed_risk") = variance - fixed.saving);
}

// [[Rcpp::export(rng = false)]]
double cpp_exact_bytes(const std::vector<double>& weights, const std::vector<double>& prior,
                       double cost, double enough) {
  return exact_bytes(Problem(weights, prior, cost), enough);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_solve_exact(const std::vector<double>& weights, const std::vector<double>& prior,
                           double cost, int threads, bool portable,
                           const Rcpp::Nullable<Rcpp::Function>& report) {
  const sequential::ExactPlan solved =
      solve_exact(Problem(weights, prior, cost), {threads, portable}, bind::progress(report));
  return List::create(Named("risk") = solved.risk, Named("exceptions") = solved.exceptions,
                      Named("exception_layers") = solved.exception_layers,
                      Named("exception_floor") = solved.exception_floor);
}

// [[Rcpp::export]]
Rcpp::List cpp_assess_lookahead(const std::vector<double>& weights,
                                const std::vector<double>& prior, double cost,
                                const Rcpp::Nullable<Rcpp::Function>& report) {
  const sequential::LookaheadPlan assessed =
      assess_lookahead(Problem(weights, prior, cost), bind::random(), bind::progress(report));
  return List::create(Named("risk") = assessed.risk, Named("risk_se") = or_na(assessed.risk_se),
                      Named("gap") = or_na(assessed.gap), Named("paths") = assessed.paths);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_decide(const std::vector<double>& weights, const std::vector<double>& prior,
                      double cost, const Rcpp::Nullable<Rcpp::NumericVector>& exceptions,
                      const std::vector<double>& counts) {
  constexpr std::array<const char*, 5> kReasons{"next_test_pays", "later_tests_pay", "horizon",
                                                "nothing_can_pay", "nothing_in_sight"};
  const Problem problem(weights, prior, cost);
  const sequential::Belief belief = problem.belief(counts);
  const sequential::Reason reason = rule_of(problem, exceptions).decide(belief, counts);
  return List::create(
      Named("continues") = continues(reason),
      Named("reason") = kReasons[static_cast<std::size_t>(reason)], Named("estimate") = belief.mean,
      Named("variance") = belief.posterior_variance(), Named("gain") = belief.gain());
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_continuation_set(const std::vector<double>& weights,
                                         const std::vector<double>& prior, double cost,
                                         const Rcpp::Nullable<Rcpp::NumericVector>& exceptions,
                                         double tests) {
  const Problem problem(weights, prior, cost);
  return rule_of(problem, exceptions).continuation_set(tests, bind::progress());
}

// [[Rcpp::export(rng = false)]]
double cpp_lookahead_floor(const std::vector<double>& weights, const std::vector<double>& prior,
                           double cost, double tests) {
  return lookahead_floor(Problem(weights, prior, cost), tests);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_stopping_distribution(const std::vector<double>& weights,
                                              const std::vector<double>& prior, double cost,
                                              const Rcpp::Nullable<Rcpp::NumericVector>& exceptions,
                                              const std::vector<double>& probs,
                                              const Rcpp::Nullable<Rcpp::Function>& report) {
  const Problem problem(weights, prior, cost);
  return stopping_distribution(rule_of(problem, exceptions), probs, bind::progress(report));
}

// [[Rcpp::export]]
Rcpp::List cpp_simulate_stops(const std::vector<double>& weights, const std::vector<double>& prior,
                              double cost, const Rcpp::Nullable<Rcpp::NumericVector>& exceptions,
                              const std::vector<double>& probs, double work,
                              const Rcpp::Nullable<Rcpp::Function>& report) {
  const Problem problem(weights, prior, cost);
  const sequential::SimulatedStops stops = simulate_stops(rule_of(problem, exceptions), probs, work,
                                                          bind::random(), bind::progress(report));
  return List::create(Named("tests") = stops.tests,
                      Named("variance") = or_na(stops.posterior_variance.mean));
}
