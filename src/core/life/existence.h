// Whether the likelihood has a maximum, decided from the data.
//
// A concave likelihood has none just when some direction never lowers it. Along one, no survivor's
// z may rise, no inspected failure's may fall, an exact failure's must stay, and theta may not
// fall. These are inequalities a . d >= 0. By Stiemke's theorem they have no solution but 0 just
// when the vectors a, with weights of at least 1, can add up to 0. Otherwise the shortest such sum
// is one.
#pragma once

#include "core/life/likelihood.h"

namespace relitest::life {

// `x` holds the rows' covariates. Some unit must have failed.
Existence existence_of(const Frame& frame, const std::vector<Row>& rows, const Vector& x);

}  // namespace relitest::life
