test_that("Barlow and Scheuer's example is reproduced", {
  fit <- fit_growth(barlow_scheuer)
  assignable <- c(rep(22 / 27, 3), 11 / 27, rep(22 / 63, 3), 11 / 54, 11 / 378)
  expect_equal(unname(coef(fit)), c(10 / 54, assignable))
  expect_equal(reliability(fit)$estimate, 11 / 14)
  expect_equal(which(fit$block == fit$block[5]), 5:7)
  lower <- function(method) reliability(fit, method = method)$lower
  expect_within(lower("pooled"), 0.5277318, 5e-8)
  expect_within(lower("last_stage"), 0.5848259, 5e-8)
  expect_within(lower("ordered"), 0.5991271, 5e-8)
  expect_equal(example_data("growth_stages.csv"), barlow_scheuer)
})

test_that("the estimate is the max-min formula's, and its likelihood the multinomial's", {
  withr::local_seed(1)
  for (case in 1:100) {
    stages <- sample(12, 1)
    successes <- rpois(stages, 2)
    assignable <- pmax(rpois(stages, 1.5), successes == 0)
    inherent <- rpois(stages, 0.5)
    fit <- fit_growth(successes = successes, assignable = assignable, inherent = inherent)
    expect_within(fitted(fit), ref_max_min(successes, assignable, inherent), 1e-14)
    terms <- vapply(seq_len(stages), function(i) {
      chances <- c(fit$inherent, fit$assignable[i], fit$reliability[i])
      dmultinom(c(inherent[i], assignable[i], successes[i]), prob = chances, log = TRUE)
    }, 0)
    expect_equal(c(logLik(fit)), sum(terms))
  }
})

test_that("the bounds agree with enumeration and with qbeta()", {
  withr::local_seed(2)
  for (case in 1:30) {
    trials <- sample(5, sample(4, 1), replace = TRUE)
    successes <- rbinom(length(trials), trials, 0.7)
    level <- runif(1, 0.5, 0.999)
    fit <- fit_growth(successes = successes, trials = trials)
    ordered <- reliability(fit, level, "ordered")$lower
    expect_within(ordered, ref_ordered_bound(successes, trials, level), 1e-7)
    expect_gte(ordered, reliability(fit, level, "last_stage")$lower - 1e-14)
    pooled <- qbeta(1 - level, sum(successes), sum(trials - successes) + 1)
    expect_within(reliability(fit, level)$lower, pooled, 1e-13)
  }
})

test_that("all passes and all failures give proper bounds", {
  passes <- fit_growth(successes = c(4, 6), failures = 0)
  expect_equal(reliability(passes)$lower, 0.05^(1 / 10))
  expect_equal(reliability(passes, method = "ordered")$lower, 0.05^(1 / 10))
  expect_equal(reliability(passes, method = "last_stage")$lower, 0.05^(1 / 6))
  for (method in c("pooled", "last_stage", "ordered")) {
    bound <- reliability(fit_growth(successes = 0, failures = c(2, 3)), method = method)
    expect_equal(c(bound$estimate, bound$lower), c(0, 0))
  }
})

test_that("a stage without information claims no growth", {
  fit <- fit_growth(
    successes = c(0, 1, 0, 0, 9), assignable = c(0, 1, 0, 0, 1), inherent = c(0, 0, 0, 4, 0)
  )
  expect_equal(unname(fitted(fit)), 0.75 * c(0.5, 0.5, 0.5, 0.5, 0.9))
  expect_match(printed(fit), "stage 1, stage 3 and stage 4 took the estimate")
  expect_equal(unname(fitted(fit_growth(successes = 0, assignable = 0, inherent = 2:3))), c(0, 0))
  expect_no_estimate(fit_growth(successes = 0, failures = 0), "no trials")
})

test_that("one row a trial gives the same fit as counts", {
  trials <- fit_growth(example_data("growth_trials.csv"))
  counts <- fit_growth(
    successes = c(0, 1, 0, 3, 3, 7), assignable = c(1, 1, 1, 1, 1, 0),
    inherent = c(0, 0, 1, 0, 1, 1)
  )
  expect_equal(tidy(trials), tidy(counts))
  for (outcome in list(c(FALSE, TRUE), 0:1, factor(c(" No-Go", "GO")), c("F", "s"))) {
    expect_equal(fit_growth(outcome = outcome, stage = 1:2)$stages$successes, 0:1)
  }
})

test_that("stage 10 comes after stage 9", {
  for (stage in list(c(10, 9), c("10", "9"), factor(c("Build 10", "Build 9")))) {
    fit <- fit_growth(stage = stage, successes = c(9, 5), trials = 10)
    expect_equal(unname(fitted(fit)), c(0.5, 0.9))
    expect_match(printed(fit), "not in stage order")
  }
  for (stage in list(c("prototype", "final"), c("T-1", "T-2"), factor(c("a", "z")))) {
    expect_equal(fit_growth(stage = stage, successes = c(5, 9), trials = 10)$reliability, c(.5, .9))
  }
  chosen <- factor(c("a", "z"), levels = c("z", "a"))
  expect_equal(fit_growth(stage = chosen, successes = c(9, 5), trials = 10)$reliability, c(.5, .9))
  expect_input_error(fit_growth(stage = c("a", "b", "a"), outcome = "pass"), "row 3")
})

