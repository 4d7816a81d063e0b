#include "core/corrective/estimators.h"

#include <algorithm>
#include <cmath>

#include "core/common/distributions.h"
#include "core/common/sum.h"

namespace relitest::corrective {
namespace {

double trials_of(const Record& record) { return record.successes + sum(record.failures); }

double inverse_choose(double trials, double count) {
  const double smaller = std::min(count, trials - count);
  double inverse = 1;
  for (int i = 1; i <= smaller && inverse > 1e-290; ++i) inverse *= i / (trials - i + 1);
  return inverse;
}

// The denominator of (2.5), as a sum of positive terms.
double trials_that_count(const Record& record) {
  Sum trials;
  trials += record.successes;
  for (std::size_t i = 0; i < record.failures.size(); ++i) {
    trials += (1 - record.effectiveness[i]) * record.failures[i];
  }
  return trials.value();
}

}  // namespace

double withheld(Estimator estimator, double count, double trials) {
  if (count == 0) return 0;
  const double share = count / trials;
  switch (estimator) {
    case kNominal:
      return share;
    case kP3:  // (3.1)
      return share * std::exp(trials * std::log1p(-share));
    case kP4:  // (3.3)
      if (trials == 1) return kNoValue;
      return share * std::exp(trials * std::log1p(-(count - 1) / (trials - 1)));
    case kP5:  // (3.9), since (3.6) cancels ruinously
      return (std::fmod(count, 2) == 0 ? -1 : 1) * inverse_choose(trials, count);
    case kP6:  // (3.10)
      return count == 1 ? share : 0;
    case kP7:  // (3.15)
      return 1 / trials;
    default:
      return 0;
  }
}

Vector credits(const Record& record, Estimator estimator) {
  const double trials = trials_of(record);
  const double factor = estimator == kP2 ? record.successes / trials_that_count(record) : 1;
  Vector credits(record.failures.size());
  for (std::size_t i = 0; i < credits.size(); ++i) {
    const double count = record.failures[i];
    credits[i] =
        factor * record.effectiveness[i] * (count / trials - withheld(estimator, count, trials));
  }
  return credits;
}

Estimator estimator_named(const std::string& name) {
  for (int estimator = kP1; estimator < kEstimators; ++estimator) {
    if (name == "p" + std::to_string(estimator)) return static_cast<Estimator>(estimator);
  }
  return kNominal;
}

std::array<double, kEstimators> estimate(const Record& record) {
  const double trials = trials_of(record);
  std::array<double, kEstimators> estimates{};
  for (int estimator = 0; estimator < kEstimators; ++estimator) {
    estimates[estimator] =
        record.successes / trials + sum(credits(record, static_cast<Estimator>(estimator)));
  }
  estimates[kP2] = record.successes / trials_that_count(record);
  if (trials == 1) estimates[kP4] = kNoValue;
  return estimates;
}

double charged_failures(const Record& record) {
  Sum charged;
  for (std::size_t i = 0; i < record.failures.size(); ++i) {
    if (record.failures[i] > 0) {
      charged += 1 + (1 - record.effectiveness[i]) * (record.failures[i] - 1);
    }
  }
  return charged.value();
}

double credited_bound(const Record& record, double level) {
  const double charged = charged_failures(record);
  return binomial_lower_bound(trials_of(record) - charged, charged, level);
}

double nominal_bound(const Record& record, double level) {
  return binomial_lower_bound(record.successes, sum(record.failures), level);
}

double bias_bound(double trials, double initial_reliability) {
  const double unseen = trials == 1 ? 1 : std::exp((trials - 1) * std::log1p(-1 / trials));
  return (1 - initial_reliability) * unseen / trials;
}

double realised_reliability(const Vector& mode_probs, const Vector& effectiveness,
                            const Vector& failures) {
  Sum left;
  for (std::size_t i = 0; i < mode_probs.size(); ++i) {
    left += mode_probs[i] * (failures[i] > 0 ? 1 - effectiveness[i] : 1);
  }
  return std::max(0.0, 1 - left.value());
}

}  // namespace relitest::corrective
