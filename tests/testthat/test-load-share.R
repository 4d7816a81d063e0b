sample_fit <- function(...) fit_load_share(example_data("load_share.csv"), ...)

eyes <- function() {
  testthat::skip_if_not_installed("survival")
  eye <- split(survival::diabetic, survival::diabetic$trt)
  data.frame(
    time_a = eye$`1`$time, status_a = eye$`1`$status, time_b = eye$`0`$time,
    status_b = eye$`0`$status
  )
}

# A fit that holds these rates, and cohorts watched for `limits`.
known_model <- function(rates, limits, counts, change_time = NULL) {
  fit <- fit_load_share(NULL, limits, 0, limits, 0, counts, limits, change_time)
  fit$tally$exposure[] <- 1
  fit$tally$events <- ifelse(is.na(fit$slots), 0, rates[fit$slots])
  fit
}

ten_rates <- c(
  a_early = 0.5, a_late = 0.9, a_after_early = 1.1, a_after_carried = 1.6, a_after_late = 1.3,
  b_early = 0.6, b_late = 0.4, b_after_early = 2, b_after_carried = 0.8, b_after_late = 2.5
)

test_that("the diabetic eyes have their known rates, and ties are never silent", {
  expect_message(fit <- fit_load_share(eyes()), "6 units both parts failed at once")
  known <- c(
    a = 28 / 5650.1, a_after = 20 / 2007.45, b = 83 / 5650.1, b_after = 12 / 710.59,
    both = 6 / 5650.1
  )
  expect_equal(coef(fit), known)
  expect_message(dropped <- fit_load_share(eyes(), ties = "drop"), "6 units.*dropped")
  expect_equal(nobs(dropped), 191)
  expect_named(coef(dropped), names(known)[1:4])
})

test_that("the rates maximise the paper's likelihood, written separately", {
  for (change_time in list(NULL, 0.7)) {
    rates <- if (is.null(change_time)) {
      c(a = 0.5, a_after = 1.1, b = 0.6, b_after = 2)
    } else {
      ten_rates
    }
    record <- simulate(known_model(rates, c(0.5, 1.5, 2.5), c(20, 50, 80), change_time), seed = 1)
    fit <- fit_load_share(record, change_time = change_time)
    value <- function(log_rates) {
      if (is.null(change_time)) {
        ref_freund_loglik(exp(log_rates), record)
      } else {
        ref_change_loglik(exp(log_rates), record, change_time)
      }
    }
    best <- optim(
      log(rates), value,
      method = "BFGS", hessian = TRUE,
      control = list(fnscale = -1, reltol = 1e-14)
    )
    expect_ratio(coef(fit), exp(best$par), 1e-5)
    expect_equal(c(logLik(fit)), best$value)
    expect_ratio(diag(vcov(fit)), diag(solve(-best$hessian)) * coef(fit)^2, 1e-4)
    times <- c(0.3, 0.7, 2)
    expected <- sapply(times, function(time) ref_parallel_reliability(coef(fit), time, change_time))
    expect_within(predict(fit, times)$parallel, expected, 1e-7)
    for (system in c("parallel", "series")) {
      curve <- function(time) predict(fit, time)[[system]]
      area <- integrate(curve, 0, 0.7)$value + integrate(curve, 0.7, 40)$value
      expect_ratio(mean_life(fit, system = system)$estimate, area, 1e-6)
    }
  }
})

test_that("the asymptotic variances agree with simulation, also for an evenly shared load", {
  withr::local_seed(2)
  # In both models a + b = a_after, where the paper's formula is 0 / 0.
  models <- list(
    known_model(c(a = 0.5, a_after = 1, b = 0.5, b_after = 2), c(0.5, 2), c(300, 700)),
    known_model(ten_rates, c(0.5, 2), c(300, 1200), 0.7)
  )
  for (model in models) {
    design <- load_share_design(model)
    estimates <- replicate(600, {
      model$tally <- with(draw_pairs(model, design), cpp_load_share_tally(
        time_a, status_a, time_b, status_b, rep(1, length(time_a)), model$change_time
      ))
      from_tally(cpp_load_share_rates, model)$estimate
    })
    variances <- from_tally(
      cpp_load_share_variances, model, model$change_time, design$limit, design$count
    )
    expect_ratio(apply(estimates, 1, var), variances, 0.2)
  }
})

