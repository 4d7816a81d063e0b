// Threads that share out one short job after another. They are our own, and last for one
// calculation: OpenMP keeps its threads, and hangs in a forked process if its parent had used them.
#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <vector>

namespace relitest {

class Crew {
 public:
  // The calling thread is one of the `threads`. There are never more than there are processors.
  explicit Crew(int threads);
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  // Calls job(0) to job(parts - 1), and returns when all are done. The job must not throw.
  void run(int parts, const std::function<void(int)>& job);

 private:
  void take_share(int member) const;

  std::vector<std::thread> workers_;
  const std::function<void(int)>* job_ = nullptr;
  int parts_ = 0;
  std::atomic<long> round_{0};
  std::atomic<int> busy_{0};
};

}  // namespace relitest
