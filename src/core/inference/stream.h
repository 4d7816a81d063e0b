// The uniform numbers of one simulated test. They depend on nothing but its number and a seed, so
// every trial value of a bound meets the same tests, and so does every call.
#pragma once

#include <cstdint>

namespace relitest::inference {

class Stream {
 public:
  // SplitMix64.
  explicit Stream(std::uint64_t seed) : state_(seed) {}

  // Point `number` of a shifted Sobol sequence. The first 2^k points cover the unit cube far more
  // evenly than random ones, which is worth several times as many tests.
  static constexpr int kPoints = 4096;
  static Stream evenly(int number, std::uint64_t seed);

  double operator()() {
    std::uint64_t bits = next(state_);
    if (even_ != end_) bits = (bits >> 16) | (*even_++ ^ (next(shift_) >> 48)) << 48;
    return (static_cast<double>(bits >> 12) + 0.5) * 0x1p-52;
  }

 private:
  static std::uint64_t next(std::uint64_t& state) {
    std::uint64_t bits = state += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_;
  std::uint64_t shift_ = 0;
  const std::uint16_t* even_ = nullptr;
  const std::uint16_t* end_ = nullptr;
};

}  // namespace relitest::inference
