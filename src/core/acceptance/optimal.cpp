#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "core/acceptance/design.h"
#include "core/acceptance/priced_risks.h"

namespace relitest::acceptance {
namespace {

using Prices = std::array<double, 2>;
using Polygon = std::vector<Prices>;

Prices centre_of(const Polygon& corners) {
  const Prices origin = corners[0];
  Prices sum{};
  double area = 0;
  for (std::size_t i = 2; i < corners.size(); ++i) {
    const Prices a{corners[i - 1][0] - origin[0], corners[i - 1][1] - origin[1]};
    const Prices b{corners[i][0] - origin[0], corners[i][1] - origin[1]};
    const double part = a[0] * b[1] - a[1] * b[0];
    area += part;
    for (const int j : {0, 1}) sum[j] += part * (a[j] + b[j]) / 3;
  }
  return area > 0 ? Prices{origin[0] + sum[0] / area, origin[1] + sum[1] / area} : origin;
}

// A rule's cost is a plane over the prices, and the dual is the lowest of all such planes.
struct Plane {
  double height;
  Prices slope;

  double at(const Prices& prices) const {
    return height + slope[0] * prices[0] + slope[1] * prices[1];
  }
};

Polygon part_above(const Polygon& corners, const Plane& plane, double level) {
  Polygon kept;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Prices& a = corners[i];
    const Prices& b = corners[(i + 1) % corners.size()];
    const double from = plane.at(a) - level;
    const double to = plane.at(b) - level;
    if (from >= 0) kept.push_back(a);
    if ((from >= 0) == (to >= 0)) continue;
    const double share = from / (from - to);
    kept.push_back({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
  }
  return kept;
}

class Designer {
 public:
  Designer(const Risks& risks, const planning::Demonstration& fixed, double most,
           const Progress& progress)
      : risks_(risks), fixed_(fixed), most_(most), progress_(progress) {}

  // The middle is sought from `least_share` of the way from the good rate to the bad one.
  Optimal run(double least_share) {
    if (fixed_.size <= most_) {
      const auto size = static_cast<std::size_t>(fixed_.size);
      const int allowed = static_cast<int>(fixed_.failures);
      std::vector<int> accept(size + 1, -1);
      accept[size] = allowed;
      consider(from_numbers(accept, std::vector<int>(size + 1, allowed + 1)));
    }
    find_highest([&](double share) { return dual_at(share); }, least_share, 0.95,
                 is_large() ? 4 : 7);
    if (dual_ > most_) return {};
    // Dearer risks give rules that start within them, if the best prices lead to none.
    for (const double markup : {1.0, 1.02, 1.1, 1.5, 4.0}) {
      if (markup > 1 && worst_ < dual_ * (is_large() ? 1.005 : 1.02)) break;
      const PricedRisks problem = priced(share_, {prices_[0] * markup, prices_[1] * markup});
      const double horizon = std::min(std::max(problem.horizon(), fixed_.size + 2), most_);
      for (const auto& [trials, plan] :
           plans_near(problem, static_cast<int>(horizon), worst_, progress_)) {
        if (trials < worst_ * (1 - 1e-6)) consider(plan);
      }
    }
    return {best_, dual_};
  }

 private:
  bool is_large() const { return fixed_.size > 300; }

  PricedRisks priced(double share, const Prices& prices) const {
    const double middle = risks_.good_rate + share * (risks_.bad_rate - risks_.good_rate);
    return {risks_, middle, prices[0], prices[1]};
  }

  void consider(const Plan& plan) {
    if (!risks_.are_kept(plan)) return;
    const double worst = worst_case(plan).mean_size;
    if (worst >= worst_) return;
    worst_ = worst;
    best_ = plan;
  }

  // The dual is concave in the prices. Each rule found cuts away those that cannot beat the best.
  double dual_at(double share) {
    const Prices top{20 * fixed_.size / risks_.consumer, 20 * fixed_.size / risks_.producer};
    Polygon open{{0, 0}, {top[0], 0}, top, {0, top[1]}};
    std::vector<Plane> planes;
    double best = 0;
    Prices prices = dual_ > 0 ? prices_ : Prices{top[0] / 60, top[1] / 60};
    for (int round = 0; round < 60 && open.size() > 2; ++round) {
      progress_(0);
      if (round > 0) prices = centre_of(open);
      if (prices[0] <= 0 || prices[1] <= 0) break;
      const PricedRisks problem = priced(share, prices);
      const Costs over = induct(problem, static_cast<int>(std::min(problem.horizon(), most_)),
                                [](int /*n*/, const Row& /*row*/) {})
                             .plus(-1, problem.allowed());
      planes.push_back({over.trials, {over.accepting / prices[0], over.rejecting / prices[1]}});
      best = std::max(best, over.total());
      if (over.total() > dual_) std::tie(dual_, share_, prices_) = std::tuple{best, share, prices};
      const double level = best * (1 + (is_large() ? 1e-4 : 1e-6));
      for (const Plane& plane : planes) open = part_above(open, plane, level);
    }
    return best;
  }

  const Risks& risks_;
  const planning::Demonstration& fixed_;
  double most_;
  const Progress& progress_;
  double dual_ = 0;
  double share_ = 0.5;
  Prices prices_{1, 1};
  Plan best_;
  double worst_ = kInfinity;
};

}  // namespace

Optimal optimal_plan(const Risks& risks, const planning::Demonstration& fixed, double most,
                     const Progress& progress) {
  // The horizon grows without end as the middle nears either rate.
  Optimal found = Designer(risks, fixed, most, progress).run(0.05);
  if (found.plan.accept_at.empty()) return found;
  // An item that never fails must pass the whole of the test that allows no failure.
  const double bound = std::max(found.dual_bound,
                                planning::least_size(false, 0, risks.bad_rate, 1 - risks.consumer));
  double worst = worst_case(found.plan).mean_size;
  // With a large producer's risk the worst rate may lie beyond the good one, and the plan grows a
  // long thin tail. A cap lets the middle go there, and a shorter plan is worth 0.1% more trials.
  const double cap = std::min(most, 4 * fixed.size);
  if (worst > 1.01 * bound || found.plan.longest() > cap) {
    const double beyond = -0.95 * risks.good_rate / (risks.bad_rate - risks.good_rate);
    const Plan other = Designer(risks, fixed, cap, progress).run(std::max(beyond, -0.5)).plan;
    const double mean = other.accept_at.empty() ? kInfinity : worst_case(other).mean_size;
    if (mean < worst * (found.plan.longest() > cap ? 1.001 : 1)) {
      found.plan = other;
      worst = mean;
    }
  }
  return {found.plan, std::min(bound, worst)};
}

}  // namespace relitest::acceptance
