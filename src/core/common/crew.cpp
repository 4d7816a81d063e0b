#include "core/common/crew.h"

#include <algorithm>
#include <chrono>
#include <system_error>

namespace relitest {
namespace {

// A job takes microseconds, which is less than it takes to wake a thread.
template <class Ready>
void wait_until(Ready ready) {
  for (int spins = 0; !ready(); spins = std::min(spins + 1, 50000)) {
    if (spins == 50000) {
      std::this_thread::sleep_for(std::chrono::microseconds(50));
    } else if (spins > 2000) {
      std::this_thread::yield();
    }
  }
}

}  // namespace

Crew::Crew(int threads) {
  const int most = std::min(threads, static_cast<int>(std::thread::hardware_concurrency()));
  workers_.reserve(std::max(most - 1, 0));
  try {
    for (int member = 1; member < most; ++member) {
      workers_.emplace_back([this, member] {
        for (long done = 0;; ++done) {
          wait_until([&] { return round_ > done; });
          if (job_ == nullptr) return;
          take_share(member);
          --busy_;
        }
      });
    }
  } catch (const std::system_error&) {
    // The threads that could be started will do.
  }
}

Crew::~Crew() {
  job_ = nullptr;
  ++round_;
  for (std::thread& worker : workers_) worker.join();
}

void Crew::take_share(int member) const {
  const int members = static_cast<int>(workers_.size()) + 1;
  for (int part = member; part < parts_; part += members) (*job_)(part);
}

void Crew::run(int parts, const std::function<void(int)>& job) {
  job_ = &job;
  parts_ = parts;
  busy_ = static_cast<int>(workers_.size());
  ++round_;
  take_share(0);
  wait_until([this] { return busy_ == 0; });
}

}  // namespace relitest
