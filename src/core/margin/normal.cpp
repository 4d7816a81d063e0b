#include "core/margin/normal.h"

#include <array>
#include <cmath>

#include "core/common/distributions.h"
#include "core/common/solve.h"

namespace relitest::margin {

using inference::Local;
using inference::Point;
using inference::Position;

namespace {

// A point is each sample's mean and log standard deviation, the strength's first.
class TwoNormals : public inference::Model {
 public:
  explicit TwoNormals(const std::array<Sample, 2>& samples) : samples_(samples) {}

  Local log_likelihood(const Position& at) const override {
    Local total(4);
    for (const int i : {0, 2}) {
      const Sample& sample = samples_[i / 2];
      const double off = sample.mean - at.point[i];
      const double weight = sample.size * std::exp(-2 * at.point[i + 1]);
      const double squares = weight * (square(off) + square(sample.sd) * (1 - 1 / sample.size));
      total.value -= sample.size * at.point[i + 1] + squares / 2;
      total.slope[i] = weight * off;
      total.slope[i + 1] = squares - sample.size;
      total.curve(i, i) = -weight;
      total.curve(i, i + 1) = total.curve(i + 1, i) = -2 * weight * off;
      total.curve(i + 1, i + 1) = -2 * squares;
    }
    return total;
  }

  const inference::Box& box(int /*piece*/) const override { return box_; }
  inference::Shape shape() const override { return inference::Shape::kOnePeak; }

  std::vector<Position> starts(bool /*few*/) const override {
    const auto spread = [](const Sample& sample) {
      return std::log(sample.sd) + std::log1p(-1 / sample.size) / 2;
    };
    return {{0, {samples_[0].mean, spread(samples_[0]), samples_[1].mean, spread(samples_[1])}}};
  }

  inference::Retest retest(const Position& truth) const {
    return
        [truth, drawn = *this](inference::Stream& stream, const inference::Judge& judge) mutable {
          for (const int i : {0, 2}) {
            Sample& sample = drawn.samples_[i / 2];
            const double sd = std::exp(truth.point[i + 1]);
            const double shape = (sample.size - 1) / 2;
            sample.sd = sd * std::sqrt(gamma_quantile(stream(), shape) / shape);
            sample.mean = truth.point[i] + sd * normal_quantile(stream()) / std::sqrt(sample.size);
          }
          return judge(drawn);
        };
  }

 private:
  std::array<Sample, 2> samples_;
  inference::Box box_ = inference::Box::unbounded(4);
};

// The mean that holds the margin at an aim is that of the wider sample, which is the less certain.
class Margin : public inference::Target {
 public:
  explicit Margin(int pivot) : pivot_(pivot) {}

  double place(const Position& at) const override {
    return (at.point[0] - at.point[2]) / std::hypot(std::exp(at.point[1]), std::exp(at.point[3]));
  }

  Local gap(const Position& at, double aim) const override {
    const double sd = std::hypot(std::exp(at.point[1]), std::exp(at.point[3]));
    const double share = square(std::exp(at.point[1]) / sd);
    Local local(4);
    local.value = at.point[0] - at.point[2] - aim * sd;
    local.slope = {1, -aim * sd * share, -1, -aim * sd * (1 - share)};
    local.curve(1, 1) = -aim * sd * share * (2 - share);
    local.curve(3, 3) = -aim * sd * (1 - share) * (1 + share);
    local.curve(1, 3) = local.curve(3, 1) = aim * sd * share * (1 - share);
    return local;
  }

  int pivot() const override { return pivot_; }

 private:
  int pivot_;
};

// The root of a rising function, from a guess and the size of its error.
double root_near(const Function& f, double guess, double error) {
  const double side = f(guess) < 0 ? 1 : -1;
  return find_crossing([&](double x) { return side * f(x); }, guess, side * error, 1e12 * error,
                       1e-12 * error);
}

}  // namespace

double noncentral_limit(double margin, double size, double df, double level) {
  const double t = margin * std::sqrt(size);
  return root_near([&](double shift) { return level - noncentral_t_cdf(t, df, shift); }, t,
                   std::hypot(1, t / std::sqrt(2 * df)) / 2) /
         std::sqrt(size);
}

double tolerance_factor(double size, double share, double level) {
  const double shift = -normal_quantile(share) * std::sqrt(size);
  return root_near([&](double t) { return noncentral_t_cdf(t, size - 1, shift) - level; }, shift,
                   std::hypot(1, shift / std::sqrt(2 * size))) /
         std::sqrt(size);
}

double likelihood_limit(const Sample& strength, const Sample& stress, double level,
                        inference::Method method, const Progress& progress) {
  const double unit = std::hypot(strength.sd, stress.sd);
  const TwoNormals model(
      {Sample{strength.size, (strength.mean - stress.mean) / unit, strength.sd / unit},
       Sample{stress.size, 0, stress.sd / unit}});
  const Margin target(square(strength.sd) / strength.size >= square(stress.sd) / stress.size ? 0
                                                                                             : 2);
  const inference::Simulation simulation{
      [&](const Position& truth) { return model.retest(truth); }, {}, 2048, 0, 0};
  return inference::Limits(model, progress).limit(target, -1, level, method, simulation).place;
}

}  // namespace relitest::margin
