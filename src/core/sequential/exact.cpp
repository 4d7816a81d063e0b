#include "core/sequential/exact.h"

#include <exception>
#include <numeric>
#include <utility>

#include "core/common/crew.h"
#include "core/sequential/rows.h"
#include "core/sequential/sweep.h"

namespace relitest::sequential {
namespace {

// Each lane runs on one thread, and takes one unbroken run of blocks of rows, so that a row and its
// children stay in one core's cache. The runs are those that would have shared the last layer's
// work evenly.
class Lanes {
 public:
  Lanes(const Rows& rows, Machine machine)
      : rows_(rows),
        kernel_(choose_kernel(rows.inner, machine.portable)),
        block_(std::clamp(rows.size() / (128 * machine.threads), 8, 2048)),
        lanes_(rows.size() < 64 ? 1 : machine.threads) {
    for (int row = 0; row < rows.size(); ++row) {
      if (row % block_ == 0) block_last_.push_back(-1);
      block_last_.back() = std::max(block_last_.back(), rows.rows[row].last);
    }
    block_work_.resize(block_last_.size());
  }

  // Sweeps one layer and returns its exceptions.
  std::vector<Exception> run(const Sweep& sweep) {
    const auto exists = [&sweep](const Row& row) { return row.first <= sweep.layer; };
    const int end = static_cast<int>(
        std::partition_point(rows_.rows.begin(), rows_.rows.end(), exists) - rows_.rows.begin());
    const int lanes = static_cast<int>(lanes_.size());
    share_out((end + block_ - 1) / block_);
    crew_.run(lanes, [&](int lane) { run_lane(sweep, lane, end); });
    std::vector<Exception> found;
    for (Lane& lane : lanes_) {
      if (lane.error) std::rethrow_exception(lane.error);
      found.insert(found.end(), lane.found.begin(), lane.found.end());
      lane.found.clear();
    }
    return found;
  }

 private:
  struct alignas(64) Lane {
    int first_block = 0;
    int end_block = 0;
    std::vector<Exception> found;
    std::exception_ptr error;  // none may leave a thread
  };

  void share_out(int blocks) {
    const double total = std::accumulate(block_work_.begin(), block_work_.begin() + blocks, 0.0);
    double dealt = 0;
    int block = 0;
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      const double due = total * static_cast<double>(lane + 1) / static_cast<double>(lanes_.size());
      lanes_[lane].first_block = block;
      while (block < blocks && dealt + block_work_[block] / 2 < due) dealt += block_work_[block++];
      lanes_[lane].end_block = block;
    }
    lanes_.back().end_block = blocks;
  }

  void run_lane(const Sweep& sweep, std::size_t lane, int end) {
    try {
      for (int block = lanes_[lane].first_block; block < lanes_[lane].end_block; ++block) {
        if (block_last_[block] < sweep.layer) continue;
        const int begin = block * block_;
        block_work_[block] =
            kernel_(sweep, begin, std::min(begin + block_, end), lanes_[lane].found);
      }
    } catch (...) {
      lanes_[lane].error = std::current_exception();
    }
  }

  const Rows& rows_;
  SweepRows kernel_;
  int block_;
  std::vector<Lane> lanes_;
  std::vector<int> block_last_;
  Vector block_work_;
  Crew crew_{static_cast<int>(lanes_.size())};
};

void record(const Sweep& sweep, const std::vector<Exception>& found, ExactPlan& plan) {
  if (found.empty()) return;
  double floor = kInfinity;
  for (const Exception& exception : found) {
    Vector counts = sweep.rows->counts(exception.row, sweep.layer, exception.j);
    floor = std::min(floor, sweep.problem->belief(counts).posterior_variance());
    plan.exceptions.push_back(sweep.problem->rank(counts));
    if (sweep.rows->fold == Fold::kNone) continue;
    std::reverse(counts.begin(), counts.end());
    plan.exceptions.push_back(sweep.problem->rank(counts));
  }
  plan.exception_layers.push_back(sweep.layer);
  plan.exception_floor.push_back(floor);
}

}  // namespace

double exact_bytes(const Problem& problem, double enough) {
  return layout_bytes(problem, best_fold(problem), enough);
}

ExactPlan solve_exact(const Problem& problem, Machine machine, const Progress& progress) {
  ExactPlan plan{problem.start().posterior_variance(), {}, {}, {}};
  const Rows rows(problem, best_fold(problem), progress);
  if (rows.size() == 1) return plan;

  Layer next(rows);
  Layer current(rows);
  Lanes lanes(rows, machine);
  const int last = rows.rows[1].last;
  for (int layer = last; layer >= 0; --layer) {
    // The work in a layer rises and falls much as n^2 (J - n) does.
    const double left = (layer + 1.0) / (last + 1.0);
    progress(1 - left * left * left * (4 - 3 * left));
    const Sweep sweep{&problem, &rows, layer, next.spans(), current.spans()};
    record(sweep, lanes.run(sweep), plan);
    std::swap(next, current);
  }
  plan.risk -= next.spans()[1].values[0];
  std::sort(plan.exceptions.begin(), plan.exceptions.end());
  plan.exceptions.erase(std::unique(plan.exceptions.begin(), plan.exceptions.end()),
                        plan.exceptions.end());
  return plan;
}

}  // namespace relitest::sequential
