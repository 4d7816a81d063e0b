# The cost of the default bounds: Rscript bench/bounds.R
library(relitest)
source("bench/timing.R")
pdf(NULL)

set.seed(1)
life <- rweibull(20, 1.5, 100)
limits <- list(staggered = runif(20, 30, 200), "one end" = 100, complete = Inf)
cases <- expand.grid(
  test = names(limits), dist = c("weibull", "lognormal"), stringsAsFactors = FALSE
)
show_table("A B10 bound from 20 made-up units", Map(function(test, dist) {
  record <- data.frame(time = pmin(life, limits[[test]]), status = life <= limits[[test]])
  fit <- fit_life(record, dist = dist)
  seconds <- side_by_side(
    survreg = function() survival::survreg(survival::Surv(time, status) ~ 1, record, dist = dist),
    bound = function() quantile(fit), plot = function() plot(fit), calls = 10
  )
  data.frame(
    test, dist,
    ms = 1000 * t(seconds), fits_a_bound = seconds[["bound"]] / seconds[["survreg"]],
    bounds_a_plot = seconds[["plot"]] / seconds[["bound"]]
  )
}, cases$test, cases$dist))

show_table("A curve's bound", lapply(c(
  "crow_amsaa", "gompertz", "modified_gompertz"
), function(model) {
  fit <- fit_growth(failures = c(8, 5, 3, 2, 2), trials = 20, model = model)
  seconds <- side_by_side(
    default = function() reliability(fit),
    calibrated = function() reliability(fit, method = "calibrated"),
    runs = 3
  )
  data.frame(model, seconds = t(seconds))
}))

# The level at which the profile bound would equal the corrected one, where it becomes the default.
show_table("The profile bound at 20,000 failures", lapply(c(
  "weibull", "lognormal"
), function(dist) {
  life <- if (dist == "weibull") rweibull(40000, 1.5) else rlnorm(40000)
  fit <- fit_life(time = pmin(life, median(life)), status = life < median(life), dist = dist)
  bound <- quantile(fit, level = 0.8, method = "profile")$lower
  gap <- function(level) quantile(fit, level = level, method = "rstar")$lower - bound
  data.frame(dist, stated = 0.8, true = uniroot(gap, c(0.7, 0.9), tol = 1e-6)$root)
}))
