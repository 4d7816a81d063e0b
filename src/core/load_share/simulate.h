// Two-component units drawn from a model.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/load_share/fit.h"

namespace relitest::load_share {

// One unit, watched until `limit`. It always takes three uniform numbers.
template <class Uniform>
Unit simulate_unit(const Model& model, double limit, Uniform& uniform) {
  const Slots& rates = model.rates;
  const double change = model.change_time;
  // The time of an event whose rate changes at the change time.
  const auto draw = [&](double start, double before, double after) {
    const double hazard = -std::log(uniform());
    if (start > change) return start + hazard / after;
    const double time = start + hazard / before;
    return time <= change ? time : change + (hazard - before * (change - start)) / after;
  };
  const auto total = [&](Phase phase, int both) {
    return rates[slot(0, phase)] + rates[slot(1, phase)] + rates[both];
  };

  const double first = draw(0, total(kEarly, kBothEarly), total(kLate, kBothLate));
  const bool early = first <= change;
  const Phase phase = early ? kEarly : kLate;
  const double cause = uniform() * total(phase, early ? kBothEarly : kBothLate);
  const int survivor = cause < rates[slot(0, phase)] ? 1 : 0;
  const double second = draw(first, rates[slot(survivor, kAfterEarly)],
                             rates[slot(survivor, early ? kAfterCarried : kAfterLate)]);

  Unit unit{{first, first}, {}};
  if (cause < rates[slot(0, phase)] + rates[slot(1, phase)]) {
    unit.time[survivor] = std::max(second, std::nextafter(first, kInfinity));
  }
  for (const int part : {0, 1}) {
    unit.failed[part] = unit.time[part] <= limit && std::isfinite(unit.time[part]);
    unit.time[part] = std::min(unit.time[part], limit);
  }
  return unit;
}

// Cohorts of `counts` units watched for `limits`, or only until a part fails.
struct Design {
  Vector limits;
  Vector counts;
  bool ends_at_first_failure;
};

template <class Uniform, class Visit>
void simulate(const Model& model, const Design& design, Uniform& uniform, Visit visit) {
  for (std::size_t cohort = 0; cohort < design.limits.size(); ++cohort) {
    for (std::size_t made = 0; made < design.counts[cohort]; ++made) {
      Unit unit = simulate_unit(model, design.limits[cohort], uniform);
      const double first = std::min(unit.time[0], unit.time[1]);
      for (const int part : {0, 1}) {
        if (design.ends_at_first_failure && unit.time[part] > first) {
          unit.time[part] = first;
          unit.failed[part] = false;
        }
      }
      visit(unit);
    }
  }
}

}  // namespace relitest::load_share
