// Searches of a likelihood: for its maxima, and for the edge of a confidence region.
#pragma once

#include "core/inference/optimiser.h"

namespace relitest::inference {

struct Peak {
  Position at;
  Local local;
};

// `place` is the target's, and is infinite if the region has no edge on that side.
struct Edge {
  Position at;
  double place;
};

class Search {
 public:
  Search(const Model& model, Care care, const Progress& progress)
      : model_(model), care_(care), progress_(progress) {}

  Peak peak_from(Position start) const;

  // The local maxima reached from `starts`, the best first.
  std::vector<Peak> peaks(const std::vector<Position>& starts) const;

  // The point with the most extreme target among those whose log-likelihood is at least `floor`.
  // `side` is -1 for the least and 1 for the greatest, and `step` is a guess at the distance.
  Edge edge(const Target& target, int side, double floor, const std::vector<Position>& inside,
            double step) const;

  // Whether some point with a log-likelihood above `floor` has the target at `place` or beyond.
  bool reaches(const Target& target, int side, double place, double floor,
               std::vector<Position> warm) const;

 private:
  // A point of the profile. `merit` is what was maximised, which includes any pull.
  struct Held {
    Position at;
    double log_likelihood;
    double merit;
  };

  Held hold(const Target& target, double aim, const std::vector<Position>& starts) const;
  Held hold_exactly(const Target& target, double aim, Position at) const;
  Held pull(const Target& target, double aim, Position at) const;
  Edge follow(const Target& target, int side, double floor, Position inside, double step) const;
  double height(const Position& at) const { return model_.log_likelihood(at).value; }

  const Model& model_;
  Care care_;
  const Progress& progress_;
};

}  // namespace relitest::inference
