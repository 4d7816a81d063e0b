// An additive estimator is 1 - sum of (1 - a_i) N_i / N - sum of a_i withheld(N_i). The first sum
// is linear in the counts and has multinomial moments. The second varies only where a count is
// near 0 or N, so its binomial and trinomial sums are short at any N.
#include "core/corrective/moments.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/common/errors.h"
#include "core/common/sum.h"
#include "core/common/window.h"

namespace relitest::corrective {
namespace {

constexpr std::array<Estimator, 5> kWithholding{kP3, kP4, kP5, kP6, kP7};
using Each = std::array<double, kWithholding.size()>;

// Modes of equal probability share every expectation.
struct Group {
  double probability;
  double effectiveness = 0;  // the sums of a_i, of a_i^2 and of a_i (1 - a_i)
  double squares = 0;
  double products = 0;
};

std::vector<Group> group_modes(const Design& design) {
  std::map<double, Group> groups;
  for (std::size_t i = 0; i < design.mode_probs.size(); ++i) {
    const double q = design.mode_probs[i];
    const double a = design.effectiveness[i];
    if (q == 0 || a == 0) continue;
    Group& group = groups.try_emplace(q, Group{q}).first->second;
    group.effectiveness += a;
    group.squares += a * a;
    group.products += a * (1 - a);
  }
  if (groups.size() > 2000) {
    throw LimitError(
        "`mode_probs` has more than 2,000 distinct values, and every pair must be visited.\n"
        "i Round them: modes of equal probability cost nothing extra.");
  }
  std::vector<Group> listed;
  listed.reserve(groups.size());
  for (const auto& entry : groups) listed.push_back(entry.second);
  return listed;
}

// Calls visit(i, j, weight), with the sum of a a' over ordered pairs of different modes.
template <class Visit>
void for_each_pair(const std::vector<Group>& groups, const Progress& progress, Visit visit) {
  for (std::size_t i = 0; i < groups.size(); ++i) {
    progress(static_cast<double>(i) / static_cast<double>(groups.size()));
    const double within = square(groups[i].effectiveness) - groups[i].squares;
    if (within > 1e-14 * groups[i].squares) visit(i, i, within);
    for (std::size_t j = 0; j < i; ++j) {
      visit(i, j, 2 * groups[i].effectiveness * groups[j].effectiveness);
    }
  }
}

double unseen(double probability, double trials) {
  return probability >= 1 ? 0 : std::exp(trials * std::log1p(-probability));
}

// withheld() less its value for a count far from both 0 and N, which only p7 has.
class Local {
 public:
  explicit Local(double trials) : trials_(trials) {
    for (int near = 0; near < kReach && near <= trials; ++near) {
      low_.push_back(compute(near));
      high_.push_back(compute(trials - near));
    }
  }

  static double base(Estimator estimator, double trials) {
    return estimator == kP7 ? 1 / trials : 0;
  }

  const Each& at(double count) const {
    if (count < kReach) return low_[static_cast<std::size_t>(count)];
    return trials_ - count < kReach ? high_[static_cast<std::size_t>(trials_ - count)] : none_;
  }

  // A count that this mode is likely to reach, with its chance. None if all its terms are < 1e-27.
  template <class Visit>
  void for_each_count(double trials, double probability, Visit visit) const {
    if (trials * probability > 100 && trials * (1 - probability) > 100) return;
    const Window window = binomial_window(trials, probability);
    for (std::size_t i = 0; i < window.mass.size(); ++i) visit(window.first + i, window.mass[i]);
  }

  Each mean(double trials, double probability) const {
    Each mean{};
    for_each_count(trials, probability, [&](double count, double mass) {
      const Each& value = at(count);
      for (std::size_t e = 0; e < mean.size(); ++e) mean[e] += mass * value[e];
    });
    return mean;
  }

 private:
  static constexpr int kReach = 256;

  Each compute(double count) const {
    Each values{};
    for (std::size_t e = 0; e < values.size(); ++e) {
      values[e] = withheld(kWithholding[e], count, trials_) - base(kWithholding[e], trials_);
    }
    return values;
  }

