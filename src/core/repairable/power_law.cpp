#include "core/repairable/power_law.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/common/distributions.h"
#include "core/common/solve.h"
#include "core/common/window.h"

namespace relitest::repairable {

using inference::Local;
using inference::Point;
using inference::Position;

namespace {

// The log of exp(a) (to^beta - from^beta) / beta, or of the rate where the two ages are equal.
Local log_failures(const Point& point, double from, double to) {
  const double beta = point[1];
  Local local(2);
  local.slope = {1, std::log(to)};
  local.value = point[0] + (beta - 1) * local.slope[1];
  if (from == to) return local;
  local.value += local.slope[1] - std::log(beta);
  local.slope[1] -= 1 / beta;
  local.curve(1, 1) = 1 / square(beta);
  if (from > 0) {
    const double span = std::log1p((to - from) / from);
    const double share = -std::expm1(-beta * span);
    local.value += std::log(share);
    local.slope[1] += span * (1 - share) / share;
    local.curve(1, 1) -= square(span / share) * (1 - share);
  }
  return local;
}

// The age at which `failures` more are expected than at `from`.
double age_after(const Point& point, double from, double failures) {
  return std::pow(std::pow(from, point[1]) + failures * point[1] * std::exp(-point[0]),
                  1 / point[1]);
}

}  // namespace

PowerLaw::PowerLaw(History history) : history_(std::move(history)) {}

Local PowerLaw::expected(const Point& point) const {
  Local total(2);
  for (std::size_t i = 0; i < history_.to.size(); ++i) {
    const Local log_mean = log_failures(point, history_.from[i], history_.to[i]);
    const double mean = history_.systems[i] * std::exp(std::min(log_mean.value, 300.0));
    total.add(log_mean, mean, mean, mean);
  }
  return total;
}

Local PowerLaw::log_likelihood(const Position& at) const {
  Local total(2);
  if (!grouped()) {
    total.slope = {history_.total, history_.log_ages};
    total.value = history_.total * at.point[0] + (at.point[1] - 1) * history_.log_ages;
  }
  for (std::size_t i = 0; i < history_.failures.size(); ++i) {
    const double count = history_.failures[i];
    if (count == 0) continue;
    const Local log_mean = log_failures(at.point, history_.from[i], history_.to[i]);
    total.add(log_mean, count * log_mean.value, count, 0);
  }
  const Local mean = expected(at.point);
  total.add(mean, -mean.value, -1, 0);
  return total;
}

inference::Shape PowerLaw::shape() const {
  return grouped() ? inference::Shape::kOnePeak : inference::Shape::kConcave;
}

// For systems watched from new to one age, this is the maximum itself.
std::vector<Position> PowerLaw::starts(bool /*few*/) const {
  const double beta =
      grouped() ? 1 : std::clamp(history_.total / std::max(-history_.log_ages, 1e-300), 2e-4, 5e3);
  return {{0, {std::log(history_.total / expected({0, beta}).value), beta}}};
}

double PowerLaw::events() const {
  return grouped() || sum(history_.stop_after) > 0 ? 0 : history_.total;
}

// Scores are linear in log age, so two ages with its mean and variance stand for them all.
void PowerLaw::for_each_term(const Position& first, const Position& second,
                             const TermVisitor& visit) const {
  for (std::size_t i = 0; i < history_.failures.size(); ++i) {
    const Local top = log_failures(first.point, history_.from[i], history_.to[i]);
    visit(history_.systems[i] * std::exp(top.value), top,
          log_failures(second.point, history_.from[i], history_.to[i]));
  }
  if (grouped()) return;
  const Local all = expected(first.point);
  const double mean = all.slope[1] / all.value;
  for (const int side : {-1, 1}) {
    const double age =
        std::exp(mean + side * std::sqrt(all.curve(1, 1) / all.value - square(mean)));
    visit(all.value / 2, log_failures(first.point, age, age), log_failures(second.point, age, age));
  }
}

// The count of failures in the stretches of fixed length comes first, since it matters most.
void PowerLaw::draw(const History& design, const Point& truth, inference::Stream& stream) {
  Vector reached{0};
  for (std::size_t i = 0; i < design.to.size(); ++i) {
    const double mean = std::exp(log_failures(truth, design.from[i], design.to[i]).value);
    reached.push_back(reached.back() + (design.stop_after[i] > 0 ? 0 : design.systems[i] * mean));
  }
  history_.total = poisson_window(std::min(reached.back(), 1e5)).quantile(stream());
  history_.log_ages = 0;
  std::fill(history_.failures.begin(), history_.failures.end(), 0);
  for (int failure = 0; failure < history_.total; ++failure) {
    const double place = stream() * reached.back();
    const auto i =
        std::lower_bound(reached.begin() + 1, reached.end(), place) - reached.begin() - 1;
    if (grouped()) history_.failures[i] += 1;
    const double age = age_after(truth, design.from[i], (place - reached[i]) / design.systems[i]);
    history_.log_ages += std::log(std::max(age, 1e-300));
  }
  for (std::size_t i = 0; i < design.to.size(); ++i) {
    double failures = 0;
    for (int failure = 0; failure < design.stop_after[i]; ++failure) {
      failures -= std::log(stream());
      history_.to[i] = std::clamp(age_after(truth, design.from[i], failures), 1e-300, 1e300);
      history_.log_ages += std::log(history_.to[i]);
    }
    history_.total += design.stop_after[i];
  }
}

inference::Simulation PowerLaw::simulation() const {
  const auto simulator = [this](const Position& truth) -> inference::Retest {
    return [this, truth, drawn = *this](inference::Stream& stream,
                                        const inference::Judge& judge) mutable {
      drawn.draw(history_, truth.point, stream);
      return drawn.history_.total > 0 ? judge(drawn) : inference::Replicate::kNoEstimate;
    };
  };
  return {simulator,
          {},
          2048,
          static_cast<std::uint64_t>(history_.total),
          grouped() ? inference::margin_for_counts(history_.total) : 0};
}

Local LogFailures::gap(const Position& at, double aim) const {
  Local local = log_failures(at.point, from_, to_);
  local.value -= aim;
  return local;
}

Local LogBeta::gap(const Position& at, double aim) const {
  Local local(2);
  local.value = at.point[1] - std::exp(aim);
  local.slope[1] = 1;
  return local;
}

// The limit is n^2 / z times the estimate. If the test ended at a time, the chance of k failures
// given their log ages is proportional to z^k / (k! (k - 1)!). If it ended at a failure, z is the
// product of two gamma variables, of shapes n - 1 and n.
double crow_factor(double failures, bool ended_at_failure, int side, double level) {
  const double n = failures;
  if (side > 0 && n == 1) return kInfinity;
  const auto at_least = [&](double z, double count) {
    if (ended_at_failure) {
      // By the trapezium rule in the log of the second variable, whose density is smooth.
      const double step = 0.2 / std::sqrt(n);
      double chance = 0;
      double total = 0;
      for (int i = -200; i <= 60; ++i) {
        const double weight = std::exp(n * (i * step - std::expm1(i * step)));
        chance += weight < 1e-20 ? 0 : weight * (1 - gamma_tail(z / n / std::exp(i * step), n - 1));
        total += weight;
      }
      return chance / total;
    }
    const Window window = window_from_peak(std::floor(std::sqrt(z)), 1, kInfinity, 1e-20,
                                           [z](double k) { return z / (k * (k + 1)); });
    double chance = 0;
    for (std::size_t i = 0; i < window.mass.size(); ++i) {
      if (window.first + static_cast<double>(i) >= count) chance += window.mass[i];
    }
    return chance;
  };
  const double reach = 60 / std::sqrt(n);
  return std::exp(-find_root(
      [&](double x) {
        const double z = square(n) * std::exp(x);
        return side < 0 ? at_least(z, n + 1) - level : at_least(z, n) - (1 - level);
      },
      -reach, std::min(reach, 8.0), 1e-13));
}

}  // namespace relitest::repairable
