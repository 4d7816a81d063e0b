// Kiefer and Weiss's problem, with a price on each risk.
//
// The cost of a rule is its mean trials at the rate `middle`, plus each risk times its price. Less
// the prices of the risks allowed, the least such cost is the dual bound: no rule within both risks
// can average fewer trials at `middle`, nor therefore at its worst rate.
#pragma once

#include "core/acceptance/induction.h"

namespace relitest::acceptance {

class PricedRisks {
 public:
  PricedRisks(const Risks& risks, double middle, double consumer_price, double producer_price)
      : middle_(middle),
        gap_(risks.bad_rate - risks.good_rate),
        allowed_{0, consumer_price * risks.consumer, producer_price * risks.producer},
        bad_(consumer_price, risks.bad_rate, middle),
        good_(producer_price, risks.good_rate, middle) {}

  const Costs& allowed() const { return allowed_; }
  static double trial_cost() { return 1; }
  double chance(int /*n*/, int /*failures*/) const { return middle_; }

  void stops(int n, int first, std::vector<Costs>& costs) const {
    Costs next{0, bad_.at(n, first), good_.at(n, first)};
    for (Costs& one : costs) {
      one = next;
      next = {0, next.accepting * bad_.step, next.rejecting * good_.step};
    }
  }

  // One more trial saves at most the cheaper stop times the gap between the two rates, and that
  // stop is dearest where the two cost the same. Past this many trials, it saves less than it
  // costs.
  double horizon() const {
    if (good_.log_step >= 0) return kInfinity;
    const double share = good_.log_step / (good_.log_step - bad_.log_step);
    const double start = share * bad_.log_price + (1 - share) * good_.log_price;
    const double slope = share * bad_.log_pass + (1 - share) * good_.log_pass;
    return std::max(1.0, std::ceil((start + std::log(gap_)) / -slope) + 1);
  }

 private:
  // A price times the likelihood of a state, relative to that at `middle`.
  struct Weight {
    Weight(double price, double rate, double middle)
        : log_price(std::log(price)),
          log_pass(std::log1p(-rate) - std::log1p(-middle)),
          log_step(std::log(rate / middle) - log_pass),
          step(std::exp(log_step)) {}
    double at(int n, int failures) const {
      return std::exp(std::clamp(log_price + n * log_pass + failures * log_step, -400.0, 400.0));
    }

    double log_price;
    double log_pass;
    double log_step;
    double step;
  };

  double middle_;
  double gap_;
  Costs allowed_;
  Weight bad_;
  Weight good_;
};

// Risks move in jumps, so the best rule for any prices overshoots them or leaves some unused. This
// searches the rules near it for those within both risks that average under `to_beat` trials at
// `middle`. It returns each with that mean, the fewest first. For a few trials it tries them all.
std::vector<std::pair<double, Plan>> plans_near(const PricedRisks& problem, int horizon,
                                                double to_beat, const Progress& progress);

}  // namespace relitest::acceptance
