#include "bind.h"
#include "core/growth/bounds.h"
#include "core/growth/isotonic.h"
#include "core/growth/trend.h"

namespace growth = relitest::growth;
using bind::List;
using bind::Named;

namespace {

List wrap_test(const growth::TrendTest& test) {
  return List::create(Named("statistic") = test.statistic, Named("growth") = test.p_growth,
                      Named("decline") = test.p_decline, Named("exact") = test.exact);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_isotonic(const std::vector<double>& successes, const std::vector<double>& assignable,
                        const std::vector<double>& inherent) {
  const growth::IsotonicFit fit = growth::fit_isotonic({successes, assignable, inherent});
  return List::create(Named("inherent") = fit.inherent, Named("assignable") = fit.assignable,
                      Named("reliability") = fit.reliability, Named("block") = fit.block,
                      Named("log_likelihood") = fit.log_likelihood);
}

// [[Rcpp::export(rng = false)]]
double cpp_growth_bound(const std::vector<double>& successes, const std::vector<double>& trials,
                        double level, const std::string& method) {
  const auto bound = method == "pooled"       ? growth::pooled_bound
                     : method == "last_stage" ? growth::last_stage_bound
                                              : growth::ordered_bound;
  return bound(successes, trials, level);
}

// [[Rcpp::export(rng = false)]]
double cpp_last_stage_decline(const std::vector<double>& successes,
                              const std::vector<double>& trials) {
  return growth::last_stage_decline(successes, trials);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_mann_test(const std::vector<double>& gaps) {
  return wrap_test(growth::mann_test(gaps));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_conditional_trend_test(const std::vector<double>& failures,
                                      const std::vector<double>& trials) {
  return wrap_test(growth::conditional_trend_test(failures, trials, bind::progress()));
}
