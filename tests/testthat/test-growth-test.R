test_that("the paper's gaps give the listed p-values", {
  gaps <- c(1, 1, 1, 3, 5, 1, 1, 4)
  expect_equal(growth_test(gaps)$p.value, 1 / 6)
  expect_equal(growth_test(c(gaps, 37))$p.value, 1 / 24)
  expect_equal(growth_test(fit_growth(barlow_scheuer))$p.value, 1 / 6)
  expect_equal(growth_test(fit_growth(barlow_scheuer), last_closed = TRUE)$p.value, 1 / 24)
  expect_snapshot(growth_test(fit_growth(barlow_scheuer)))
})

test_that("Mann's test agrees with listing all arrangements", {
  withr::local_seed(1)
  for (case in 1:25) {
    gaps <- sample(4, sample(2:6, 1), replace = TRUE)
    expect_equal(growth_test(gaps)$p.value, ref_mann_p(gaps))
    expect_equal(growth_test(gaps, "decline")$p.value, ref_mann_p(rev(gaps)))
  }
})

test_that("it is exact at 200 gaps, far into the tail, and says when it is not", {
  expect_ratio(growth_test(rep(1:2, each = 100))$p.value, 1 / choose(200, 100), 1e-10)
  expect_ratio(growth_test(1:150)$p.value, exp(-lfactorial(150)), 1e-10)
  gaps <- withr::with_seed(2, rgeom(201, seq(0.4, 0.2, length.out = 201)) + 1)
  expect_match(growth_test(gaps[-1])$method, "exact")
  expect_match(growth_test(gaps)$method, "tie-corrected normal approximation")
  # Kendall's S moves in steps of 2, so its continuity correction of 1 is the same as ours.
  kendall <- cor.test(1:201, gaps, "greater", "kendall", exact = FALSE, continuity = TRUE)
  expect_equal(growth_test(gaps)$p.value, kendall$p.value)
})

test_that("only random tie-breaking uses the random stream", {
  withr::local_seed(3)
  before <- .Random.seed
  growth_test(c(1, 1, 2))
  expect_identical(.Random.seed, before)
  p_values <- replicate(30, growth_test(c(1, 1, 2), ties = "random")$p.value)
  expect_equal(sort(unique(round(6 * p_values))), c(1, 3))
})

test_that("other stages get the exact conditional test", {
  withr::local_seed(4)
  for (case in 1:25) {
    trials <- sample(3:6, sample(2:4, 1), replace = TRUE)
    failures <- c(2, rbinom(length(trials) - 1, trials[-1], runif(1)))
    test <- growth_test(fit_growth(failures = failures, trials = trials))
    expect_match(test$method, "Conditional trend test on stage counts \\(exact")
    expect_equal(test$p.value, ref_trend_p(failures, trials))
  }
  large <- growth_test(fit_growth(failures = c(5100, 5000), trials = 2e4))
  expect_match(large$method, "approximation")
  expect_within(large$p.value, phyper(5000, 2e4, 2e4, 10100), 1e-4)
})

test_that("a trial-by-trial record shows how each stage ended", {
  stage <- c(1, 2, 2, 3, 3, 3)
  closed <- growth_test(fit_growth(stage = stage, outcome = c(0, 1, 0, 1, 1, 0)))
  expect_equal(closed$p.value, 1 / 6)
  open <- growth_test(fit_growth(stage = stage, outcome = c(0, 0, 1, 1, 1, 0)))
  expect_match(open$method, "Conditional")
})

test_that("too little to test is an error", {
  expect_no_estimate(growth_test(3), "two gaps")
  expect_no_estimate(growth_test(fit_growth(successes = 3, failures = 2)), "two stages")
  expect_input_error(growth_test(c(1, -2)), "gap 2 has -2")
  expect_input_error(growth_test(fit_growth(failures = 3:1, trials = 5), method = "mann"), "ended")
})

test_that("ages at failure are not taken for gaps without a word", {
  ages <- cumsum(c(90, 70, 64, 50, 41, 33, 20, 18, 9, 4.5))
  expect_match(printed(growth_test(ages)), "Caution.*`cumulative = TRUE`")
  expect_equal(growth_test(ages, "decline", cumulative = TRUE)$p.value, 1 / factorial(10))
  expect_no_match(printed(growth_test(ages, cumulative = FALSE)), "Caution")
  expect_no_match(printed(growth_test(c(1, 1, 1, 3, 5, 1, 1, 4))), "Caution")
  expect_input_error(growth_test(c(5, 3), cumulative = TRUE), "value 2 has 3")
})
