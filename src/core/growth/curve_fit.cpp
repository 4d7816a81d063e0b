#include "core/growth/curve_fit.h"

#include <algorithm>

#include "core/common/distributions.h"
#include "core/common/errors.h"
#include "core/common/sum.h"

namespace relitest::growth {
namespace {

bool on_boundary(const CurveModel& model, const Position& best) {
  const inference::Box& box = model.box(best.piece);
  for (int i = 0; i < model.parameters(); ++i) {
    if (best.point[i] <= box.low[i] || best.point[i] >= box.high[i]) return true;
  }
  return std::any_of(model.stages().begin(), model.stages().end(), [&](const Stage& stage) {
    const double reliability = model.reliability_value(best, stage);
    return stage.trials * std::min(reliability, 1 - reliability) < 1e-7;
  });
}

// Empty unless the peak is clearly one.
inference::Matrix clear_covariance(const inference::Local& peak, const inference::Box& box) {
  inference::Matrix inverse = covariance_at(peak, box);
  for (int i = 0; i < inverse.size(); ++i) {
    if (!(inverse(i, i) < 1e8 && -inverse(i, i) * peak.curve(i, i) < 1e10))
      return inference::Matrix();
  }
  return inverse;
}

// Whether every change of the parameters changes the reliability of some stage.
bool identified(const CurveModel& model, const Position& best) {
  Jet normal;
  for (const Stage& stage : model.stages()) {
    const Jet reliability = model.reliability(best, stage);
    const double variance = std::max(reliability.value * (1 - reliability.value), 1 / stage.trials);
    normal = normal + reliability.chain(0, 0, -stage.trials / variance);
  }
  return clear_covariance(model.local(normal), model.box(best.piece)).size() > 0;
}

// Each stage's group: up to ten runs of neighbours, of at least five trials where there are enough.
std::vector<std::size_t> group_stages(const std::vector<Stage>& stages, int parameters) {
  const double total = stages.back().before + stages.back().trials;
  const double groups = std::max(std::min(std::floor(total / 5), 10.0), parameters + 1.0);
  std::vector<std::size_t> group(stages.size(), 0);
  double previous = 0;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    const double slot = std::floor(groups * (stages[i].before + stages[i].trials / 2) / total);
    if (i > 0) group[i] = group[i - 1] + (stages.size() <= groups || slot > previous ? 1 : 0);
    previous = slot;
  }
  return group;
}

double grouped_deviance(const CurveModel& model, const Position& best,
                        const std::vector<std::size_t>& group) {
  Vector observed(2 * (group.back() + 1), 0);
  Vector expected = observed;
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Stage& stage = model.stages()[i];
    const double reliability = model.reliability_value(best, stage);
    observed[2 * group[i]] += stage.successes;
    observed[2 * group[i] + 1] += stage.trials - stage.successes;
    expected[2 * group[i]] += stage.trials * reliability;
    expected[2 * group[i] + 1] += stage.trials * (1 - reliability);
  }
  double deviance = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    if (observed[i] > 0) deviance += 2 * observed[i] * std::log(observed[i] / expected[i]);
  }
  return std::max(deviance, 0.0);
}

}  // namespace

CurveFit fit_curve(const CurveData& data, bool least_squares, const Progress& progress) {
  const CurveModel model(data, least_squares);
  const inference::Peak peak = inference::Limits(model, progress).peak();
  CurveFit fit{peak.at, {}, {}, 0, on_boundary(model, peak.at), identified(model, peak.at)};
  const Jets coefficients = model.coefficients(peak.at);
  std::vector<inference::Point> gradients;
  for (int i = 0; i < model.parameters(); ++i) {
    fit.coefficients.push_back(coefficients[i].value);
    gradients.push_back(model.local(coefficients[i]).slope);
  }
  for (const Stage& stage : model.stages()) {
    fit.log_likelihood +=
        binomial_log_pmf(stage.successes, stage.trials, model.reliability_value(peak.at, stage));
  }
  const inference::Matrix covariance = clear_covariance(peak.local, model.box(peak.at.piece));
  if (!least_squares && !fit.on_boundary && fit.identified && covariance.size() > 0) {
    fit.covariance = carry(covariance, gradients).entries();
  }
  return fit;
}

FitCheck check_fit(const CurveData& data, int replicates, const Random& random,
                   const Progress& progress) {
  const CurveModel model(data);
  const Position best = inference::Limits(model, progress).peak().at;
  const std::vector<std::size_t> group = group_stages(model.stages(), model.parameters());
  FitCheck check{grouped_deviance(model, best, group), group.back() + 1.0, 0};
  if (check.groups <= model.parameters()) {
    throw NoEstimate("The curve has as many coefficients as there are stages to check it with.");
  }
  CurveModel drawn = model;
  const inference::Search search(drawn, inference::Care::kFull, progress);
  std::vector<Position> starts = model.starts(true);
  starts.push_back(best);
  double as_large = 1;
  for (int replicate = 0; replicate < replicates; ++replicate) {
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Stage& stage = model.stages()[i];
      drawn.set_successes(i, random.binomial(stage.trials, model.reliability_value(best, stage)));
    }
    const double deviance = grouped_deviance(drawn, search.peaks(starts)[0].at, group);
    as_large += deviance >= check.deviance - 1e-6 ? 1 : 0;
  }
  check.p_value = as_large / (replicates + 1);
  return check;
}

}  // namespace relitest::growth
