#include "core/life/simulate.h"

#include "core/common/errors.h"

namespace relitest::life {

Rig::Rig(const Frame& frame, const Design& design, const Point& truth)
    : frame_(frame), most_failures_(design.most_failures), beta_(truth[0]), theta_(truth.back()) {
  for (std::size_t i = 0; i < design.limits.size(); ++i) {
    const double end = frame.y_of(design.limits[i]);
    const double hazard = -frame.model.tail(theta_ * end - beta_).log_survival;
    cohorts_.push_back({design.counts[i], end, end == kInfinity ? kInfinity : hazard});
  }
}

inference::Simulator simulator(const Frame& frame, const Design& design) {
  return [&frame, &design](const Position& truth) -> inference::Retest {
    return [rig = Rig(frame, design, truth.point), drawn = Likelihood(frame)](
               inference::Stream& stream, const inference::Judge& judge) mutable {
      drawn.clear();
      rig.run(stream, [&](std::size_t /*cohort*/, const Row& row) {
        drawn.add(row);
        if (drawn.failures() > 1e6) throw LimitError("A simulated test has over 1e6 failures.");
      });
      drawn.close();
      return drawn.has_answer() ? judge(drawn) : inference::Replicate::kNoEstimate;
    };
  };
}

Record simulate(const Model& model, Parameters parameters, const Design& design,
                const std::function<double()>& uniform) {
  const Frame frame{model, parameters.location, parameters.scale};
  Record record;
  Rig(frame, design, {0, 1}).run(uniform, [&](std::size_t cohort, const Row& row) {
    const double limit = design.limits[cohort];
    const double y = frame.restore(row.y);
    const double time = model.to_time(model.logarithmic() ? std::clamp(y, -700.0, 700.0) : y);
    record.time.push_back(row.y == frame.y_of(limit) ? limit : std::min(time, limit));
    record.failed.push_back(row.failed ? 1 : 0);
    record.count.push_back(row.units);
    record.limit.push_back(limit);
    if (record.time.size() > 1e7) throw LimitError("A simulated test has over 1e7 failures.");
  });
  return record;
}

}  // namespace relitest::life
