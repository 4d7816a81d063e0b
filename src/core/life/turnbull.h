// Turnbull's estimate of a life distribution, from inspections, with no model.
#pragma once

#include "core/common/types.h"

namespace relitest::life {

// The distribution puts `mass` somewhere in each interval (`from`, `to`].
struct Turnbull {
  Vector from;
  Vector to;
  Vector mass;
  double log_likelihood = 0;
};

// Each life lies in (lower, upper], which may be infinite, or at the one time if they are equal. It
// was known to exceed its entry, and the estimate is for units that reach the earliest entry.
Turnbull turnbull(const Vector& lower, const Vector& upper, const Vector& entry,
                  const Vector& count, const Progress& progress);

}  // namespace relitest::life
