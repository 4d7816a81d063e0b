#include "core/inference/rstar.h"

#include <cmath>

namespace relitest::inference {

double root_correction(const Model& model, const Target& target, const Peak& peak, const Edge& edge,
                       double root) {
  const int size = peak.local.size();
  const Box& box = model.box(peak.at.piece);
  if (edge.at.piece != peak.at.piece || !std::isfinite(edge.place)) return kNoValue;
  Matrix own(size);     // the covariance of the score at the peak with itself,
  Matrix cross(size);   // with the score at the edge,
  Point fall(size, 0);  // and with the fall in log-likelihood between them
  model.for_each_term(peak.at, edge.at, [&](double units, const Local& top, const Local& side) {
    for (int i = 0; i < size; ++i) {
      fall[i] += units * top.slope[i] * (top.value - side.value);
      for (int j = 0; j < size; ++j) {
        own(i, j) += units * top.slope[i] * top.slope[j];
        cross(i, j) += units * top.slope[i] * side.slope[j];
      }
    }
  });

  // The information along the surface of constant target comes from the Lagrangian's curvature.
  Local gap = target.gap(edge.at, edge.place);
  Local held = model.log_likelihood(edge.at);
  Matrix top = peak.local.curve;
  for (int i = 0; i < size; ++i) {
    if (box.is_fixed(i)) gap.slope[i] = fall[i] = 0;
  }
  held.add(gap, 0, -dot(held.slope, gap.slope) / dot(gap.slope, gap.slope), 0);
  for (Matrix* matrix : {&own, &cross, &top, &held.curve}) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size && box.is_fixed(i); ++j) {
        (*matrix)(i, j) = (*matrix)(j, i) = i == j ? 1 : 0;
      }
    }
  }
  Point across = gap.slope;
  Point unused(size, 0);
  double log_u = solve_any(cross, fall) - solve_any(own, unused) +
                 (solve_any(top, unused) - solve_any(held.curve, across)) / 2;
  log_u += std::log(std::abs(dot(gap.slope, fall)) / std::sqrt(std::abs(dot(gap.slope, across))));
  return (log_u - std::log(root)) / root;
}

}  // namespace relitest::inference
