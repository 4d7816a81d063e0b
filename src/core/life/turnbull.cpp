#include "core/life/turnbull.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace relitest::life {
namespace {

// Mass can lie only between a lower end and the very next end, if that is an upper one. An entry
// closes an interval too, since mass before it counts against no later unit.
void find_intervals(const Vector& lower, const Vector& upper, const Vector& entry,
                    Turnbull& found) {
  enum Kind { kExact, kUpper, kLower };
  std::vector<std::pair<double, Kind>> ends;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    ends.emplace_back(lower[i], lower[i] == upper[i] ? kExact : kLower);
    ends.emplace_back(upper[i], kUpper);
    if (entry[i] > 0) ends.emplace_back(entry[i], kUpper);
  }
  std::sort(ends.begin(), ends.end());
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (ends[i].second == kUpper && ends[i - 1].second != kUpper) {
      found.from.push_back(ends[i - 1].first);
      found.to.push_back(ends[i].first);
    }
  }
}

}  // namespace

// The EM algorithm on the hazards, which takes late entry as the product-limit estimate does.
Turnbull turnbull(const Vector& lower, const Vector& upper, const Vector& entry,
                  const Vector& count, const Progress& progress) {
  Turnbull found;
  find_intervals(lower, upper, entry, found);
  const std::size_t size = found.to.size();
  const auto up_to = [&](double time) -> std::size_t {
    return std::upper_bound(found.to.begin(), found.to.end(), time) - found.to.begin();
  };
  std::map<std::array<std::size_t, 2>, double> merged;  // the first interval, and one past the last
  Vector entering(size + 1, 0);
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const std::size_t first = up_to(lower[i]) - (lower[i] == upper[i] ? 1 : 0);
    merged[{first, up_to(upper[i])}] += count[i];
    entering[entry[i] > 0 ? std::min(up_to(entry[i]), first) : 0] += count[i];
  }
  const std::vector<std::pair<std::array<std::size_t, 2>, double>> spans(merged.begin(),
                                                                         merged.end());

  Vector alive(size + 1);
  for (std::size_t j = 0; j <= size; ++j)
    alive[j] = 1 - static_cast<double>(j) / static_cast<double>(size);
  found.mass.assign(size, 1 / static_cast<double>(size));
  const double rounds = std::clamp(2e8 / static_cast<double>(spans.size()), 200.0, 20000.0);
  for (int round = 0; round < rounds; ++round) {
    progress(0);
    Vector pull(size + 1, 0);
    double height = 0;
    for (const auto& [span, units] : spans) {
      const double chance = std::max(alive[span[0]] - alive[span[1]], 1e-300);
      pull[span[0]] += units / chance;
      pull[span[1]] -= units / chance;
      height += units * std::log(chance);
    }
    for (std::size_t j = 0; j < size; ++j) height -= entering[j] * std::log(alive[j]);
    const bool settled = round > 0 && height - found.log_likelihood < 1e-13 * (1 - height);
    found.log_likelihood = height;
    if (settled) break;
    std::partial_sum(pull.begin(), pull.end(), pull.begin());
    double at_risk = 0;
    for (std::size_t j = 0; j < size; ++j) {
      const double events = found.mass[j] * pull[j];
      at_risk += entering[j];
      const double hazard =
          j + 1 == size ? 1 : std::clamp(events / std::max(at_risk, 1e-300), 0.0, 1 - 1e-6);
      at_risk -= events;
      found.mass[j] = alive[j] * hazard;
      alive[j + 1] = alive[j] - found.mass[j];
    }
  }
  return found;
}

}  // namespace relitest::life
