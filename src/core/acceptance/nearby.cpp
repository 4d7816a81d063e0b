// A beam search, forwards in the trials. A draft fixes the rule so far, and is judged by the costs
// that it would have if the best priced rule took over from there.
#include <algorithm>
#include <cmath>

#include "core/acceptance/priced_risks.h"

namespace relitest::acceptance {
namespace {

struct Draft {
  int first = 0;
  Vector mass{1};  // of the paths under way, from `first` failures
  Costs paid;
};

// A draft of the trial before, and the numbers that it takes for this one.
struct Step {
  int parent;
  int accept;
  int reject;
};

struct Choice {
  Step step;
  double trials;
  double score;
  bool within;
};

class Search {
 public:
  Search(const PricedRisks& problem, int horizon, double to_beat)
      : problem_(problem),
        horizon_(horizon),
        to_beat_(to_beat),
        width_(static_cast<std::size_t>(std::clamp(4e7 / square(horizon), 6.0, 3000.0))),
        rows_(horizon + 1) {
    induct(problem, horizon, [&](int n, const Row& row) { rows_[n] = row; });
  }

  std::vector<std::pair<double, Plan>> run(const Progress& progress) {
    for (int n = 0; !drafts_.empty(); ++n) {
      progress(0);
      price_row(n);
      choices_.clear();
      for (std::size_t i = 0; i < drafts_.size(); ++i) add_choices(n, static_cast<int>(i));
      advance(n);
    }
    std::sort(found_.begin(), found_.end(),
              [](const Found& a, const Found& b) { return a.trials < b.trials; });
    std::vector<std::pair<double, Plan>> plans;
    for (std::size_t i = 0; i < std::min(found_.size(), width_ / 3); ++i) {
      plans.emplace_back(found_[i].trials, plan_of(found_[i]));
    }
    return plans;
  }

 private:
  struct Found {
    int n;
    Step step;
    double trials;
  };

  Costs best_from(int n, int failures) const {
    const Row& row = rows_[n];
    if (failures > row.accept && failures < row.reject) return row.costs[failures - row.first];
    std::vector<Costs> stop(1);
    problem_.stops(n, failures, stop);
    return failures <= row.accept ? Costs{0, stop[0].accepting} : Costs{0, 0, stop[0].rejecting};
  }

  // The costs of stopping and of going on, for all the failures that any draft can have.
  void price_row(int n) {
    first_ = n;
    int end = 0;
    for (const Draft& draft : drafts_) {
      first_ = std::min(first_, draft.first);
      end = std::max(end, draft.first + static_cast<int>(draft.mass.size()));
    }
    stops_.resize(end - first_);
    problem_.stops(n, first_, stops_);
    onward_.assign(stops_.size(), {1});
    const double chance = problem_.chance(n, 0);
    for (int k = first_; n < horizon_ && k < end; ++k) {
      onward_[k - first_] =
          Costs{1}.plus(1 - chance, best_from(n + 1, k)).plus(chance, best_from(n + 1, k + 1));
    }
  }

  void add_choices(int n, int parent) {
    const Draft& draft = drafts_[parent];
    const int size = static_cast<int>(draft.mass.size());
    stopped_.assign(size + 1, {});
    continued_.assign(size + 1, {});
    for (int i = 0; i < size; ++i) {
      stopped_[i + 1] = stopped_[i].plus(draft.mass[i], stops_[draft.first + i - first_]);
      continued_[i + 1] = continued_[i].plus(draft.mass[i], onward_[draft.first + i - first_]);
    }
    // The draft goes on with its paths from `low` to before `high`.
    const int reach = size <= 4 ? size : 1;
    const int best_low = std::clamp(rows_[n].accept + 1 - draft.first, 0, size);
    const int best_high = std::clamp(rows_[n].reject - draft.first, 0, size);
    for (int low = std::max(best_low - reach, 0); low <= std::min(best_low + reach, size); ++low) {
      const int last = n == horizon_ ? low : std::min(best_high + reach, size);
      for (int high = std::max(best_high - reach, low); high <= last; ++high) {
        const Costs ends{0, stopped_[low].accepting,
                         stopped_[size].rejecting - stopped_[high].rejecting};
        const Costs spent = draft.paid.plus(1, ends);
        if (!is_within(spent)) continue;
        weigh(n, {parent, draft.first + low - 1, draft.first + high},
              spent.plus(1, continued_[high]).plus(-1, continued_[low]));
      }
    }
  }

