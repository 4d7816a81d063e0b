// Barndorff-Nielsen's r*: the signed root r of the likelihood ratio, plus log(u / r) / r, is normal
// to a higher order than r itself. Skovgaard's u needs covariances of the scores, for which
// Severini puts sums over the units. That serves any censoring and costs one pass over the data.
#pragma once

#include "core/inference/search.h"

namespace relitest::inference {

// r* less r, at the edge where r is `root`. kNoValue if the maximum is not a regular one.
double root_correction(const Model& model, const Target& target, const Peak& peak, const Edge& edge,
                       double root);

}  // namespace relitest::inference
