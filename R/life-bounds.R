#' Bounds and intervals for a life distribution
#'
#' The reliability at a time, the B-lives, the mean life and the coefficients of a fit from
#' [fit_life()], each with its uncertainty.
#'
#' @section Methods:
#' * `"profile"`, the default, inverts the likelihood-ratio test. With few failures it is
#'   optimistic, and the result then carries a caution.
#' * `"calibrated"` is the same bound with its critical value found by simulating this test, and
#'   refitting, `replicates` times at each of several trial values. Use it to sign off on few
#'   failures. It is the same on every call, and leaves your random number stream alone. Where the
#'   failed units' times on test are not known, it draws them from the estimated censoring. It
#'   allows for its own simulation error, so more `replicates` tend to tighten it: the example's
#'   bound is 0.756 with 2,000 and 0.760 with 20,000.
#' * `"chisq"` is for the exponential, or a Weibull of fixed shape. It uses 2 r + 2 degrees of
#'   freedom for r failures, the field's custom, which is conservative for a test that ends at a
#'   failure. It is the default, and the only method, when no unit failed.
#' * `"wald"` is the normal approximation, on the log scale for positive quantities. It is there to
#'   compare with other software.
#'
#' `vignette("validation", package = "relitest")` gives the measured coverage of each.
#'
#' @param fit,x,object A fit from [fit_life()].
#' @param level A number from 0.5 to below 1: the confidence.
#' @param method A string, or `NULL` for the default.
#' @param time A numeric vector or difftime: the times at which the reliability is wanted.
#' @param probs A numeric vector of shares failed, between 0 and 1. The B10 life has `probs = 0.1`.
#' @param interval A string: `"lower"` for a one-sided bound, or `"two_sided"`.
#' @param replicates A whole number: the simulated tests, for `method = "calibrated"`.
#' @param parm A character or numeric vector: the coefficients wanted. The default is all that are
#'   not fixed.
#' @param information A string: `"observed"`, or `"expected"`, which needs each unit's time on test.
#' @param ... Must be empty.
#' @return `reliability()`, `quantile()` and `mean_life()` return a data frame with the columns
#'   `estimate`, `lower`, `level` and `method`, after `time` or `probs`, and with `upper` if
#'   two-sided. `confint()` and `vcov()` return matrices for the coefficients that are not fixed.
#' @examples
#' # Made-up hours to failure, with three units still running
#' fit <- fit_life(
#'   time = c(120, 290, 410, 660, 830, 900), status = c(1, 1, 1, 1, 1, 0),
#'   count = c(1, 1, 1, 1, 1, 3), dist = "weibull", unit = "hours"
#' )
#' reliability(fit, time = c(50, 100))
#' reliability(fit, time = 100, method = "calibrated")
#' quantile(fit, probs = 0.1, interval = "two_sided")
#' confint(fit)
#' @name life_bounds
NULL

#' @rdname life_bounds
#' @export
reliability.relitest_life <- function(fit, level = 0.95, method = NULL, time = NULL,
                                      interval = c("lower", "two_sided"), replicates = 2000, ...) {
  check_dots_empty(...)
  time <- check_times_asked(time, fit$unit)
  beyond <- if (max(time) > max(fit$data$time[life_counts(fit$data) > 0])) {
    "Times beyond the longest on test are extrapolation, and rest on the assumed distribution."
  }
  life_table(fit, "reliability", list(time = time), level, method, interval, replicates, beyond)
}

#' @rdname life_bounds
#' @export
quantile.relitest_life <- function(x, probs = 0.1, level = 0.95, method = NULL,
                                   interval = c("lower", "two_sided"), replicates = 2000, ...) {
  check_dots_empty(...)
  probs <- check_probabilities(probs, "probs", open = c(TRUE, TRUE), item = "value")
  life_table(
    x, "quantile", list(probs = check_filled(probs, "probs")), level, method, interval, replicates
  )
}

#' @rdname life_bounds
#' @export
mean_life.relitest_life <- function(fit, level = 0.95, method = NULL,
                                    interval = c("lower", "two_sided"), replicates = 2000, ...) {
  check_dots_empty(...)
  life_table(fit, "mean", list(), level, method, interval, replicates)
}