  double trials_;
  std::vector<Each> low_;
  std::vector<Each> high_;
  Each none_{};
};

// Of 1 - sum of charge_i N_i / N, where a failure is charged 1 - a_i, or 1 without credit.
Moments linear_moments(const Design& design, bool credit) {
  Vector values{1};
  Vector probs{std::max(0.0, 1 - sum(design.mode_probs))};
  for (std::size_t i = 0; i < design.mode_probs.size(); ++i) {
    values.push_back(credit ? design.effectiveness[i] : 0);
    probs.push_back(design.mode_probs[i]);
  }
  const Moments one_trial = weighted_moments(values, probs);
  return {one_trial.mean, one_trial.variance / design.trials};
}

}  // namespace

Moments realised_moments(const Design& design, const Progress& progress) {
  const std::vector<Group> groups = group_modes(design);
  Moments moments{linear_moments(design, true).mean, 0};
  for (const Group& group : groups) {
    const double missed = unseen(group.probability, design.trials);
    moments.mean -= group.effectiveness * group.probability * missed;
    moments.variance += group.squares * square(group.probability) * missed * (1 - missed);
  }
  for_each_pair(groups, progress, [&](std::size_t i, std::size_t j, double weight) {
    const double q = groups[i].probability;
    const double r = groups[j].probability;
    const double apart = unseen(q, design.trials) * unseen(r, design.trials);
    moments.variance += weight * q * r * (unseen(q + r, design.trials) - apart);
  });
  moments.variance = std::max(moments.variance, 0.0);
  return moments;
}

// The realised reliability loses a_i q_i where mode i is unseen. So a covariance is the sum of
// those losses, times their chances, times how far the estimator's mean moves when that mode is
// unseen.
std::array<double, kEstimators> realised_covariances(const Design& design,
                                                     const Progress& progress) {
  const double trials = design.trials;
  const double charged = 1 - linear_moments(design, true).mean;
  const double failing = sum(design.mode_probs);
  const std::vector<Group> groups = group_modes(design);
  const Local local(trials);
  std::vector<Each> means;
  std::array<double, kEstimators> covariances{};
  Each withholding{};
  for (const Group& group : groups) {
    const double q = group.probability;
    const Each& mean = means.emplace_back(local.mean(trials, q));
    if (q >= 1) continue;
    const double loss = q * unseen(q, trials);
    covariances[kNominal] -= loss * q / (1 - q) * group.effectiveness * (1 - failing);
    covariances[kP1] -= loss * q / (1 - q) * (group.products - group.effectiveness * charged);
    for (std::size_t e = 0; e < mean.size(); ++e) {
      withholding[e] += loss * group.squares * (local.at(0)[e] - mean[e]);
    }
  }
  for_each_pair(groups, progress, [&](std::size_t i, std::size_t j, double weight) {
    for (const auto& [hidden, other] : {std::pair{i, j}, {j, i}}) {
      const double q = groups[hidden].probability;
      const double loss = q * unseen(q, trials);
      if (loss < 1e-30) continue;
      const Each moved = local.mean(trials, std::min(1.0, groups[other].probability / (1 - q)));
      for (std::size_t e = 0; e < moved.size(); ++e) {
        withholding[e] += weight / 2 * loss * (moved[e] - means[other][e]);
      }
    }
  });
  for (std::size_t e = 0; e < withholding.size(); ++e) {
    covariances[kWithholding[e]] = covariances[kP1] + withholding[e];
  }
  covariances[kP2] = kNoValue;
  return covariances;
}

std::array<Moments, kEstimators> additive_moments(const Design& design, const Progress& progress) {
  const double trials = design.trials;
  const Moments full = linear_moments(design, true);
  std::array<Moments, kEstimators> moments{};
  moments.fill(full);
  moments[kNominal] = linear_moments(design, false);
  moments[kP2] = {kNoValue, kNoValue};

  const std::vector<Group> groups = group_modes(design);
  const Local local(trials);
  std::vector<Each> means;
  for (const Group& group : groups) {
    const double q = group.probability;
    const Each& mean = means.emplace_back(local.mean(trials, q));
    // The slope of the linear sum on this mode's count, weighted by a_i and summed over the group.
    const double slope =
        q < 1 ? (group.products - group.effectiveness * (1 - full.mean)) / (1 - q) / trials : 0;
    for (std::size_t e = 0; e < mean.size(); ++e) {
      Moments& result = moments[kWithholding[e]];
      result.mean -= group.effectiveness * (mean[e] + Local::base(kWithholding[e], trials));
      local.for_each_count(trials, q, [&](double count, double mass) {
        const double miss = local.at(count)[e] - mean[e];
        result.variance += mass * miss * (group.squares * miss + 2 * slope * (count - trials * q));
      });
    }
  }

  for_each_pair(groups, progress, [&](std::size_t i, std::size_t j, double weight) {
    const double q = groups[i].probability;
    const double among_rest = q < 1 ? groups[j].probability / (1 - q) : 0;
    local.for_each_count(trials, q, [&](double count, double mass) {
      const Each other = local.mean(trials - count, among_rest);
      for (std::size_t e = 0; e < other.size(); ++e) {
        moments[kWithholding[e]].variance +=
            weight * mass * (local.at(count)[e] - means[i][e]) * (other[e] - means[j][e]);
      }
    });
  });
  for (const Estimator estimator : kWithholding) {
    moments[estimator].variance = std::max(moments[estimator].variance, 0.0);
  }
  if (trials == 1) moments[kP4] = {kNoValue, kNoValue};
  return moments;
}

}  // namespace relitest::corrective
