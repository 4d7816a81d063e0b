# An optimal acceptance plan, search and all, beside one backward pass in plain R over as many
# trials as the plan may take: Rscript bench/acceptance.R
library(relitest)
source("bench/timing.R")

plain_pass <- function(bad, good, horizon, prices = c(4000, 4000)) {
  middle <- (bad + good) / 2
  for (n in horizon:0) {
    relative <- function(r) exp((n - 0:n) * log(r / middle) + 0:n * log((1 - r) / (1 - middle)))
    on <- if (n < horizon) 1 + middle * value[-(n + 2)] + (1 - middle) * value[-1] else Inf
    value <- pmin(prices[1] * relative(bad), prices[2] * relative(good), on)
  }
  value
}

show_table("Risks of 10% each", Map(function(bad, good) {
  plan <- function(...) acceptance_plan(bad, 0.9, good, 0.1, ...)
  row <- glance(plan())
  seconds <- side_by_side(plan = plan, pass = function() plain_pass(bad, good, row$max_size))
  data.frame(
    bad, good, row[c("fixed_size", "expected_size", "dual_bound", "max_size")],
    wald = plan(method = "wald")$expected_size, seconds = t(seconds),
    ratio = seconds[["plan"]] / seconds[["pass"]]
  )
}, c(0.8, 0.9, 0.5, 0.9, 0.99), c(0.95, 0.97, 0.541, 0.923, 0.9966)))
