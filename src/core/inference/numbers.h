// A fixed number of doubles, kept off the heap when there are at most `Few`: a simulation makes
// millions of them. Boost's small_vector would do, but it draws false warnings from g++ 12.
#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <iterator>

#include "core/common/types.h"

namespace relitest::inference {

template <std::size_t Few>
class Numbers {
 public:
  Numbers() = default;
  explicit Numbers(std::size_t size, double value = 0)
      : size_(size), many_(size > Few ? size : 0, value) {
    few_.fill(value);
  }
  template <class Iterator, class = typename std::iterator_traits<Iterator>::value_type>
  Numbers(Iterator first, Iterator last) : Numbers(std::distance(first, last)) {
    std::copy(first, last, begin());
  }
  Numbers(std::initializer_list<double> values) : Numbers(values.begin(), values.end()) {}

  std::size_t size() const { return size_; }
  double* begin() { return size_ > Few ? many_.data() : few_.data(); }
  const double* begin() const { return size_ > Few ? many_.data() : few_.data(); }
  double* end() { return begin() + size_; }
  const double* end() const { return begin() + size_; }
  double& operator[](std::size_t i) { return begin()[i]; }
  double operator[](std::size_t i) const { return begin()[i]; }
  double& back() { return end()[-1]; }
  double back() const { return end()[-1]; }
  bool operator==(const Numbers& other) const { return std::equal(begin(), end(), other.begin()); }

 private:
  std::size_t size_ = 0;
  std::array<double, Few> few_{};
  Vector many_;
};

}  // namespace relitest::inference
