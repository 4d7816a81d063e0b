// Backward induction for a choice between accepting, rejecting and one more trial.
//
// The cost of either stop is a martingale. So where both results of the next trial lead to the same
// stop, it is best to stop now, and only a narrow band of failures need be worked out in each row.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/acceptance/plan.h"
#include "core/common/solve.h"

namespace relitest::acceptance {

// What is still to be paid from a state, in three parts.
struct Costs {
  double trials = 0;
  double accepting = 0;
  double rejecting = 0;

  double total() const { return trials + accepting + rejecting; }
  Costs plus(double weight, const Costs& other) const {
    return {trials + weight * other.trials, accepting + weight * other.accepting,
            rejecting + weight * other.rejecting};
  }
};

// After some trials, accept up to `accept` failures and reject from `reject`. `costs` run from
// `first` failures, and cover those two and all between them.
struct Row {
  int accept;
  int reject;
  int first;
  std::vector<Costs> costs;
};

// A Problem has trial_cost(), chance(n, failures) that the next trial fails, and stops(n, first,
// costs), which gives the cost of accepting and of rejecting for a run of failures. `visit(n, row)`
// sees each row from the horizon back to 0. Returns the costs from the start.
template <class Problem, class Visit>
Costs induct(const Problem& problem, int horizon, Visit visit) {
  Row later{0, 0, 0, std::vector<Costs>(1)};
  later.reject = static_cast<int>(first_integer(
      [&](double failures) {
        problem.stops(horizon, static_cast<int>(failures), later.costs);
        return later.costs[0].rejecting < later.costs[0].accepting;
      },
      0, horizon));
  later.accept = later.reject - 1;
  Row row = later;
  for (int n = horizon; n >= 0; --n) {
    row.first = std::max(later.accept - 1, 0);
    row.costs.resize(std::min(later.reject, n) - row.first + 1);
    problem.stops(n, row.first, row.costs);
    row.accept = row.first - 1;
    row.reject = n + 1;
    for (std::size_t i = 0; i < row.costs.size(); ++i) {
      const int failures = row.first + static_cast<int>(i);
      Costs& costs = row.costs[i];
      if (n < horizon && failures >= later.accept && failures < later.reject) {
        const double chance = problem.chance(n, failures);
        const Costs on = Costs{problem.trial_cost()}
                             .plus(1 - chance, later.costs[failures - later.first])
                             .plus(chance, later.costs[failures + 1 - later.first]);
        if (on.total() < std::min(costs.accepting, costs.rejecting)) {
          costs = on;
          continue;
        }
      }
      if (costs.accepting <= costs.rejecting) {
        costs.rejecting = 0;
        row.accept = failures;
      } else {
        costs.accepting = 0;
        row.reject = std::min(row.reject, failures);
      }
    }
    visit(n, row);
    std::swap(row, later);
  }
  return later.costs[0];
}

// The best rule itself.
template <class Problem>
Plan best_plan(const Problem& problem, int horizon, Costs& costs) {
  std::vector<int> accept(horizon + 1);
  std::vector<int> reject(horizon + 1);
  costs = induct(problem, horizon, [&](int n, const Row& row) {
    accept[n] = row.accept;
    reject[n] = row.reject;
  });
  return from_numbers(accept, reject);
}

}  // namespace relitest::acceptance
