# Which method bounds a quantity of a life fit, and what must be said beside it.

life_methods <- c("exact", "bootstrap", "rstar", "profile", "wald", "chisq", "calibrated")

life_method <- function(fit, method, quantity) {
  unfailed <- is.infinite(fit$location)
  if (is.null(method)) {
    return(if (unfailed) {
      "chisq"
    } else if (has_exact_limit(fit, quantity)) {
      "exact"
    } else if (fit$failures < many_events) {
      "bootstrap"
    } else if (fit$failures < 20000) {
      "rstar"
    } else {
      "profile"
    })
  }
  method <- check_choice(method, "method", life_methods)
  if (method == "chisq" && !(has_known_shape(fit) && is.na(fit$model$location))) {
    abort_input(
      "`method = \"chisq\"` is for an exponential, or a Weibull with only its shape fixed."
    )
  }
  if (unfailed && method %in% c("profile", "wald", "rstar")) {
    abort_no_estimate(
      "With no failure there is no ", method, " bound.",
      hint = "Use `method = \"chisq\"`."
    )
  }
  if (method == "exact" && !unfailed && !has_exact_limit(fit, quantity)) {
    abort_input("This test has no exact bound on that quantity.", hint = "Leave `method` out.")
  }
  # With no failure the chi-square bound is exact, and is what a simulation would converge to.
  if (unfailed) "chisq" else method
}

has_exact_limit <- function(fit, quantity) {
  if (!length(free_coefficients(fit))) {
    return(TRUE)
  }
  linear <- quantity != "mean" || fit$dist == "normal" || !is.na(fit$model$scale)
  is.na(fit$model$location) && linear && (has_known_shape(fit) || fit$failures <= 5000) &&
    (ran_to_the_end(fit) || (is_weibull(fit) && identical(fit$ended, "failure")))
}

# Where the record leaves open how the test was run, the limit is the safer of those it allows.
life_limits <- function(fit, quantity, at, level, method, side, replicates = NULL) {
  designs <- if (method %in% simulating_methods) life_designs(fit) else list(NULL)
  found <- lapply(designs, function(design) {
    rows <- fit$failures + length(design$limit)
    if (method != "calibrated" && length(design)) design <- fewer_cohorts(design, fit)
    from_lives(
      cpp_life_limits, fit, quantity, at, rep_len(level, length(at)), side, method,
      as.double(design$limit), as.double(design$count), c(design$most_failures, Inf)[1],
      calibration_seeds(method, replicates, level, rows)
    )
  })
  safer <- function(x, y) {
    outer <- side * x$limit >= side * y$limit
    list(limit = ifelse(outer, x$limit, y$limit), root = ifelse(outer, x$root, y$root))
  }
  Reduce(safer, found)
}

# `at` is a list that holds the leading column, if there is one.
life_table <- function(fit, quantity, at, level, method, interval, replicates, notes = NULL) {
  level <- check_level(level)
  method <- life_method(fit, method, quantity)
  both <- check_choice(interval, "interval", c("lower", "two_sided")) == "two_sided"
  where <- c(at, 0)[[1]]
  limit <- function(side) {
    each <- if (both) two_sided(level) else level
    life_limits(fit, quantity, where, each, method, side, replicates)$limit
  }
  table <- bound_table(fit, life_estimate(fit, quantity, where), limit(-1), level, method)
  upper <- if (both) list(upper = limit(1))
  conflict <- switch(quantity,
    reliability = lives_conflict(fit, where, table$lower),
    quantile = lives_conflict(fit, table$lower, 1 - where)
  )
  with_notes(
    new_frame(c(at, table[1:2], upper, table[3:4])),
    c(notes, attr(table, "notes"), life_cautions(fit, method), conflict)
  )
}

life_cautions <- function(fit, method = NULL) {
  free <- length(free_coefficients(fit))
  enough <- c(profile = 200, wald = 2000)[c(method, "")[1]]
  below_zero <- if (fit$dist == "normal") stats::pnorm(0, fit$location, fit$scale) else 0
  c(
    if (free == 0) "Every coefficient is fixed, so the bound is the estimate.",
    if (is.infinite(fit$location)) "No unit failed, so the bound is the answer.",
    if (free > 0 && isTRUE(fit$failures < enough)) {
      optimism_caution(method, counted(fit$failures, "failure"))
    },
    if (is.na(fit$model$scale) && fit$failures < 3 && !has_exact_limit(fit, "scale")) {
      paste(
        "Caution:", counted(fit$failures, "failure"), "cannot show how widely the lives spread, so",
        "the bound may not hold its level. A shape known from experience would mend that."
      )
    },
    if (below_zero > 0.01) {
      paste(
        "Caution: this normal distribution puts", format_percent(below_zero, 2), "of lives below",
        "zero. A lognormal or Weibull may suit better."
      )
    },
    misfit_caution(fit)
  )
}
