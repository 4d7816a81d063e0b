#include "bind.h"
#include "core/acceptance/design.h"
#include "core/common/errors.h"

namespace acceptance = relitest::acceptance;
using bind::List;
using bind::Named;
using bind::Vector;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan_by_risks(bool timed, bool optimal, double bad_rate, double consumer_risk,
                             double good_rate, double producer_risk, double fixed_size,
                             double fixed_failures, double max_size) {
  const acceptance::Risks risks{bad_rate, consumer_risk, good_rate, producer_risk};
  const relitest::planning::Demonstration fixed{timed, fixed_size, fixed_failures};
  const acceptance::Optimal found =
      optimal ? acceptance::optimal_plan(risks, fixed, max_size, bind::progress())
              : acceptance::Optimal{acceptance::wald_plan(risks, fixed, max_size, bind::progress()),
                                    relitest::kNoValue};
  return List::create(Named("accept_at") = found.plan.accept_at,
                      Named("reject_by") = found.plan.reject_by,
                      Named("dual_bound") = bind::or_na(found.dual_bound));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan_by_costs(double requirement, double successes, double failures, double test,
                             double accept_bad, double reject_good, double max_size) {
  const acceptance::Stakes stakes{requirement, successes, failures, test, accept_bad, reject_good};
  const double horizon = std::min(stakes.horizon(), max_size);
  if (horizon > 1e5) {
    throw relitest::LimitError(
        "With a test this cheap beside the stakes, a plan might run past the limit of 100,000 "
        "trials.\ni Give `max_size`, the most trials that you could run.");
  }
  const auto found = acceptance::cheapest_plan(stakes, static_cast<int>(horizon));
  return List::create(
      Named("accept_at") = found.plan.accept_at, Named("reject_by") = found.plan.reject_by,
      Named("expected_size") = found.trials, Named("bad_accepted") = found.bad_accepted,
      Named("good_rejected") = found.good_rejected, Named("fixed_size") = found.fixed_size,
      Named("fixed_cost") = found.fixed_cost);
}

// From the state (`size`, `failures`), at each of `rates`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_plan_walk(bool timed, const std::vector<double>& accept_at,
                         const std::vector<double>& reject_by, double size, int failures,
                         const std::vector<double>& rates) {
  const acceptance::Plan plan{timed, accept_at, reject_by};
  const relitest::Progress progress = bind::progress();
  Vector accepted;
  Vector rejected;
  Vector mean_size;
  for (const double rate : rates) {
    progress(0);
    const acceptance::Outcome outcome = acceptance::walk(plan, rate, {size, failures});
    accepted.push_back(outcome.acceptance());
    rejected.push_back(outcome.rejected);
    mean_size.push_back(outcome.mean_size);
  }
  return List::create(Named("accepted") = accepted, Named("rejected") = rejected,
                      Named("mean_size") = mean_size);
}

// The mean size still to come: over the beta `prior` if there is one, and else at its worst.
// [[Rcpp::export(rng = false)]]
double cpp_plan_left(bool timed, const std::vector<double>& accept_at,
                     const std::vector<double>& reject_by, double size, int failures,
                     const std::vector<double>& prior) {
  const acceptance::Plan plan{timed, accept_at, reject_by};
  return prior.empty()
             ? acceptance::worst_case(plan, {size, failures}).mean_size
             : acceptance::walk_under_prior(plan, prior[0], prior[1], {size, failures}).mean_size;
}

// [[Rcpp::export(rng = false)]]
double cpp_plan_limit(bool timed, const std::vector<double>& accept_at,
                      const std::vector<double>& reject_by, double size, int failures,
                      bool accepted, double level) {
  return acceptance::rate_limit({timed, accept_at, reject_by}, {size, failures}, accepted, level);
}
