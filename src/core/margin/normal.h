// The margin of a normal strength over a normal stress, in standard deviations of their difference.
#pragma once

#include "core/inference/limits.h"

namespace relitest::margin {

struct Sample {
  double size;
  double mean;
  double sd;
};

// An exact lower limit on the margin, if sqrt(size) times its estimate has a noncentral t
// distribution with `df` degrees of freedom.
double noncentral_limit(double margin, double size, double df, double level);

// With confidence `level`, all but `share` of a population lie above its mean less this many s.d.
double tolerance_factor(double size, double share, double level);

// The engine's lower limit, for two samples with unknown and unequal spreads.
double likelihood_limit(const Sample& strength, const Sample& stress, double level,
                        inference::Method method, const Progress& progress);

}  // namespace relitest::margin
