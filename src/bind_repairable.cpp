// A `history` has the fields of repairable::History.
#include "bind.h"
#include "core/repairable/power_law.h"

namespace inference = relitest::inference;
namespace repairable = relitest::repairable;
using bind::List;
using bind::Named;
using bind::Vector;

namespace {

repairable::PowerLaw power_law_of(const List& history) {
  const auto field = [&](const char* name) { return Rcpp::as<Vector>(history[name]); };
  return repairable::PowerLaw({field("from"), field("to"), field("systems"), field("stop_after"),
                               field("failures"), field("total").at(0), field("log_ages").at(0)});
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_power_law(const Rcpp::List& history) {
  const repairable::PowerLaw model = power_law_of(history);
  const inference::Limits limits(model, bind::progress());
  const inference::Peak& peak = limits.peak();
  return List::create(Named("log_rate") = peak.at.point[0], Named("beta") = peak.at.point[1],
                      Named("log_likelihood") = peak.local.value,
                      Named("covariance") = limits.covariance().entries());
}

// Limits on the failures between the ages `from` and `to`, on the rate where those are equal, or on
// beta where they are NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_power_law_limits(const Rcpp::List& history, const std::vector<double>& from,
                                const std::vector<double>& to, int side,
                                const std::vector<double>& levels, const std::string& method) {
  const repairable::PowerLaw model = power_law_of(history);
  const inference::Limits limits(model, bind::progress());
  return bind::bounds(levels, [&](std::size_t i, double level) -> relitest::Bound {
    const auto limit_of = [&](const inference::Target& target) {
      return limits.limit(target, side, level, inference::method_named(method), model.simulation());
    };
    const inference::Limit limit = std::isnan(to.at(i))
                                       ? limit_of(repairable::LogBeta())
                                       : limit_of(repairable::LogFailures(from.at(i), to.at(i)));
    return {std::exp(limit.place), limit.root};
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_crow_factor(double failures, bool ended_at_failure, int side, double level) {
  return repairable::crow_factor(failures, ended_at_failure, side, level);
}