test_that("cautions appear where they apply, and only there", {
  expect_match(printed(fit_growth(outcome = c("F", "F", "F", "S"))), "Section VI")
  expect_match(printed(fit_growth(successes = c(50, 2), trials = c(50, 10))), "did worse")
  expect_match(printed(fit_growth(barlow_scheuer), method = "ordered"), "ended at failures")
  expect_no_match(printed(fit_growth(successes = c(5, 9), trials = 10)), "Caution")
  expect_equal(
    last_stage_decline(list(successes = c(9, 4), trials = c(10, 8))),
    phyper(4, 13, 5, 8)
  )
})

test_that("counts above 2^31 do not wrap", {
  fit <- fit_growth(successes = c(2000000000L, 2000000000L), failures = c(2000000000L, 1000000000L))
  expect_equal(nobs(fit), 7e9)
  expect_within(reliability(fit)$lower, qbeta(0.05, 4e9, 3e9 + 1), 1e-10)
})

test_that("the fit answers the usual generics", {
  fit <- fit_growth(barlow_scheuer)
  expect_equal(glance(fit)[c("stages", "nobs")], data.frame(stages = 9, nobs = 54))
  expect_equal(predict(fit, stage = 9)$estimate, 11 / 14)
  expect_equal(draw(fit)$lower[9], reliability(fit)$lower)
  records <- simulate(fit, 2000, seed = 1)
  last <- records[records$stage == 9, ]
  expect_within(colMeans(last[3:5]) / 37, c(11 / 14, 11 / 378, 10 / 54), 0.006)
  expect_snapshot(summary(fit))
})

test_that("bad records get clear errors", {
  for (bad in list(-1, 1.5, NA, Inf, NaN)) {
    expect_input_error(fit_growth(successes = c(1, bad), failures = 1), "`successes`.*row 2")
  }
  expect_snapshot({
    show_error(fit_growth(successes = 1:3, failures = 1:2))
    show_error(fit_growth(successes = c(1, 12), trials = 10))
    show_error(fit_growth(successes = 1, failures = 1, trials = 3))
    show_error(fit_growth(successes = 1, assignable = 1))
    show_error(fit_growth(successes = 1:2, failures = 1, stage = c(1, 1)))
    show_error(fit_growth(data.frame(successes = 1, Failures = 1)))
    show_error(fit_growth(data.frame(outcome = "pass", count = 5)))
    show_error(fit_growth(1:3))
    show_error(fit_growth(outcome = c("pass", "maybe")))
    show_error(fit_growth(outcome = c("fail", "fail"), cause = c("inherent", "")))
    show_error(fit_growth(outcome = "pass", cause = "inherent"))
    show_error(fit_growth(outcome = "pass", successes = 1))
    show_error(reliability(fit_growth(barlow_scheuer), levl = 0.9))
    show_error(reliability(fit_growth(barlow_scheuer), 95))
    show_error(reliability(fit_growth(barlow_scheuer), 0.05))
  })
})

test_that("stages that come newest first are sorted or refused, never fitted backwards", {
  last <- function(stage) {
    fit <- fit_growth(stage = stage, successes = c(15, 17, 19), trials = 20)
    reliability(fit, method = "last_stage")$lower
  }
  expect_equal(last(c("2025-03-01", "2025-02-11", "2024-12-30")), qbeta(0.05, 15, 6))
  doubtful <- list(
    factor(c("Gamma", "Beta", "Alpha")), paste0("v1.", 3:1), paste("Mk2 build", 3:1),
    paste0("Build-", 3:1), c("01/03/2025", "10/02/2025", "25/01/2025"), c("2", "1.5", "1"),
    c("Mk 2A", "Mk 2", "Mk 1"), c("Q1 2025", "Q4 2024", "Q3 2024")
  )
  for (stage in doubtful) {
    expect_input_error(last(stage), "suggest another")
    expect_equal(last(ordered(stage, stage)), qbeta(0.05, 19, 2))
    expect_equal(last(rev(stage)), qbeta(0.05, 19, 2))
  }
})

test_that("an order that was assumed from the rows is shown", {
  fit <- fit_growth(stage = c("Qualification", "Flight"), successes = 1:2, trials = 5)
  expect_match(printed(fit), "oldest first: Qualification then Flight")
  expect_input_error(
    fit_growth(stage = c("v1.1", "v1.10", "v1.2"), successes = 1:3, trials = 5), "suggest another"
  )
})

test_that("failures in the last stage do not hide that the others ended at theirs", {
  fit <- fit_growth(successes = c(1, 3, 6, 28), failures = c(1, 1, 1, 2))
  expect_match(printed(fit, method = "ordered"), "ended at failures")
})

test_that("predict() says that it counts stages from 1, where their names do not", {
  for (model in c("isotonic", "logistic")) {
    fit <- fit_growth(stage = 0:3, successes = c(4, 6, 8, 9), trials = 10, model = model)
    expect_match(printed(predict(fit, 3)), "1 is stage 0, and 4 is stage 3")
    expect_no_match(printed(fit), "1 is stage 0")
  }
})