test_that("the variance of alpha' is the corrected formula, and the others the paper's", {
  fit <- sample_fit(time_on_test = 500)
  rate <- as.list(coef(fit))
  limit <- fit$data$time_on_test
  total <- rate$a + rate$b
  gap <- total - rate$a_after
  events <- rate$b * sum(
    (1 - exp(-total * limit)) / total - exp(-rate$a_after * limit) * (1 - exp(-gap * limit)) / gap
  )
  expected <- c(rate$a * total / sum(1 - exp(-total * limit)), rate$a_after^2 / events)
  expect_ratio(diag(vcov(fit, "expected"))[1:2], expected, 1e-10)
  expect_input_error(vcov(sample_fit(), "expected"), "time_on_test")
})

test_that("a rate with no event is 0 with a bound, and one with no time at risk is not estimable", {
  fit <- fit_load_share(time_a = c(10, 50), status_a = 1:0, time_b = 50, status_b = 0)
  expect_message(rates <- coef(fit), "Not estimable.*a_after")
  expect_equal(rates, c(a = 1 / 60, a_after = NA, b = 0, b_after = 0))
  expect_equal(unname(confint(fit, level = 0.9)[-1, 2]), c(Inf, -log(0.05) / c(60, 40)))
  expect_equal(reliability(fit, time = 20)$estimate, 1)
  # The bound must allow for b at its own bound, with A failing at once when left alone.
  total <- (1 - log(0.05)) / 60
  allowed <- exp(-20 * total) + (1 / 60) / total * (1 - exp(-20 * total))
  expect_lte(reliability(fit, time = 20)$lower, allowed)
  expect_match(printed(fit), "unbounded")
  early <- sample_fit(change_time = 600)
  expect_equal(
    reliability(early, time = 100)[1:3], reliability(sample_fit(), time = 100)[1:3],
    tolerance = 1e-7
  )
  expect_no_estimate(reliability(early, time = 700), "a_late")
  expect_match(printed(early), "not estimable")
})

test_that("a part censored before its partner ends the unit's record there", {
  expect_message(
    fit <- fit_load_share(time_a = c(30, 10), status_a = 0:1, time_b = c(80, 25), status_b = 1),
    "1 unit \\(first in row 1\\).*1 later failure"
  )
  expect_equal(fit$rates$events, c(1, 0, 0, 1))
  expect_equal(fit$rates$time_at_risk, c(40, 0, 40, 15))
})

test_that("the profile bound is the least value that the likelihood ratio allows", {
  withr::local_seed(3)
  fit <- sample_fit()
  events <- fit$rates$events
  parallel <- function(r) {
    alone <- function(lost, rate) {
      lost * (exp(-rate * 150) - exp(-(r[1] + r[3]) * 150)) / (r[1] + r[3] - rate)
    }
    exp(-(r[1] + r[3]) * 150) + alone(r[3], r[2]) + alone(r[1], r[4])
  }
  on_edge <- function(direction) {
    fall <- function(t) 2 * sum(events * (exp(t * direction) - 1 - t * direction)) - qnorm(0.95)^2
    parallel(
      coef(fit) * exp(uniroot(fall, c(0, 1), extendInt = "upX", tol = 1e-13)$root * direction)
    )
  }
  least <- min(replicate(
    3, optim(runif(4), on_edge, control = list(reltol = 1e-13, maxit = 2000))$value
  ))
  expect_within(reliability(fit, 0.95, "profile", 150)$lower, least, 1e-7)
  # A series system is one exponential life.
  first <- fit_life(time = 2385.5 / 8, count = 8)
  expect_within(
    reliability(fit, 0.95, "profile", 150, "series")$lower,
    reliability(first, 0.95, "profile", 150)$lower, 1e-8
  )
})

