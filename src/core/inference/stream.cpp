#include "core/inference/stream.h"

#include <boost/random/sobol.hpp>
#include <vector>

namespace relitest::inference {
namespace {

constexpr std::size_t kDimensions = 256;  // later draws of a test are plain random numbers

// The leading bits of every coordinate. Boost leaves out the first point, which is 0.
std::vector<std::uint16_t> sobol_points() {
  std::vector<std::uint16_t> points(Stream::kPoints * kDimensions, 0);
  boost::random::sobol sequence(kDimensions);
  for (std::size_t i = kDimensions; i < points.size(); ++i) {
    points[i] = static_cast<std::uint16_t>(sequence() >> 48);
  }
  return points;
}

}  // namespace

Stream Stream::evenly(int number, std::uint64_t seed) {
  static const std::vector<std::uint16_t> points = sobol_points();
  std::uint64_t own = seed * kPoints + number;
  Stream stream(next(own));
  stream.shift_ = next(seed);
  stream.even_ = points.data() + number * kDimensions;
  stream.end_ = stream.even_ + kDimensions;
  return stream;
}

}  // namespace relitest::inference
