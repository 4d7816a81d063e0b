// The likelihood of lives, with one term a row.
#pragma once

#include "core/life/frame.h"

namespace relitest::life {

struct Row {
  double y;
  double units;
  bool failed;
};

class Likelihood : public FramedLikelihood {
 public:
  Likelihood(const Frame& frame, const Sample& sample);

  // For a simulated test: start again with no rows, add them, and close.
  explicit Likelihood(const Frame& frame);
  void clear();
  void add(const Row& row);
  void close();

  Local log_likelihood(const Position& at) const override;
  std::vector<Position> starts(bool few) const override;
  void for_each_term(const Position& first, const Position& second,
                     const TermVisitor& visit) const override;

 private:
  Local sum(const Row* first, const Row* last, const Point& point) const;

  std::vector<Row> rows_;
};

}  // namespace relitest::life
