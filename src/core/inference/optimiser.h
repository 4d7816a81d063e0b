// The one optimiser: Newton's method within a box.
#pragma once

#include "core/inference/model.h"

namespace relitest::inference {

using Objective = std::function<Local(const Point&)>;

// A rough climb is good to about 1e-6 in its value, which is all that a simulated test needs.
enum class Care { kFull, kRough };

// Climbs to a local maximum, and returns the function there. Its value is -infinity if the start
// has none.
Local climb(const Objective& objective, const Box& box, Shape shape, Care care, Point& point);

// The inverse of minus the second derivatives, with 0 for each fixed parameter. It is empty if they
// are not negative definite.
Matrix covariance_at(const Local& peak, const Box& box);

}  // namespace relitest::inference
