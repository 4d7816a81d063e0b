// Life tests drawn from a model.
#pragma once

#include "core/life/likelihood.h"

namespace relitest::life {

// Cohorts of `counts` units that stay on test for `limits`, which may be infinite. A cohort also
// ends at its `most_failures`-th failure.
struct Design {
  Vector limits;
  Vector counts;
  double most_failures = kInfinity;
};

// Draws only the failures, in order, so that survivors cost nothing however many they are.
class Rig {
 public:
  Rig(const Frame& frame, const Design& design, const Point& truth);

  // Visits one row a failure, and one for each cohort's survivors, with the cohort's number.
  template <class Uniform, class Visit>
  void run(Uniform& uniform, Visit visit) const {
    for (std::size_t number = 0; number < cohorts_.size(); ++number) {
      const Cohort& cohort = cohorts_[number];
      double end = cohort.end;
      double running = cohort.units;
      // The cumulative hazard between failures is exponential, with the units running as its rate.
      for (double hazard = 0; running > 0;) {
        hazard -= std::log(uniform()) / running;
        if (hazard > cohort.hazard_at_end) break;
        const double y = (frame_.model.z_at_hazard(hazard) + beta_) / theta_;
        visit(number, Row{y, 1, true});
        running -= 1;
        if (cohort.units - running >= most_failures_) {
          end = y;
          break;
        }
      }
      if (running > 0) visit(number, Row{end, running, false});
    }
  }

 private:
  struct Cohort {
    double units;
    double end;
    double hazard_at_end;
  };

  Frame frame_;
  std::vector<Cohort> cohorts_;
  double most_failures_;
  double beta_;
  double theta_;
};

inference::Simulator simulator(const Frame& frame, const Design& design);

// A test in its own unit of time.
struct Record {
  Vector time;
  std::vector<int> failed;
  Vector count;
  Vector limit;

  Sample sample() const { return {time.data(), failed.data(), count.data(), time.size()}; }
};

Record simulate(const Model& model, Parameters parameters, const Design& design,
                const std::function<double()>& uniform);

}  // namespace relitest::life
