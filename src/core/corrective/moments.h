// The sampling distribution of the estimators, which the paper leaves open.
#pragma once

#include "core/corrective/estimators.h"

namespace relitest::corrective {

// q_i, a_i and N.
struct Design {
  Vector mode_probs;
  Vector effectiveness;
  double trials;
};

// (1.2) and (2.1): mean reliability, and the variance of the realised reliability p0*.
Moments realised_moments(const Design& design, const Progress& progress);

// Exact, for every estimator but p2, whose place holds kNoValue.
std::array<Moments, kEstimators> additive_moments(const Design& design, const Progress& progress);

// The covariance of each of those with the realised reliability.
std::array<double, kEstimators> realised_covariances(const Design& design,
                                                     const Progress& progress);

// p2's moments, among the outcomes in which it has a value.
struct RatioMoments {
  Moments moments;
  double undefined;  // the chance of 0 / 0
  double mean_se;    // 0 when exact
  bool exact;
};

// Enumerates the outcomes if they are few enough, and otherwise simulates `replicates` of them.
RatioMoments ratio_moments(const Design& design, int replicates, const Random& random,
                           const Progress& progress);

}  // namespace relitest::corrective
