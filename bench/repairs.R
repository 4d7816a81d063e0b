# How the time of a repairable fit and its bound grows with the failures: Rscript bench/repairs.R
library(relitest)
source("bench/timing.R")

set.seed(1)
show_table("One made-up system, and a fleet of 100", lapply(10^(4:6), function(failures) {
  ages <- sort(runif(failures)^1.5)
  system <- sample(100, failures, TRUE)
  ends <- setNames(runif(100, 0.5, 1), 1:100)
  seconds <- side_by_side(
    one = function() mean_life(fit_repairable(time = ages, end = 1)),
    fleet = function() {
      mean_life(fit_repairable(time = unname(ages * ends[system]), system = system, end = ends))
    },
    runs = 3
  )
  data.frame(failures, microseconds_each = t(1e6 * seconds / failures))
}))
