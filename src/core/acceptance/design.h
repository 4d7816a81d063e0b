// The three ways to choose a plan. A plan with no entries means that none was found.
#pragma once

#include "core/acceptance/plan.h"
#include "core/planning/demonstration.h"

namespace relitest::acceptance {

struct Optimal {
  Plan plan;
  double dual_bound;
};

// The fewest mean trials at the worst rate, within both risks and `most` trials, which may be
// infinite. `fixed` is the smallest fixed test within the risks.
Optimal optimal_plan(const Risks& risks, const planning::Demonstration& fixed, double most,
                     const Progress& progress);

// Wald's two lines, cut off at the size `most`, and moved apart as far as the risks need.
Plan wald_plan(const Risks& risks, const planning::Demonstration& fixed, double most,
               const Progress& progress);

// A design is bad if its reliability, which has a beta prior, is below the requirement.
struct Stakes {
  double requirement;
  double successes;
  double failures;
  double trial;
  double accept_bad;
  double reject_good;

  // Past this many trials, none can repay its cost.
  double horizon() const;
};

struct Cheapest {
  Plan plan;
  double trials;
  double bad_accepted;  // the chances of these two mistakes, over the prior
  double good_rejected;
  double fixed_size;  // the best fixed test, and its cost
  double fixed_cost;
};

Cheapest cheapest_plan(const Stakes& stakes, int horizon);

}  // namespace relitest::acceptance
