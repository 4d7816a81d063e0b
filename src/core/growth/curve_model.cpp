#include "core/growth/curve_model.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/common/window.h"

namespace relitest::growth {
namespace {

using inference::Local;

// The binomial log-likelihood, less its greatest value.
Jet binomial_term(const Jet& reliability, double successes, double failures) {
  const double r = std::clamp(reliability.value, 0.0, 1.0);
  const double trials = successes + failures;
  const double per_success = successes > 0 ? 1 / r : 0;
  const double per_failure = failures > 0 ? 1 / (1 - r) : 0;
  if (per_success > 1e140) return -kInfinity;
  const double value = (successes > 0 ? successes * std::log(r * (trials / successes)) : 0) +
                       (failures > 0 ? failures * std::log((1 - r) * (trials / failures)) : 0);
  return reliability.chain(value, successes * per_success - failures * per_failure,
                           -successes * square(per_success) - failures * square(per_failure));
}

Jets variables(const Position& at) {
  Jets jets;
  for (std::size_t i = 0; i < at.point.size(); ++i) {
    jets[i].value = at.point[i];
    jets[i].slope[i] = 1;
  }
  return jets;
}

}  // namespace

Stage CurveData::stage(double number) const {
  const auto observed = static_cast<std::size_t>(std::min<double>(number - 1, trials.size()));
  const double before = std::accumulate(trials.begin(), trials.begin() + observed, 0.0);
  if (observed < trials.size()) return {number, before, trials[observed], successes[observed]};
  return {number, before + (number - observed - 1) * later_trials, later_trials, 0};
}

CurveModel::CurveModel(const CurveData& data, bool least_squares) : least_squares_(least_squares) {
  double before = 0;
  for (std::size_t i = 0; i < data.trials.size(); ++i) {
    if (data.trials[i] > 0) stages_.push_back({i + 1.0, before, data.trials[i], data.successes[i]});
    before += data.trials[i];
  }
  curves_ = curves_of(data.model, stages_);
  for (const Curve& curve : curves_) {
    boxes_.push_back({{curve.low.begin(), curve.low.begin() + curve.parameters},
                      {curve.high.begin(), curve.high.begin() + curve.parameters}});
  }
}

Local CurveModel::local(const Jet& jet) const {
  Local local(parameters());
  local.value = jet.value;
  for (int i = 0; i < parameters(); ++i) {
    local.slope[i] = jet.slope[i];
    for (int j = 0; j < parameters(); ++j) local.curve(i, j) = jet.curve[i][j];
  }
  return local;
}

Local CurveModel::log_likelihood(const Position& at) const {
  const Jets u = variables(at);
  Jet total;
  for (const Stage& stage : stages_) {
    const Jet reliability = curves_[at.piece].reliability(u, stage);
    if (least_squares_) {
      const Jet miss = reliability - stage.successes / stage.trials;
      total = total - miss * miss;
    } else {
      total = total + binomial_term(reliability, stage.successes, stage.trials - stage.successes);
    }
    if (!std::isfinite(total.value)) break;
  }
  return local(total);
}

// A model that needs few starts has one peak in each piece.
inference::Shape CurveModel::shape() const {
  return curves_[0].starts.size() <= 2 ? inference::Shape::kOnePeak : inference::Shape::kManyPeaks;
}

std::vector<Position> CurveModel::starts(bool few) const {
  std::vector<Position> starts;
  for (std::size_t piece = 0; piece < curves_.size(); ++piece) {
    const std::vector<Point>& points = curves_[piece].starts;
    const std::size_t stride = few ? 1 + 3 * (points.size() / 15) : 1;
    for (std::size_t i = 0; i < points.size(); i += i < 2 ? 1 : stride) {
      starts.push_back(
          {static_cast<int>(piece), {points[i].begin(), points[i].begin() + parameters()}});
    }
  }
  return starts;
}

void CurveModel::for_each_term(const Position& first, const Position& second,
                               const TermVisitor& visit) const {
  for (const Stage& stage : stages_) {
    for (const double passed : {0, 1}) {
      const auto term = [&](const Position& at) {
        return local(binomial_term(reliability(at, stage), passed, 1 - passed));
      };
      const double trials = passed == 1 ? stage.successes : stage.trials - stage.successes;
      if (trials > 0) visit(trials, term(first), term(second));
    }
  }
}

inference::Simulator CurveModel::simulator() const {
  return [this](const Position& truth) -> inference::Retest {
    std::vector<Window> windows;
    windows.reserve(stages_.size());
    for (const Stage& stage : stages_) {
      windows.push_back(binomial_window(stage.trials, reliability_value(truth, stage)));
    }
    // Small stages give the same record again and again.
    std::map<Vector, inference::Replicate> judged;
    return [windows, judged, drawn = *this](inference::Stream& stream,
                                            const inference::Judge& judge) mutable {
      Vector record(windows.size());
      for (std::size_t i = 0; i < windows.size(); ++i) {
        drawn.set_successes(i, record[i] = windows[i].quantile(stream()));
      }
      const auto [entry, fresh] = judged.try_emplace(record);
      if (fresh) entry->second = judge(drawn);
      return entry->second;
    };
  };
}

Jet CurveModel::reliability(const Position& at, const Stage& stage) const {
  return curves_.at(at.piece).reliability(variables(at), stage);
}

double CurveModel::reliability_value(const Position& at, const Stage& stage) const {
  return std::clamp(reliability(at, stage).value, 0.0, 1.0);
}

Jets CurveModel::coefficients(const Position& at) const {
  return curves_[at.piece].coefficients(variables(at));
}

double ShareTarget::share(const Position& at) const {
  return std::clamp(share_(at).value, 0.0, 1.0);
}

double ShareTarget::place(const Position& at) const {
  const double p = share(at);
  return std::clamp(std::log(p) - std::log1p(-p), -furthest(), furthest());
}

Local ShareTarget::gap(const Position& at, double aim) const {
  return model_.local(share_(at) - logistic(aim));
}

void ShareTarget::add_pull(const Position& at, double aim, Local& total) const {
  constexpr double kFewer = 50;  // of the made-up stage's successes and failures
  const Local pull = model_.local(binomial_term(share_(at), kFewer * std::exp(std::max(aim, 0.0)),
                                                kFewer * std::exp(std::max(-aim, 0.0))));
  total.add(pull, pull.value, 1, 0);
}

}  // namespace relitest::growth
