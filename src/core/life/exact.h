// Exact limits, for a test that ran until every unit had failed or, for the Weibull, until a set
// number had.
//
// Given the standardised spacings of such a sample, (estimate - truth) / estimated scale has a
// known distribution (Fisher; Lawless). It is the likelihood, normalised with the weight 1 / scale.
// For the normal that gives Student's t and the noncentral t. In each family beta integrates out,
// which leaves one integral over log(theta).
#pragma once

#include "core/inference/limits.h"
#include "core/life/target.h"

namespace relitest::life {

// The place of the limit. Location and scale must be free, and the target linear in beta and theta,
// as all are but the mean of a lognormal or Weibull.
double exact_limit(const FramedLikelihood& likelihood, const inference::Limits& limits,
                   const Target& target, int side, double level);

}  // namespace relitest::life
