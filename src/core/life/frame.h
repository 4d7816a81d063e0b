// The parameters in which every life likelihood is written, and what those likelihoods share.
//
// With y centred and scaled, z = theta * y - beta. Srivastava's likelihood (1) is concave in beta
// and theta, so it has at most one maximum, and every step towards it is the same in any unit of
// time. Theta is the last of a point's parameters.
#pragma once

#include "core/inference/model.h"
#include "core/life/model.h"

namespace relitest::life {

using inference::Local;
using inference::Point;
using inference::Position;

struct Frame {
  Model model;
  double centre = 0;
  double width = 1;

  int size() const { return 2; }
  double standardise(double y) const { return (y - centre) / width; }
  double restore(double standard_y) const { return centre + width * standard_y; }
  double y_of(double time) const { return standardise(model.to_y(time)); }

  inference::Box box() const {
    inference::Box box = inference::Box::unbounded(size());
    box.low.back() = model.free_scale() ? 0 : 1;
    if (!model.free_scale()) box.high.back() = 1;
    if (!model.free_location()) {
      // With a free scale, the centre is the fixed location.
      box.low[0] = box.high[0] = model.constant_rate() ? standardise(model.fixed.location) : 0;
    }
    return box;
  }
};

enum class Existence {
  kExists,
  kNoFailure,  // the likelihood rises as the lives grow without end
  kNoSpread,   // all failures share one time, which no unit outlived: it rises as the scale falls
  kNoTime      // no unit ran for any time
};

// A term of the log-likelihood, with its derivatives in beta and theta.
struct Term {
  double value;
  double b, t;
  double bb, bt, tt;

  // Adds f(z), given f and its two derivatives, for z = theta * y - beta.
  void add(double y, double f, double first, double second) {
    value += f;
    b -= first;
    t += first * y;
    bb += second;
    bt -= second * y;
    tt += second * y * y;
  }
  void add_log_theta(double failures, double theta) {
    value += failures * std::log(theta);
    t += failures / theta;
    tt -= failures / theta / theta;
  }
  Local local() const {
    Local local(2);
    local.value = value;
    local.slope = {b, t};
    local.curve(0, 0) = bb;
    local.curve(0, 1) = local.curve(1, 0) = bt;
    local.curve(1, 1) = tt;
    return local;
  }
};

class FramedLikelihood : public inference::Model {
 public:
  const Frame& frame() const { return frame_; }
  const inference::Box& box(int /*piece*/) const override { return box_; }
  inference::Shape shape() const override { return inference::Shape::kConcave; }
  double failures() const { return failures_; }
  // With one parameter the simulation is exact, steps and all.
  double events() const override { return frame_.model.free_scale() ? failures_ : 0; }
  Existence existence() const { return existence_; }
  // A known shape gives an answer even with no failure: a rate of 0, and a bound.
  bool has_answer() const {
    return existence_ == Existence::kExists ||
           (existence_ == Existence::kNoFailure && frame_.model.constant_rate());
  }
  // What log_likelihood() leaves out, since it does not depend on the point.
  double constant() const { return constant_; }

 protected:
  explicit FramedLikelihood(const Frame& frame) : frame_(frame) {}

  Frame frame_;
  inference::Box box_;
  Existence existence_ = Existence::kExists;
  double failures_ = 0;
  double constant_ = 0;
};

}  // namespace relitest::life
