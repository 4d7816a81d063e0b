// Life tests drawn from a model.
#pragma once

#include "core/life/likelihood.h"

namespace relitest::life {

// Cohorts of `counts` units that stay on test until the ages `limits`, which may be infinite. A
// cohort also ends at its `most_failures`-th failure. The vectors after that may be empty.
struct Design {
  Vector limits;
  Vector counts;
  double most_failures = kInfinity;
  Vector entries{};
  Vector covariates{};  // a column for each term
  // The ages at which each cohort is inspected. After the last, a failure is seen as it happens.
  std::vector<Vector> inspections{};
};

// Draws only the failures, in order, so that survivors cost nothing however many they are.
class Rig {
 public:
  struct Cohort {
    double units;
    double entry;
    double end;
    Vector x;
    Vector inspections;
    double beta;
    double hazard_at_entry;
    double hazard_at_end;
  };

  Rig(const Frame& frame, const Design& design, const Point& truth);
  const std::vector<Cohort>& cohorts() const { return cohorts_; }

  // Visits the y of each failure, and returns the row of the survivors.
  template <class Uniform, class Visit>
  Row draw(const Cohort& cohort, Uniform& uniform, Visit visit) const {
    Row left{cohort.end, cohort.units, Ending::kRunning, -kInfinity, cohort.entry};
    // The cumulative hazard between failures is exponential, with the units running as its rate.
    for (double hazard = cohort.hazard_at_entry; left.units > 0;) {
      hazard -= std::log(uniform()) / left.units;
      if (hazard > cohort.hazard_at_end) break;
      const double y = (frame_.model.z_at_hazard(std::min(hazard, 700.0)) + cohort.beta) / theta_;
      visit(y);
      left.units -= 1;
      if (cohort.units - left.units >= most_failures_) {
        left.y = y;
        break;
      }
    }
    return left;
  }

  // What the record shows of a failure at `y`.
  static Row seen(const Cohort& cohort, double y);

  // Visits the rows of one test, each with its cohort.
  template <class Uniform, class Visit>
  void run(Uniform& uniform, Visit visit) const {
    for (const Cohort& cohort : cohorts_) {
      Row open{0, 0, Ending::kFailed};
      const Row left = draw(cohort, uniform, [&](double y) {
        if (open.ending == Ending::kFoundFailed && y <= open.y) {
          open.units += 1;
          return;
        }
        if (open.units > 0) visit(cohort, open);
        open = seen(cohort, y);
      });
      if (open.units > 0) visit(cohort, open);
      if (left.units > 0) visit(cohort, left);
    }
  }

 private:
  Frame frame_;
  std::vector<Cohort> cohorts_;
  double most_failures_;
  double theta_;
};

// Whether a simulated test can be judged. A slope that runs off still leaves a likelihood ratio.
inline bool is_usable(const Likelihood& drawn) {
  return drawn.has_answer() ||
         (drawn.existence() == Existence::kNoSlope && drawn.frame().terms() > 0);
}

inference::Simulator simulator(const Frame& frame, const Design& design);

// The times at which the units of each cohort would fail, if they do by its limit. `locations` are
// the cohorts' own.
struct Failures {
  std::vector<int> cohort;
  Vector time;
};

Failures simulate(const Model& model, const Vector& locations, double scale, const Design& design,
                  const std::function<double()>& uniform);

}  // namespace relitest::life
