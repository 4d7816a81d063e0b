// Buehler's bound: the least system reliability at which an outcome that ranks as well as the one
// observed has a chance of 1 - level.
#pragma once

#include "core/system/ranking.h"

namespace relitest::system {

// Returns the greatest such unreliability. The search has many local peaks, so it climbs from
// many starts; `effort` is 1, or less for a quicker look.
double worst_unreliability(const Structure& structure, const Ranking& ranking, const Vector& trials,
                           const Vector& failures, double level, double effort,
                           const Progress& progress);

}  // namespace relitest::system
