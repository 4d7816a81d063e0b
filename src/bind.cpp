#include "bind.h"

#include <chrono>
#include <cmath>

namespace bind {

relitest::Progress progress(const Rcpp::Nullable<Rcpp::Function>& report) {
  using Clock = std::chrono::steady_clock;
  return [report, last = Clock::now()](double share) mutable {
    if (Clock::now() - last < std::chrono::milliseconds(100)) return;
    last = Clock::now();
    Rcpp::checkUserInterrupt();
    if (report.isNotNull()) Rcpp::Function(report.get())(share);
  };
}

relitest::Random random() {
  return {[] { return R::unif_rand(); },
          [](double trials, double probability) { return R::rbinom(trials, probability); }};
}

double or_na(double value) { return std::isnan(value) ? NA_REAL : value; }

Vector or_na(Vector values) {
  for (double& value : values) value = or_na(value);
  return values;
}

List bounds(const Vector& levels, const std::function<relitest::Bound(std::size_t, double)>& find) {
  const relitest::Progress poll = progress();
  Vector limits;
  Vector roots;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    poll(0);
    const relitest::Bound bound = find(i, levels[i]);
    limits.push_back(bound.value);
    roots.push_back(bound.root);
  }
  return List::create(Named("limit") = or_na(limits), Named("root") = or_na(roots));
}

}  // namespace bind
