#include "bind.h"
#include "core/stress_strength/estimates.h"
#include "core/stress_strength/posterior.h"

namespace stress_strength = relitest::stress_strength;
using bind::List;
using bind::Named;
using bind::or_na;
using bind::Vector;

namespace {

List wrap_efficiency(const stress_strength::Efficiency& efficiency) {
  return List::create(Named("mse") = efficiency.mse,
                      Named("reference_mse") = efficiency.reference_mse,
                      Named("ratio") = or_na(efficiency.ratio));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_system_weights(int s, int k, int m) {
  return stress_strength::system_weights(s, k, m);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_stress_strength(const std::vector<double>& weights, const std::vector<double>& prior,
                               const std::vector<double>& count,
                               const std::vector<double>& posterior) {
  const relitest::Moments bayes = stress_strength::dirichlet_moments(weights, posterior);
  const relitest::Moments umvue = stress_strength::umvue(weights, count);
  return List::create(
      Named("estimate") = or_na(Vector{bayes.mean, umvue.mean}),
      Named("variance") = or_na(Vector{bayes.variance, umvue.variance}),
      Named("prior_mean") = stress_strength::dirichlet_moments(weights, prior).mean);
}

// [[Rcpp::export(rng = false)]]
double cpp_posterior_cdf(const std::vector<double>& weights, const std::vector<double>& posterior,
                         double r) {
  return stress_strength::posterior_cdf(weights, posterior, r);
}

// [[Rcpp::export(rng = false)]]
double cpp_posterior_quantile(const std::vector<double>& weights,
                              const std::vector<double>& posterior, double probability) {
  return stress_strength::posterior_quantile(weights, posterior, probability, bind::progress());
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_prior_from_guess(const std::vector<double>& weights,
                                         const std::vector<double>& guess, double variance) {
  return stress_strength::prior_from_guess(weights, guess, variance);
}

// [[Rcpp::export(rng = false)]]
double cpp_mann_whitney(const std::vector<double>& stress, const std::vector<double>& strength) {
  return stress_strength::mann_whitney(stress, strength);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_bayes_efficiency(const std::vector<double>& weights,
                                const std::vector<double>& prior, const std::vector<double>& probs,
                                double n) {
  return wrap_efficiency(stress_strength::bayes_efficiency(weights, probs, prior, n));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lehmann_efficiency(double lambda, const std::vector<double>& prior, double n) {
  return wrap_efficiency(stress_strength::lehmann_efficiency(lambda, prior, n));
}
