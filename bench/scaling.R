# Time and memory against size, for what should be linear: Rscript bench/scaling.R
library(relitest)
source("bench/timing.R")
set.seed(1)

show_table("Nanoseconds an item", lapply(c(1e4, 1e5, 1e6), function(size) {
  counts <- rpois(size, 3)
  values <- runif(size)
  seconds <- side_by_side(
    growth_stages = function() fit_growth(successes = counts, failures = rev(counts)),
    corrective_modes = function() {
      fit_corrective(successes = 1e7, failures = counts, effectiveness = values)
    },
    mann_whitney = function() mann_whitney_reliability(values, rev(values)),
    runs = 3
  )
  data.frame(size, t(1e9 * seconds / size))
}))

probs <- runif(100) / 100
effectiveness <- runif(100)
show_table("corrective_moments(), 100 trials and 100 distinct modes", list(data.frame(
  seconds = side_by_side(function() corrective_moments(probs, effectiveness, 100))
)))
