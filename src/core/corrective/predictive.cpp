#include "core/corrective/predictive.h"

#include <algorithm>
#include <cmath>

#include "core/common/distributions.h"
#include "core/common/solve.h"
#include "core/common/sum.h"

namespace relitest::corrective {

double predictive_bound(const Record& record, double level) {
  const auto repeats = [&](std::size_t i) {
    return record.effectiveness[i] > 0 ? std::max(record.failures[i] - 1, 0.0) : 0;
  };
  double most = 0;
  for (std::size_t i = 0; i < record.failures.size(); ++i) most += repeats(i);
  // Past 20,000 repeats, each mode's are rounded down to whole steps, which is the safe side.
  const double step = std::max(1.0, std::ceil(most / 20000));
  Vector chance{1};  // of each number of steps forgiven
  for (std::size_t i = 0; i < record.failures.size(); ++i) {
    const auto shift = static_cast<std::size_t>(repeats(i) / step);
    if (shift == 0) continue;
    chance.resize(chance.size() + shift, 0);
    for (std::size_t j = chance.size() - shift; j-- > 0;) {
      chance[j + shift] += chance[j] * record.effectiveness[i];
      chance[j] *= 1 - record.effectiveness[i];
    }
  }
  const double failures = sum(record.failures);
  const auto excess = [&](double reliability) {
    double below = 0;
    for (std::size_t j = 0; j < chance.size(); ++j) {
      if (chance[j] < 1e-18) continue;
      const double forgiven = static_cast<double>(j) * step;
      const double passed = record.successes + forgiven;
      below +=
          chance[j] * (passed > 0 ? beta_cdf(reliability, passed, failures - forgiven + 1) : 1);
    }
    return below - (1 - level);
  };
  if (chance.size() == 1) return nominal_bound(record, level);
  return excess(0) >= 0 ? 0 : find_root(excess, 0, 1, 0);
}

}  // namespace relitest::corrective
