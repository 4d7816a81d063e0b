// With k failures in a size n, the log of the likelihood ratio of bad to good is
// k per_failure - n per_size. Wald accepts when it falls to -down, and rejects when it rises to up.
#include <algorithm>
#include <cmath>

#include "core/acceptance/design.h"

namespace relitest::acceptance {
namespace {

struct Lines {
  bool timed;
  double per_failure;
  double per_size;
  double down;
  double up;
  double most;  // at this size, up to `allowed` failures are accepted
  int allowed;

  Plan plan() const {
    if (timed) {
      Plan plan{true, Vector(allowed + 2, kInfinity), Vector(allowed + 2, most)};
      for (int k = 0; k <= allowed; ++k) {
        const double rejecting = std::min((k * per_failure - up) / per_size, most * (1 - 1e-9));
        plan.accept_at[k] = std::min((k * per_failure + down) / per_size, most);
        plan.reject_by[k] = rejecting > 0 ? rejecting : kNever;
      }
      return plan;
    }
    std::vector<int> accept;
    std::vector<int> reject;
    for (int n = 0; n < most; ++n) {
      const double low = std::floor((n * per_size - down) / per_failure);
      const double high = std::ceil((n * per_size + up) / per_failure);
      accept.push_back(static_cast<int>(std::clamp<double>(low, -1, allowed)));
      reject.push_back(static_cast<int>(std::min<double>(high, allowed + 1)));
    }
    accept.push_back(allowed);
    reject.push_back(allowed + 1);
    return from_numbers(accept, reject);
  }
};

// Moves one line out as little as will make `holds` true. Returns false if no distance will.
bool widen(double& distance, const std::function<bool()>& holds) {
  double low = distance;
  for (double step = 0.01; !holds(); step *= 2) {
    if (step > 100) return false;
    low = distance;
    distance += step;
  }
  for (double high = distance; high - low > 1e-4; distance = high) {
    distance = (low + high) / 2;
    (holds() ? high : low) = distance;
  }
  return true;
}

// Each line, moved out, lowers one risk and raises the other.
Plan within_risks(Lines lines, const Risks& risks, const Progress& progress) {
  for (int round = 0; round < 200; ++round) {
    progress(0);
    if (risks.are_kept(lines.plan())) return lines.plan();
    if (!widen(lines.down, [&] { return risks.keeps_consumer(lines.plan()); }) ||
        !widen(lines.up, [&] { return risks.keeps_producer(lines.plan()); })) {
      break;
    }
  }
  return {};
}

}  // namespace

Plan wald_plan(const Risks& risks, const planning::Demonstration& fixed, double most,
               const Progress& progress) {
  const bool timed = fixed.exponential;
  const double per_size = timed ? risks.bad_rate - risks.good_rate
                                : std::log1p(-risks.good_rate) - std::log1p(-risks.bad_rate);
  Lines lines{timed,
              std::log(risks.bad_rate / risks.good_rate) + (timed ? 0 : per_size),
              per_size,
              std::log((1 - risks.producer) / risks.consumer),
              std::log((1 - risks.consumer) / risks.producer),
              most,
              0};
  // At the cut, the verdict goes to the nearer line, or as close to that as the risks allow.
  const auto middle =
      static_cast<int>((most * per_size + (lines.up - lines.down) / 2) / lines.per_failure);
  for (const int shift : {0, -1, 1, -2, 2, -3, 3}) {
    lines.allowed = middle + shift;
    if (lines.allowed < 0) continue;
    if (Plan plan = within_risks(lines, risks, progress); !plan.accept_at.empty()) return plan;
  }
  if (fixed.size > most) return {};
  // Lines far enough apart leave the fixed test, stopped once its result is certain.
  lines.most = fixed.size * (timed ? 1 + 1e-11 : 1);
  lines.allowed = static_cast<int>(fixed.failures);
  if (Plan plan = within_risks(lines, risks, progress); !plan.accept_at.empty()) return plan;
  lines.down = lines.up = 1e6;
  return lines.plan();
}

}  // namespace relitest::acceptance
