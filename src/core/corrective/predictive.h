// The bound when a fix either removes its mode, with chance a_i, or does nothing.
#pragma once

#include "core/corrective/estimators.h"

namespace relitest::corrective {

// Each way that the fixes may turn out has its charge L, and so its Beta(N - L, L + 1). The bound
// is the quantile of their mixture.
double predictive_bound(const Record& record, double level);

}  // namespace relitest::corrective
