#include "core/life/modes.h"

#include <utility>

namespace relitest::life {

Modes::Modes(std::vector<Likelihood> modes) : modes_(std::move(modes)) {
  const int each = modes_[0].frame().size();
  box_ = inference::Box::unbounded(each * static_cast<int>(modes_.size()));
  best_ = box_.low;
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    const Point own = inference::Limits(modes_[mode], kSilent).peak().at.point;
    std::copy(own.begin(), own.end(), best_.begin() + mode * each);
    if (mode > 0) best_[mode * each] -= best_[0];
    box_.low[(mode + 1) * each - 1] = modes_[mode].box(0).low.back();
    box_.high[(mode + 1) * each - 1] = modes_[mode].box(0).high.back();
  }
}

Point Modes::point_of(std::size_t mode, const Point& point) const {
  const int each = modes_[0].frame().size();
  Point own(point.begin() + mode * each, point.begin() + (mode + 1) * each);
  if (mode > 0) own[0] += point[0];
  return own;
}

void Modes::add(std::size_t mode, const Local& own, Local& total) const {
  const int first = static_cast<int>(mode) * own.size();
  total.value += own.value;
  // Index -1 stands for the first mode's beta, which moves this mode's too.
  const auto place = [first](int i) { return i < 0 ? 0 : first + i; };
  for (int i = mode > 0 ? -1 : 0; i < own.size(); ++i) {
    total.slope[place(i)] += own.slope[std::max(i, 0)];
    for (int j = mode > 0 ? -1 : 0; j < own.size(); ++j) {
      total.curve(place(i), place(j)) += own.curve(std::max(i, 0), std::max(j, 0));
    }
  }
}

Local Modes::log_likelihood(const Position& at) const {
  Local total(static_cast<int>(at.point.size()));
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    add(mode, modes_[mode].log_likelihood({0, point_of(mode, at.point)}), total);
  }
  return total;
}

// A profile has a branch for each mode that may take the blame. A simulated test starts on the
// right one, at the truth.
inference::Shape Modes::shape() const {
  return drawn_ ? inference::Shape::kConcave : inference::Shape::kOnePeak;
}

// The `few` starts each make one mode earlier and flatter than it seems.
std::vector<Position> Modes::starts(bool few) const {
  std::vector<Position> starts(few ? modes_.size() : 1, {0, best_});
  const int each = modes_[0].frame().size();
  for (std::size_t mode = 0; few && mode < modes_.size(); ++mode) {
    Point& point = starts[mode].point;
    const std::size_t theta = (mode + 1) * each - 1;
    point[theta] = std::max(point[theta] / 2, box_.low[theta]);
    for (std::size_t other = 1; other < modes_.size(); ++other) {
      point[other * each] += mode == 0 ? 1 : other == mode ? -1 : 0;
    }
  }
  return starts;
}

double Modes::events() const {
  double failures = 0;
  for (const Likelihood& mode : modes_) failures += mode.failures();
  return failures;
}

// The modes' scores are uncorrelated, so a unit may count as one term for each.
void Modes::for_each_term(const Position& first, const Position& second,
                          const TermVisitor& visit) const {
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    const auto lifted = [&](const Local& own) {
      Local total(static_cast<int>(first.point.size()));
      add(mode, own, total);
      return total;
    };
    modes_[mode].for_each_term(
        {0, point_of(mode, first.point)}, {0, point_of(mode, second.point)},
        [&](double units, const Local& x, const Local& y) { visit(units, lifted(x), lifted(y)); });
  }
}

namespace {

// A row in the frame of another mode.
Row carried(Row row, const Frame& from, const Frame& to) {
  for (double* y : {&row.y, &row.since, &row.entry}) *y = to.standardise(from.restore(*y));
  return row;
}

}  // namespace

// Each mode strikes a cohort as if it were alone. A strike counts if it finds its unit still alive.
inference::Simulator Modes::simulator(const Design& design) const {
  if (design.limits.empty()) return {};
  return [this, &design](const Position& truth) -> inference::Retest {
    std::vector<Rig> rigs;
    for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
      rigs.emplace_back(modes_[mode].frame(), design, point_of(mode, truth.point));
    }
    Modes drawn = *this;
    drawn.drawn_ = true;
    return [rigs, drawn](inference::Stream& stream, const inference::Judge& judge) mutable {
      std::vector<Likelihood>& modes = drawn.modes_;
      for (Likelihood& mode : modes) mode.clear();
      std::vector<std::pair<double, std::size_t>> strikes;
      for (std::size_t number = 0; number < rigs[0].cohorts().size(); ++number) {
        const Rig::Cohort& cohort = rigs[0].cohorts()[number];
        const auto record = [&](const Row& row, std::size_t cause) {
          for (std::size_t mode = 0; mode < modes.size(); ++mode) {
            Row own = carried(row, modes[0].frame(), modes[mode].frame());
            if (mode != cause && own.ending == Ending::kFoundFailed) own.y = own.since;
            if (mode != cause) own.ending = Ending::kRunning;
            modes[mode].add(own, cohort.x.data());
          }
        };
        strikes.clear();
        for (std::size_t mode = 0; mode < modes.size(); ++mode) {
          rigs[mode].draw(rigs[mode].cohorts()[number], stream, [&](double y) {
            strikes.emplace_back(modes[0].frame().standardise(modes[mode].frame().restore(y)),
                                 mode);
          });
        }
        std::sort(strikes.begin(), strikes.end());
        double alive = cohort.units;
        Point unstruck(modes.size(), alive);
        for (const auto& [y, mode] : strikes) {
          if (alive == unstruck[mode] || stream() * unstruck[mode] < alive) {
            record(Rig::seen(cohort, y), mode);
            alive -= 1;
          }
          unstruck[mode] -= 1;
        }
        if (alive > 0) {
          record({cohort.end, alive, Ending::kRunning, -kInfinity, cohort.entry}, modes.size());
        }
      }
      for (Likelihood& mode : modes) {
        mode.close();
        if (mode.failures() == 0 || !is_usable(mode)) return inference::Replicate::kNoEstimate;
      }
      return judge(drawn);
    };
  };
}

}  // namespace relitest::life