test_that("calibration gives the exact bound for a series system watched to its first failures", {
  fit <- fit_load_share(
    time_a = c(2, 9, 4), status_a = 1, time_b = c(5, 3, 11), status_b = 1, constraint = "symmetric"
  )
  bound <- mean_life(fit, method = "calibrated", system = "series", replicates = 10000)
  expect_ratio(bound$lower, 2 * 9 / qchisq(0.95, 6), 0.03)
  expect_equal(reliability(fit, time = c(0, 1e5), method = "calibrated")$lower, c(1, 0))
})

test_that("the tests are likelihood ratios against the constrained fits", {
  ratio <- function(full, null) 2 * c(logLik(full) - logLik(null))
  for (change_time in list(NULL, 150)) {
    fit <- sample_fit(change_time = change_time)
    nulls <- lapply(c("independent", "symmetric"), function(x) {
      sample_fit(change_time = change_time, constraint = x)
    })
    if (!is.null(change_time)) nulls <- c(nulls, list(sample_fit()))
    tests <- load_share_test(fit)
    expect_equal(tests$statistic, sapply(nulls, ratio, full = fit))
    expect_equal(
      tests$df, attr(logLik(fit), "df") - sapply(nulls, function(x) attr(logLik(x), "df"))
    )
    expect_equal(tests$p.value, pchisq(tests$statistic, tests$df, lower.tail = FALSE))
  }
})

test_that("a common cause alone is not taken for strain", {
  fit <- suppressMessages(fit_load_share(eyes()))
  shocks <- function(x) {
    rates <- exp(x[c(1, 1, 2, 2, 3)]) + c(0, 1, 0, 1, 0) * exp(x[3])
    sum(fit$rates$events * log(rates) - rates * fit$rates$time_at_risk)
  }
  best <- optim(rep(-5, 3), shocks, method = "BFGS", control = list(fnscale = -1, reltol = 1e-15))
  expect_within(load_share_test(fit)$statistic[1], 2 * (c(logLik(fit)) - best$value), 1e-6)
})

test_that("counts equal repeated rows, and the fit prints, tidies and plots", {
  record <- example_data("load_share.csv")
  repeated <- fit_load_share(record[rep(1:10, 1:10), ], ignore = "unit")
  expect_equal(tidy(sample_fit(count = 1:10)), tidy(repeated))
  symmetric <- sample_fit(constraint = "symmetric")
  expect_equal(unname(coef(symmetric)), rep(c(8 / 4771, 5 / 681.5), 2))
  expect_equal(cov2cor(vcov(symmetric))["a", "b"], 1)
  expect_equal(glance(symmetric)$nobs, 10)
  expect_equal(draw(symmetric)$series$estimate[1], 1)
  expect_snapshot({
    sample_fit(unit = "hours")
    summary(sample_fit(unit = "hours"), time = 100)
    show_error(fit_load_share(time_a = 1, status_a = 1))
    show_error(fit_load_share(time_a = c(1, -1), status_a = 1, time_b = 2, status_b = 1))
    show_error(sample_fit(change_time = 0))
  })
})

test_that("a common cause goes on striking a lone survivor, or the fit is refused", {
  withr::local_seed(1)
  shock <- rexp(20000)
  fit <- function(constraint) {
    suppressMessages(fit_load_share(
      time_a = pmin(rexp(20000), shock), status_a = 1, time_b = pmin(rexp(20000), shock),
      status_b = 1, constraint = constraint
    ))
  }
  # Two lives of rate 2 whose least has rate 3: the greater has the mean 1/2 + 1/2 - 1/3.
  for (constraint in c("none", "symmetric")) {
    expect_within(mean_life(fit(constraint))$estimate, 2 / 3, 0.015)
  }
  expect_input_error(fit("independent"), "overstate a parallel system")
})
