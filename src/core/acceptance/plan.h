// A sequential acceptance plan, and all that follows from it exactly.
//
// A test's size is its trials, or its total time. With k failures the plan rejects if the size is
// at most reject_by[k], accepts once it reaches accept_at[k], and otherwise goes on.
#pragma once

#include "core/common/types.h"

namespace relitest::acceptance {

constexpr double kNever = -1;  // in reject_by; in accept_at, never is infinity

struct Plan {
  bool timed = false;
  Vector accept_at;
  Vector reject_by;

  double longest() const;
};

// The plan that after n trials accepts up to accept[n] failures, and rejects from reject[n]. It
// stops as soon as its verdict is certain.
Plan from_numbers(std::vector<int> accept, std::vector<int> reject);

struct State {
  double size = 0;
  int failures = 0;
};

struct Outcome {
  Vector accepted;  // the chance of accepting with each number of failures
  double rejected = 0;
  double mean_size = 0;  // still to come

  double acceptance() const;
};

// Follows every path from a state. `rate` is the chance that a trial fails, or the failure rate.
// Only what happens before the size `until` is counted.
Outcome walk(const Plan& plan, double rate, State from = {}, double until = kInfinity);

// The same for trials whose reliability has a beta prior with these shapes.
Outcome walk_under_prior(const Plan& plan, double successes, double failures, State from = {});

struct Worst {
  double rate;
  double mean_size;
};

Worst worst_case(const Plan& plan, State from = {});

// An exact upper limit on the rate after a stop. Outcomes rank from the earliest acceptance down to
// the earliest rejection, and the chance of one at least as good falls as the rate rises.
double rate_limit(const Plan& plan, State stop, bool accepted, double level);

// A bad item may be accepted, and a good one rejected, with at most these chances.
struct Risks {
  double bad_rate;
  double consumer;
  double good_rate;
  double producer;

  bool keeps_consumer(const Plan& plan) const;
  bool keeps_producer(const Plan& plan) const;
  bool are_kept(const Plan& plan) const { return keeps_consumer(plan) && keeps_producer(plan); }
};

}  // namespace relitest::acceptance
