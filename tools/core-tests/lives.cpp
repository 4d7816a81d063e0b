// The families whose data are times.
#include "check.h"
#include "core/common/product_limit.h"
#include "core/life/information.h"
#include "core/life/limits.h"
#include "core/load_share/system.h"

using namespace relitest;
using namespace checks;

namespace {

void single_lives() {
  using namespace life;
  const Record hard{{2, 3, 5, 7, 8}, {1, 1, 1, 1, 0}, {1, 1, 1, 1, 400}, {}};
  const Fit normal({Family::kNormal, {kNoValue, kNoValue}}, hard.sample(), {}, kSilent);
  near("normal mean", normal.parameters().location, 32.27025613, 1e-8);

  for (const Family family : {Family::kNormal, Family::kLognormal, Family::kWeibull}) {
    for (const Parameters fixed :
         {Parameters{kNoValue, kNoValue}, Parameters{kNoValue, 2}, Parameters{9, kNoValue}}) {
      for (const char* method : {"profile", "wald", "calibrated", "bootstrap"}) {
        const Fit fit({family, fixed}, hard.sample(), {method, {{8}, {404}}, seeds(50)}, kSilent);
        for (const auto& [quantity, at] : {std::pair{Quantity::kQuantile, 0.1},
                                           {Quantity::kMeanLife, 0},
                                           {Quantity::kReliability, 5}}) {
          check("limits are in order",
                fit.limit(quantity, at, -1, 0.9).value <= fit.limit(quantity, at, 1, 0.9).value);
        }
      }
    }
    const Model model{family, {kNoValue, kNoValue}};
    const Record many = simulate(model, {5, 1}, {{kInfinity}, {20000}}, checks::random().uniform);
    const auto b10 = [&](const char* method) {
      const Fit fit(model, many.sample(), {method, {}, {}}, kSilent);
      return fit.limit(Quantity::kQuantile, 0.1, -1, 0.9).value;
    };
    near("r* and the exact limit agree", b10("rstar") / b10("exact"), 1, 1e-4);
    check("information", expected_covariance(model, {5, 1}, {0, 200, kInfinity}, {})(0, 0) > 0);
  }
  near("Kaplan-Meier", product_limit({1, 1, 2}, {1, 0, 1}, {0, 2, 0}, false).survival[0], 0.75, 0);
}

void pairs() {
  using namespace load_share;
  Tally tally;
  for (const Unit& unit :
       {Unit{{1, 3}, {true, true}}, Unit{{4, 4}, {true, true}}, Unit{{6, 5}, {false, true}}}) {
    tally.add(unit, 2, 2);
  }
  const Grouping each{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  const Pooled pooled(tally, each);
  near("a rate", pooled.rates()[slot(0, kEarly)], 0.2, 1e-15);
  check("a variance", expected_variances(pooled, each, 2, {6}, {6})[0] > 0);
  Grouping none{};
  none.fill(kAbsent);
  check("a test", ratio_test(tally, each, {0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 5, 6}, none).df > 0);
  for (const double time : {3.0, kNoValue}) {
    const System system{each, 2, true, time};
    const double estimate = system.value(spread(pooled.rates(), each, 0));
    for (const auto method : {inference::Method::kProfile, inference::Method::kCalibrated}) {
      const Request request{0.9, method, {{6}, {6}, false}, seeds(20), kSilent};
      check("a system's bound", system_bound(system, pooled, request).value < estimate);
    }
  }
}

}  // namespace

void checks::lives() {
  single_lives();
  pairs();
}
