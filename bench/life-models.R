# Regression and inspections beside survival::survreg(): Rscript bench/life-models.R
library(relitest)
library(survival)
source("bench/timing.R")

# A made-up test with two stresses, in which about half the units fail.
stressed <- function(rows) {
  set.seed(1)
  test <- data.frame(temp = runif(rows, 60, 140), volts = runif(rows, 5, 20))
  life <- rweibull(rows, 1.5, exp(-8 + 0.5 * arrhenius(test$temp) - 0.3 * log(test$volts)))
  limit <- runif(rows, 0, 2000)
  step <- runif(rows, 20, 200)
  failed <- life <= limit
  cbind(
    test,
    time = pmin(life, limit), status = as.numeric(failed),
    lower = ifelse(failed, step * floor(life / step), limit),
    upper = ifelse(failed, step * ceiling(life / step), NA)
  )
}

cases <- expand.grid(dist = c("weibull", "lognormal"), rows = c(30, 1e6), stringsAsFactors = FALSE)
compare <- function(title, columns, formula) {
  show_table(title, Map(function(dist, rows) {
    test <- stressed(rows)[columns]
    if ("lower" %in% columns) test$lower[test$lower == 0] <- NA
    seconds <- side_by_side(
      ours = function() fit_life(formula, test, dist = dist),
      survreg = function() survreg(formula, test, dist = dist),
      calls = if (rows < 100) 300 else 1, runs = 3
    )
    data.frame(dist, rows, ms = 1000 * t(seconds), ratio = seconds[["survreg"]] / seconds[["ours"]])
  }, cases$dist, cases$rows))
}
compare(
  "Two covariates", c("time", "status", "temp", "volts"),
  Surv(time, status) ~ arrhenius(temp) + log(volts)
)
compare("Intervals", c("lower", "upper"), Surv(lower, upper, type = "interval2") ~ 1)

show_table("Memory beyond the data, with two covariates", lapply(c(1e5, 1e6, 3e6), function(rows) {
  file <- tempfile()
  saveRDS(stressed(rows)[1:4], file, compress = FALSE)
  load <- sprintf("test <- readRDS('%s')", file)
  fit <- "; fit <- fit_life(test, covariates = ~ temp + volts, dist = 'weibull')"
  data.frame(
    rows, bytes_a_row = 1e6 * (peak_megabytes(paste0(load, fit)) - peak_megabytes(load)) / rows
  )
}))
