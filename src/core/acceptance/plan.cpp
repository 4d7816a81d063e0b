#include "core/acceptance/plan.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/common/solve.h"

namespace relitest::acceptance {
namespace {

// A plan that meets a risk exactly, as 0.5^2 = 0.25 does, must still meet it after rounding.
constexpr double kRounding = 1 + 1e-12;

// The chances of the paths still under way, by their failures, which lie in [low, high].
class Paths {
 public:
  Paths(const Plan& plan, State from)
      : mass(plan.accept_at.size() + 1, 0), low(from.failures), high(low), plan_(plan) {
    outcome.accepted.assign(plan.accept_at.size(), 0);
    mass[low] = 1;
    settle(from.size);
  }

  void settle(double size) {
    const int last = static_cast<int>(plan_.accept_at.size()) - 1;
    while (low <= high && (high > last || size <= plan_.reject_by[high])) {
      outcome.rejected += std::exchange(mass[high--], 0);
    }
    for (; low <= high && size >= plan_.accept_at[low]; ++low) outcome.accepted[low] = mass[low];
  }

  Outcome outcome;
  Vector mass;
  int low;
  int high;

 private:
  const Plan& plan_;
};

template <class Chance>
Outcome walk_trials(const Plan& plan, Chance chance, State from, double until) {
  Paths paths(plan, from);
  double size = from.size;
  while (paths.low <= paths.high && size + 1 < until) {
    double alive = 0;
    for (int k = paths.high++; k >= paths.low; --k) {
      const double failing = paths.mass[k] * chance(size, k);
      alive += paths.mass[k];
      paths.mass[k + 1] += failing;
      paths.mass[k] -= failing;
    }
    paths.outcome.mean_size += alive;
    paths.settle(++size);
  }
  return paths.outcome;
}

// The Poisson chances of 0 to `most` failures.
Vector poisson_row(double mean, int most) {
  Vector row(most + 1, std::exp(-mean));
  for (int i = 1; i <= most; ++i) row[i] = row[i - 1] * mean / i;
  return row;
}

// Between two sizes at which the plan changes, the failures are Poisson. The mean time follows from
// the mean failures, by Wald's identity.
Outcome walk_time(const Plan& plan, double rate, State from, double until) {
  Paths paths(plan, from);
  double size = from.size;
  double failures = 0;
  int barrier = from.failures + 1;
  while (paths.low <= paths.high && size < until) {
    while (plan.reject_by[barrier] <= size) ++barrier;
    const double next = std::min({plan.accept_at[paths.low], plan.reject_by[barrier], until});
    const Vector poisson = poisson_row(rate * (next - size), barrier - paths.low);
    for (int k = paths.high; k >= paths.low; --k) {
      const double mass = std::exchange(paths.mass[k], paths.mass[k] * poisson[0]);
      double beyond = -std::expm1(-rate * (next - size));
      for (int more = 1; k + more < barrier; ++more) {
        paths.mass[k + more] += mass * poisson[more];
        failures += mass * poisson[more] * more;
        beyond -= poisson[more];
      }
      paths.outcome.rejected += mass * std::max(beyond, 0.0);
      failures += mass * std::max(beyond, 0.0) * (barrier - k);
    }
    paths.high = barrier - 1;
    paths.settle(size = next);
  }
  paths.outcome.mean_size = rate * (size - from.size) > 1e-9
                                ? failures / rate
                                : std::max(plan.accept_at[from.failures] - from.size, 0.0);
  return paths.outcome;
}

}  // namespace

Plan from_numbers(std::vector<int> accept, std::vector<int> reject) {
  for (std::size_t n = accept.size() - 1; n-- > 0;) {
    reject[n] = std::max(accept[n] + 1, std::min(reject[n], reject[n + 1]));
    accept[n] = std::min(reject[n] - 1, std::max(accept[n], accept[n + 1] - 1));
  }
  Plan plan;
  for (int n = 0, low = 0, high = 0; low <= high; ++n) {
    plan.accept_at.resize(std::max<std::size_t>(plan.accept_at.size(), high + 1), kInfinity);
    plan.reject_by.resize(plan.accept_at.size(), kNever);
    for (; low <= high && high >= reject[n]; --high) plan.reject_by[high] = n;
    for (; low <= high && low <= accept[n]; ++low) plan.accept_at[low] = n;
    if (low <= high) ++high;
  }
  return plan;
}

double Plan::longest() const {
  double size = *std::max_element(reject_by.begin(), reject_by.end());
  for (const double end : accept_at) size = std::max(size, std::isfinite(end) ? end : 0);
  return size;
}

double Outcome::acceptance() const {
  return std::accumulate(accepted.begin(), accepted.end(), 0.0);
}

Outcome walk(const Plan& plan, double rate, State from, double until) {
  if (plan.timed) return walk_time(plan, rate, from, until);
  return walk_trials(
      plan, [rate](double /*size*/, int /*failures*/) { return rate; }, from, until);
}

Outcome walk_under_prior(const Plan& plan, double successes, double failures, State from) {
  return walk_trials(
      plan, [=](double size, int k) { return (failures + k) / (successes + failures + size); },
      from, kInfinity);
}

// The mean has one peak, which lies below a few times the rate that runs into the plan's far
// corner.
Worst worst_case(const Plan& plan, State from) {
  const double corner =
      static_cast<double>(plan.accept_at.size()) / std::max(plan.longest(), 1e-300);
  const double most = plan.timed ? 4 * corner : std::min(1.0, 4 * corner);
  const auto mean = [&](double rate) { return walk(plan, rate, from).mean_size; };
  Worst worst{0, mean(0)};
  constexpr int kSteps = 8;
  for (int step = 1; step <= kSteps; ++step) {
    const double rate = most * step / kSteps;
    if (const double size = mean(rate); size > worst.mean_size) worst = {rate, size};
  }
  const Highest peak = find_highest(mean, std::max(0.0, worst.rate - most / kSteps),
                                    std::min(most, worst.rate + most / kSteps), 20);
  return peak.value > worst.mean_size ? Worst{peak.at, peak.value} : worst;
}

double rate_limit(const Plan& plan, State stop, bool accepted, double level) {
  const auto excess = [&](double rate) {
    if (!accepted) return walk(plan, rate, {}, stop.size).rejected - level;
    const Vector chances = walk(plan, rate).accepted;
    return 1 - level - std::accumulate(chances.begin(), chances.begin() + stop.failures + 1, 0.0);
  };
  if (!plan.timed) return stop.size == 0 || excess(1) <= 0 ? 1 : find_root(excess, 0, 1, 0);
  if (stop.size == 0) return kInfinity;
  const double step = (stop.failures + 1) / stop.size;
  return find_crossing(excess, 0, step, 1e6 * step, 0);
}

bool Risks::keeps_consumer(const Plan& plan) const {
  return walk(plan, bad_rate).acceptance() <= consumer * kRounding;
}

bool Risks::keeps_producer(const Plan& plan) const {
  return walk(plan, good_rate).rejected <= producer * kRounding;
}

}  // namespace relitest::acceptance
