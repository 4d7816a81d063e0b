#include "bind.h"
#include "core/margin/normal.h"

namespace margin = relitest::margin;

// [[Rcpp::export(rng = false)]]
double cpp_noncentral_limit(double estimate, double size, double df, double level) {
  return margin::noncentral_limit(estimate, size, df, level);
}

// [[Rcpp::export(rng = false)]]
double cpp_tolerance_factor(double size, double share, double level) {
  return margin::tolerance_factor(size, share, level);
}

// Each vector holds the strength's figure and then the stress's.
// [[Rcpp::export(rng = false)]]
double cpp_margin_limit(const std::vector<double>& sizes, const std::vector<double>& means,
                        const std::vector<double>& sds, double level, const std::string& method) {
  return margin::likelihood_limit({sizes.at(0), means.at(0), sds.at(0)},
                                  {sizes.at(1), means.at(1), sds.at(1)}, level,
                                  relitest::inference::method_named(method), bind::progress());
}
