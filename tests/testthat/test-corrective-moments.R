by_term <- function(moments, column) stats::setNames(moments[[column]], moments$term)

test_that("the listed moments hold", {
  moments <- corrective_moments(c(0.2, 0.1, 0.05), c(0.9, 0.8, 0.5), 10)[-2, ]
  expect_within(moments$mean, c(
    0.87280995, 0.935, 0.89964582, 0.89811357, 0.82921076, 0.87280997, 0.86409093, 0.78249480
  ), 5e-9)
  expect_within(moments$variance, c(
    0.00432492, 0.0014275, 0.00524668, 0.00222955, 0.00566314, 0.00605394, 0.00563723, 0.00633538
  ), 5e-9)
  expect_equal(moments$mse, moments$variance + (moments$mean - moments$mean[1])^2)
})

test_that("the moments agree with listing all outcomes", {
  withr::local_seed(1)
  for (case in 1:40) {
    modes <- sample(3, 1)
    probs <- proportions(sample(c(0, 1, 1, 2.7, 9), modes + 1, TRUE) + c(0.5, numeric(modes)))[
      1:modes
    ]
    effectiveness <- sample(c(0, 0.3, 0.85, 1), modes, TRUE)
    trials <- sample(8, 1)
    expected <- ref_moments(probs, effectiveness, trials)
    moments <- corrective_moments(probs, effectiveness, trials)
    known <- is.finite(expected$mean)
    expect_equal(!is.na(moments$mean), known)
    expect_within(moments$mean[known], expected$mean[known], 1e-13)
    expect_within(moments$variance[known], expected$variance[known], 1e-13)
  }
})

test_that("they agree at a size where the short sums leave terms out", {
  # Two modes, every likely outcome, through the estimators themselves.
  for (probs in list(c(0.004, 0.4), c(0.995, 0.003))) {
    likely <- lapply(probs, function(q) seq(qbinom(1e-15, 600, q), qbinom(1e-15, 600, q, FALSE)))
    outcomes <- subset(expand.grid(likely), Var1 + Var2 <= 600)
    mass <- apply(outcomes, 1, function(x) {
      dmultinom(c(x, 600 - sum(x)), prob = c(probs, 1 - sum(probs)))
    })
    values <- apply(outcomes, 1, function(x) {
      cpp_corrective_estimates(600 - sum(x), x, c(0.9, 0.6))
    })
    means <- c(values %*% mass)
    moments <- corrective_moments(probs, c(0.9, 0.6), 600)[-1, ]
    expect_within(moments$mean, means, 1e-11)
    expect_ratio(moments$variance, c((values - means)^2 %*% mass), 1e-8)
  }
})

test_that("the paper's closed forms for the bias hold", {
  withr::local_seed(2)
  for (n in c(2, 5, 30, 1000, 1e7)) {
    q <- proportions(rexp(7))[-1] * sample(c(1, min(1, 5 / n)), 6, TRUE)
    a <- runif(6)
    unseen <- exp(n * log1p(-q))
    expected <- c(
      p1 = sum(a * q * unseen), p5 = (-1)^n * sum(a * q^(n + 1)), # (2.4) and (3.8)
      p6 = -sum(a * q^2 * unseen / (1 - q)), # (3.12), and next (3.17)
      p7 = sum(a * q * unseen) - sum(a * (1 - unseen)) / n
    )
    bias <- by_term(corrective_moments(q, a, n, nsim = 100), "bias")
    expect_within(bias[names(expected)], expected, 1e-14)
    expect_lte(-bias[["p6"]], corrective_bias_bound(n, 1 - sum(q)))
  }
})

test_that("the paper's examples hold", {
  expect_within(corrective_moments(rep(0.1, 10), 0.99, 100)$mean[1], 0.99, 1e-4)
  expect_within(by_term(corrective_moments(rep(0.09, 10), 1, 5), "bias")[["p5"]], 0, 5e-4)
  table <- corrective_bias_bound(c(2, 3, 4, 5, 10, 25, 50))
  expect_equal(signif(table, c(2, 2, 2, 2, 2, 2, 3)), c(.25, .15, .11, .082, .039, .015, .00743))
  # The inner bound of (3.14), with K = 100, is passed by ten modes of 0.1 and ninety of 0.
  bias <- by_term(corrective_moments(c(rep(0.1, 10), numeric(90)), 1, 10), "bias")[["p6"]]
  expect_within(c(0.01 * 0.99^9, -bias), c(0.0091, 0.0387), 5e-5)
  expect_equal(-bias, corrective_bias_bound(10))
})

test_that("p2 is simulated when it must be, says so, and leaves the random stream alone", {
  withr::local_seed(3)
  before <- .Random.seed
  simulated <- corrective_moments(rep(0.02, 20), 0.8 + 1:20 * 1e-9, 50)[4, ]
  expect_identical(.Random.seed, before)
  exact <- corrective_moments(rep(0.02, 20), 0.8, 50)[4, ]
  expect_equal(c(simulated$method, exact$method), c("simulated", "exact"))
  expect_within(simulated$mean, exact$mean, 4 * simulated$std.error)
  expect_ratio(simulated$variance, exact$variance, 0.05)
  expect_match(printed(corrective_moments(0.5, 1, 2)), "p2 is 0/0 with probability 0.25")
})

test_that("bad designs get clear errors", {
  expect_input_error(corrective_moments(c(0.7, 0.7), 1, 10), "sums to 1.4")
  expect_input_error(corrective_moments(c(0.1, 0.1), c(0.5, 80), 10), "mode 2 has 80")
  expect_input_error(corrective_moments(rep(0.1, 3), c(0.5, 0.5), 10), "2 values")
  expect_input_error(corrective_bias_bound(0), "`trials`")
  expect_limit_error(corrective_moments(1:3000 / 1e7, 0.5, 10), "2,000")
})
