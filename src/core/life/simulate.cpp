#include "core/life/simulate.h"

#include "core/common/errors.h"

namespace relitest::life {

Rig::Rig(const Frame& frame, const Design& design, const Point& truth)
    : frame_(frame), most_failures_(design.most_failures), theta_(truth.back()) {
  const std::size_t size = design.limits.size();
  for (std::size_t i = 0; i < size; ++i) {
    const bool late = !design.entries.empty() && design.entries.at(i) > 0;
    Cohort cohort{design.counts.at(i),
                  late ? frame.y_of(design.entries[i]) : -kInfinity,
                  frame.y_of(design.limits[i]),
                  {},
                  {},
                  truth[0],
                  0,
                  kInfinity};
    for (int j = 0; j < frame.terms(); ++j) {
      cohort.x.push_back((design.covariates.at(j * size + i) - frame.x_centre[j]) /
                         frame.x_width[j]);
      cohort.beta += truth[j + 1] * cohort.x.back();
    }
    if (!design.inspections.empty()) cohort.inspections = design.inspections.at(i);
    for (double& age : cohort.inspections) age = frame.y_of(age);
    const auto hazard = [&](double y) {
      return -frame.model.tail(theta_ * y - cohort.beta).log_survival;
    };
    if (late) cohort.hazard_at_entry = hazard(cohort.entry);
    if (cohort.end < kInfinity) cohort.hazard_at_end = hazard(cohort.end);
    cohorts_.push_back(std::move(cohort));
  }
}

Row Rig::seen(const Cohort& cohort, double y) {
  const Vector& ages = cohort.inspections;
  const auto next = std::lower_bound(ages.begin(), ages.end(), y);
  if (next == ages.end()) return {y, 1, Ending::kFailed, -kInfinity, cohort.entry};
  const double since = next == ages.begin() ? cohort.entry : std::max(next[-1], cohort.entry);
  return {std::min(*next, cohort.end), 1, Ending::kFoundFailed, since, cohort.entry};
}

inference::Simulator simulator(const Frame& frame, const Design& design) {
  if (design.limits.empty()) return {};
  return [&frame, &design](const Position& truth) -> inference::Retest {
    return [rig = Rig(frame, design, truth.point), drawn = Likelihood(frame)](
               inference::Stream& stream, const inference::Judge& judge) mutable {
      drawn.clear();
      rig.run(stream, [&](const Rig::Cohort& cohort, const Row& row) {
        drawn.add(row, cohort.x.data());
        if (drawn.failures() > 1e6) throw LimitError("A simulated test has over 1e6 failures.");
      });
      drawn.close();
      return is_usable(drawn) ? judge(drawn) : inference::Replicate::kNoEstimate;
    };
  };
}

Failures simulate(const Model& model, const Vector& locations, double scale, const Design& design,
                  const std::function<double()>& uniform) {
  // The location is the one covariate, with a slope of 1.
  const Frame frame{model, 0, scale, {0}, {scale}};
  const Design located{design.limits, design.counts, design.most_failures, design.entries,
                       locations};
  const Rig rig(frame, located, {0, 1, 1});
  Failures failures;
  for (std::size_t i = 0; i < design.limits.size(); ++i) {
    rig.draw(rig.cohorts()[i], uniform, [&](double standard) {
      const double y = frame.restore(standard);
      const double time = model.to_time(model.logarithmic() ? std::clamp(y, -700.0, 700.0) : y);
      failures.cohort.push_back(static_cast<int>(i));
      failures.time.push_back(std::min(time, design.limits[i]));
      if (failures.time.size() > 1e7) throw LimitError("A simulated test has over 1e7 failures.");
    });
  }
  return failures;
}

}  // namespace relitest::life