#' @rdname life_bounds
#' @export
confint.relitest_life <- function(object, parm, level = 0.95, method = NULL, replicates = 2000,
                                  ...) {
  check_dots_empty(...)
  method <- life_method(object, method)
  coefficients <- free_coefficients(object)
  limits <- vapply(coefficients, function(coefficient) {
    sort(coefficient$from(vapply(c(-1, 1), function(side) {
      life_limits(object, coefficient$of, 0, two_sided(level), method, side, replicates)$limit
    }, 0)))
  }, c(0, 0))
  interval_matrix(limits[1, ], limits[2, ], names(coefficients), level, parm)
}

#' @rdname life_bounds
#' @export
vcov.relitest_life <- function(object, information = c("observed", "expected"), ...) {
  check_dots_empty(...)
  expected <- check_choice(information, "information", c("observed", "expected")) == "expected"
  if (is.infinite(object$location)) {
    abort_no_estimate("With no failure there is no variance.", hint = "Use `confint()`.")
  }
  if (expected) need_time_on_test(object$data)
  entries <- if (expected) {
    from_core(cpp_life_expected_covariance(
      object$dist, held_parameters(object), object$location, object$scale,
      object$data$time_on_test, as.double(object$data$count)
    ))
  } else {
    object$covariance
  }
  covariance <- matrix(entries, 2, dimnames = rep(list(c("location", "scale")), 2))
  coefficients <- free_coefficients(object)
  of <- vapply(coefficients, `[[`, "", "of")
  slopes <- vapply(coefficients, function(one) one$slope(object[[one$of]]), 0)
  outer(slopes, slopes) * unname(covariance[of, of, drop = FALSE])
}

life_methods <- c("profile", "wald", "chisq", "calibrated")

life_method <- function(fit, method) {
  unfailed <- is.infinite(fit$location)
  method <- if (is.null(method)) {
    life_methods[1 + 2 * unfailed]
  } else {
    check_choice(method, "method", life_methods)
  }
  if (method == "chisq" && !(has_known_shape(fit) && is.na(fit$model$location))) {
    abort_input(
      "`method = \"chisq\"` is for an exponential, or a Weibull with only its shape fixed."
    )
  }
  if (unfailed && method %in% c("profile", "wald")) {
    abort_no_estimate(
      "With no failure there is no ", method, " bound.",
      hint = "Use `method = \"chisq\"`."
    )
  }
  # With no failure the chi-square bound is exact, and is what calibration would converge to.
  if (unfailed) "chisq" else method
}

life_limits <- function(fit, quantity, at, level, method, side, replicates = NULL) {
  design <- if (method %in% simulating_methods) life_design(fit)
  from_lives(
    cpp_life_limits, fit, quantity, at, rep_len(level, length(at)), side, method,
    as.double(design$limit), as.double(design$count), c(design$most_failures, Inf)[1],
    calibration_seeds(method, replicates, level, fit$failures + length(design$limit))
  )
}

# `at` is a list that holds the leading column, if there is one.
life_table <- function(fit, quantity, at, level, method, interval, replicates, notes = NULL) {
  level <- check_level(level)
  method <- life_method(fit, method)
  both <- check_choice(interval, "interval", c("lower", "two_sided")) == "two_sided"
  limit <- function(side) {
    each <- if (both) two_sided(level) else level
    life_limits(fit, quantity, c(at, 0)[[1]], each, method, side, replicates)$limit
  }
  table <- bound_table(fit, life_estimate(fit, quantity, c(at, 0)[[1]]), limit(-1), level, method)
  upper <- if (both) list(upper = limit(1))
  with_notes(
    new_frame(c(at, table[1:2], upper, table[3:4])),
    c(notes, attr(table, "notes"), life_cautions(fit, method))
  )
}

# Below these, a method carries a caution.
enough_failures <- c(profile = 50, wald = 200, chisq = 0, calibrated = 0)

life_cautions <- function(fit, method) {
  free <- length(free_coefficients(fit))
  remedy <- paste0("`method = \"", if (has_known_shape(fit)) "chisq" else "calibrated", "\"`")
  below_zero <- if (fit$dist == "normal") stats::pnorm(0, fit$location, fit$scale) else 0
  c(
    if (free == 0) "Every coefficient is fixed, so the bound is the estimate.",
    if (is.infinite(fit$location)) "No unit failed, so the bound is the answer.",
    if (free > 0 && fit$failures < enough_failures[[method]]) {
      optimism_caution(method, counted(fit$failures, "failure"), remedy)
    },
    if (below_zero > 0.01) {
      paste(
        "Caution: this normal distribution puts", format_percent(below_zero, 2), "of lives below",
        "zero. A lognormal or Weibull may suit better."
      )
    }
  )
}
