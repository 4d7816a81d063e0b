// The Bayes rule. Accepting costs its stake times the posterior chance that the design is bad, and
// rejecting costs its own times the chance that it is good.
#include <cmath>

#include "core/acceptance/design.h"
#include "core/acceptance/induction.h"
#include "core/common/distributions.h"

namespace relitest::acceptance {
namespace {

double log_beta(double a, double b) { return std::lgamma(a) + std::lgamma(b) - std::lgamma(a + b); }

class Money {
 public:
  explicit Money(const Stakes& stakes) : stakes_(stakes) {}

  double trial_cost() const { return stakes_.trial; }
  double chance(int n, int failures) const {
    return (stakes_.failures + failures) / (stakes_.successes + stakes_.failures + n);
  }

  // Turning a pass into a failure moves one binomial term from good to bad. Each tail is summed
  // from its small end.
  void stops(int n, int first, std::vector<Costs>& costs) const {
    const double r = stakes_.requirement;
    const double a = stakes_.successes + n - first;
    const double b = stakes_.failures + first;
    const int last = static_cast<int>(costs.size()) - 1;
    double term = std::exp((a - 1) * std::log(r) + b * std::log1p(-r) - log_beta(a, b)) / b;
    double bad = beta_cdf(r, a, b);
    for (int i = 0; i <= last; ++i) {
      costs[i] = {0, stakes_.accept_bad * bad, term};
      bad += term;
      term *= (a - i - 1) / (b + i + 1) * (1 - r) / r;
    }
    double good = beta_tail(r, a - last, b + last);
    for (int i = last; i >= 0; --i) {
      if (i < last) good += costs[i].rejecting;
      costs[i].rejecting = stakes_.reject_good * good;
    }
  }

  Costs stop(int n, int failures) const {
    std::vector<Costs> costs(1);
    stops(n, failures, costs);
    return costs[0];
  }

  double cheaper_stop(int n, int failures) const {
    const Costs costs = stop(n, failures);
    return std::min(costs.accepting, costs.rejecting);
  }

  // The chance of a state, over the prior.
  double reach(int n, int failures) const {
    return std::exp(log_beta(stakes_.successes + n - failures, stakes_.failures + failures) -
                    log_beta(stakes_.successes, stakes_.failures) -
                    log_beta(n - failures + 1, failures + 1)) /
           (n + 1);
  }

 private:
  Stakes stakes_;
};

// One more trial changes the verdict from one state only: the last at which a pass would accept.
void find_best_fixed(const Money& money, int horizon, Cheapest& found) {
  double risk = found.fixed_cost = money.cheaper_stop(0, 0);
  for (int n = 0, k = 0; n < horizon && n * money.trial_cost() < found.fixed_cost; ++n) {
    const auto accepts = [&](int failures) {
      const Costs costs = money.stop(n + 1, failures);
      return costs.accepting <= costs.rejecting;
    };
    while (k < n && accepts(k + 1)) ++k;
    const double chance = money.chance(n, k);
    risk -= money.reach(n, k) *
            (money.cheaper_stop(n, k) - (1 - chance) * money.cheaper_stop(n + 1, k) -
             chance * money.cheaper_stop(n + 1, k + 1));
    if (const double cost = risk + (n + 1) * money.trial_cost(); cost < found.fixed_cost) {
      found.fixed_cost = cost;
      found.fixed_size = n + 1;
    }
  }
}

}  // namespace

// With posterior shapes a and b that add to m, a trial saves at most the sum of the two stakes
// times r^a (1 - r)^b / (m B(a, b)). By Stirling's formula, and since a / m cannot stray far from r
// without making it small, that factor is below sqrt((r (1 - r) + 1 / m) / (2 pi m)).
double Stakes::horizon() const {
  const double scale = square((accept_bad + reject_good) / trial) / (2 * kPi);
  const double half = scale * requirement * (1 - requirement) / 2;
  const double size = half + std::sqrt(square(half) + scale);
  return std::max(1.0, std::ceil(size - successes - failures) + 1);
}

Cheapest cheapest_plan(const Stakes& stakes, int horizon) {
  const Money money(stakes);
  Costs costs;
  Cheapest found{best_plan(money, horizon, costs),
                 costs.trials / stakes.trial,
                 costs.accepting / stakes.accept_bad,
                 costs.rejecting / stakes.reject_good,
                 0,
                 0};
  find_best_fixed(money, horizon, found);
  return found;
}

}  // namespace relitest::acceptance