  bool is_within(const Costs& costs) const {
    return costs.accepting <= problem_.allowed().accepting * (1 + 1e-13) &&
           costs.rejecting <= problem_.allowed().rejecting * (1 + 1e-13);
  }

  // No rule that a draft leads to can beat its `floor`. To that, the score adds a part of what is
  // left to mend: each risk's distance from the one allowed.
  void weigh(int n, const Step& step, const Costs& outlook) {
    const Costs over = outlook.plus(-1, problem_.allowed());
    const double floor = over.total();
    if (floor >= to_beat_) return;
    if (step.accept + 1 < step.reject) {
      const double score = floor + 0.2 * (std::abs(over.accepting) + std::abs(over.rejecting));
      choices_.push_back({step, outlook.trials, score, is_within(outlook)});
    } else {
      found_.push_back({n, step, outlook.trials});
    }
  }

  void advance(int n) {
    if (choices_.size() > width_) {
      // The best draft that is already within the risks is never dropped.
      std::min_element(choices_.begin(), choices_.end(), [](const Choice& a, const Choice& b) {
        return a.within != b.within ? a.within : a.trials < b.trials;
      })->score = -kInfinity;
      std::nth_element(choices_.begin(), choices_.begin() + static_cast<std::ptrdiff_t>(width_),
                       choices_.end(),
                       [](const Choice& a, const Choice& b) { return a.score < b.score; });
      choices_.resize(width_);
    }
    steps_.emplace_back();
    spare_.resize(choices_.size());
    const double chance = problem_.chance(n, 0);
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      const Step& step = steps_.back().emplace_back(choices_[i].step);
      const Draft& parent = drafts_[step.parent];
      Draft& draft = spare_[i];
      draft.first = step.accept + 1;
      draft.mass.assign(step.reject - step.accept, 0);
      draft.paid = parent.paid;
      int failures = parent.first;
      for (const double mass : parent.mass) {
        if (failures <= step.accept) {
          draft.paid.accepting += mass * stops_[failures - first_].accepting;
        } else if (failures >= step.reject) {
          draft.paid.rejecting += mass * stops_[failures - first_].rejecting;
        } else {
          draft.paid.trials += mass;
          draft.mass[failures - draft.first] += mass * (1 - chance);
          draft.mass[failures - draft.first + 1] += mass * chance;
        }
        ++failures;
      }
    }
    std::swap(drafts_, spare_);
  }

  Plan plan_of(const Found& found) const {
    std::vector<int> accept(found.n + 1);
    std::vector<int> reject(found.n + 1);
    Step step = found.step;
    for (int n = found.n; n >= 0; --n) {
      accept[n] = step.accept;
      reject[n] = step.reject;
      if (n > 0) step = steps_[n - 1][step.parent];
    }
    return from_numbers(accept, reject);
  }

  const PricedRisks& problem_;
  int horizon_;
  double to_beat_;
  std::size_t width_;
  std::vector<Row> rows_;
  std::vector<Draft> drafts_{1};
  std::vector<Draft> spare_;
  std::vector<Choice> choices_;
  std::vector<std::vector<Step>> steps_;
  std::vector<Found> found_;
  int first_ = 0;
  std::vector<Costs> stops_;
  std::vector<Costs> onward_;
  std::vector<Costs> stopped_;
  std::vector<Costs> continued_;
};

}  // namespace

std::vector<std::pair<double, Plan>> plans_near(const PricedRisks& problem, int horizon,
                                                double to_beat, const Progress& progress) {
  return Search(problem, horizon, to_beat).run(progress);
}

}  // namespace relitest::acceptance
