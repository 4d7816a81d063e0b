// Corcoran, Weingarten and Zehna's estimators of reliability after corrective action.
#pragma once

#include <array>
#include <string>

#include "core/common/types.h"

namespace relitest::corrective {

enum Estimator { kNominal, kP1, kP2, kP3, kP4, kP5, kP6, kP7, kEstimators };

Estimator estimator_named(const std::string& name);

// N_0, and for each mode N_i and a_i.
struct Record {
  double successes;
  Vector failures;
  Vector effectiveness;
};

// Each of p1 and p3 to p7 is N_0 / N + sum of a_i (N_i / N - withheld(N_i)): the full credit of
// (2.3), less a part that is withheld from rarely seen modes.
double withheld(Estimator estimator, double count, double trials);

// kNoValue for p2 at 0 / 0, and for p4 at N = 1.
std::array<double, kEstimators> estimate(const Record& record);

// What each mode adds to the nominal ratio. p2's gain is shared in proportion to a_i N_i.
Vector credits(const Record& record, Estimator estimator);

// L = N (1 - p7): 1 for a mode's first failure, and 1 - a_i for each repeat.
double charged_failures(const Record& record);

// The Clopper-Pearson bound with L failures, and with all of them.
double credited_bound(const Record& record, double level);
double nominal_bound(const Record& record, double level);

// (1 - p_0) B, the outer bound of (3.14) on the bias of p6.
double bias_bound(double trials, double initial_reliability);

// (1.1), for the modes seen in `failures` and the true q_i.
double realised_reliability(const Vector& mode_probs, const Vector& effectiveness,
                            const Vector& failures);

}  // namespace relitest::corrective
