#include <boost/math/distributions/non_central_t.hpp>
#include <cmath>

#include "core/common/distributions.h"
#include "core/common/solve.h"

namespace relitest {

// Boost's series grows with the square of the shift. For a large one, the chance that the
// denominator is large enough is smooth in the numerator, and is integrated over it.
double noncentral_t_cdf(double t, double df, double shift) {
  if (std::abs(shift) < 100) {
    using Quick = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return cdf(boost::math::non_central_t_distribution<double, Quick>(df, shift), t);
  }
  if (shift < 0) return 1 - noncentral_t_cdf(-t, df, -shift);
  if (t <= 0) return 0;
  return integrate(
      [=](double z) {
        return std::exp(-z * z / 2) / std::sqrt(2 * kPi) *
               chi_square_tail(df * square((z + shift) / t), df);
      },
      -9, 9, 1e-11);
}

}  // namespace relitest
