# Whether lives follow the distribution that was fitted.

lives_conflict <- function(fit, at, lower) {
  data <- fit$data
  product_limit_conflict(data$time, data$status, life_counts(data), at, lower, fit$unit)
}

# Two quick tests, which between them fire for about 3% of tests that do follow the model.
misfit_caution <- function(fit) {
  if (fit$failures < 3) {
    return(NULL)
  }
  label <- life_distributions[[fit$dist]]$label
  free <- freer_fit(fit)
  if (isTRUE(free$p_value < 0.02)) {
    shape <- 1 / free$scale
    paste0("Caution: ", if (fit$dist == "exponential") {
      paste0(
        "the failure rate is not constant, as the exponential assumes. It ",
        if (shape > 1) "rises with age (wear-out" else "falls with age (early failures",
        ": Weibull shape ", format_number(shape, 3), ", p = ", format_p(free$p_value),
        "). Fit a Weibull."
      )
    } else {
      paste0(
        "the data reject the fixed ", enumerate(names(fit$fixed)), " (p = ",
        format_p(free$p_value), ")."
      )
    })
  } else if (isTRUE((p_value <- grouped_misfit(fit)$p_value) < 0.015)) {
    paste0(
      "Caution: the lives do not follow one ", label, " distribution (p = ", format_p(p_value),
      "). Look at the probability plot: two failure modes or two kinds of unit may be mixed."
    )
  }
}

# The likelihood-ratio test of whatever was held fixed, with a Bartlett factor for few failures.
freer_fit <- function(fit) {
  held <- sum(!is.na(held_parameters(fit)))
  if (held == 0 || any(fit$data$time == 0 & fit$data$status)) {
    return(NULL)
  }
  fit$model <- list(location = NA_real_, scale = NA_real_)
  free <- from_lives(cpp_fit_life, fit)
  # Failures that all share one time are more likely an inspection's than a shape without limit.
  if (is.null(free$obstacle)) {
    statistic <- 2 * (free$log_likelihood - fit$log_likelihood) / (1 + 2 / fit$failures)
    list(scale = free$scale, p_value = stats::pchisq(statistic, held, lower.tail = FALSE))
  }
}

# Each row's cumulative hazard. Under the model these are a censored sample of standard exponentials.
life_residuals <- function(fit) {
  y <- if (fit$dist == "normal") fit$data$time else log(fit$data$time)
  z <- (y - fit$location) / fit$scale
  if (is_weibull(fit)) exp(z) else -stats::pnorm(z, lower.tail = FALSE, log.p = TRUE)
}

# The failures seen against those expected, in stretches of age. The first stretch is short, since
# early failures are what a bound is most often about.
grouped_misfit <- function(fit) {
  groups <- min(8, fit$failures %/% 4)
  if (groups < 3) {
    return(NULL)
  }
  count <- life_counts(fit$data)
  hazard <- life_residuals(fit)
  failed <- fit$data$status & count > 0
  steps <- cpp_product_limit(hazard[failed], count[failed], 0 * count[failed], FALSE)
  seen <- cumsum(steps$events)
  wanted <- pmax(3, fit$failures * (seq_len(groups - 1) / groups)^1.3)
  last <- setdiff(findInterval(round(wanted) - 0.5, seen) + 1, length(seen))
  if (length(last) < 2) {
    return(NULL)
  }
  # Times that were rounded pile up, so a stretch then ends halfway to the next.
  ends <- ifelse(steps$events[last] > 1, (steps$time[last] + steps$time[last + 1]) / 2,
    steps$time[last]
  )
  observed <- diff(c(0, seen[last], fit$failures))
  expected <- diff(c(0, vapply(c(ends, Inf), function(end) sum(count * pmin(hazard, end)), 0)))
  statistic <- 2 * sum(observed * log(observed / expected) - observed + expected)
  list(
    statistic = statistic, df = length(last),
    p_value = stats::pchisq(statistic, length(last), lower.tail = FALSE)
  )
}

#' @export
goodness_of_fit.relitest_life <- function(fit, replicates = 1000) {
  replicates <- check_count(replicates, "replicates", 100, 1e6)
  if (fit$failures < 3) {
    abort_no_estimate("A check of fit needs three failures, not ", fit$failures, ".")
  }
  title <- paste("Fit of the", life_distributions[[fit$dist]]$label, "distribution")
  grouped <- if (fit$failures > 2000) grouped_misfit(fit)
  test <- if (length(grouped)) {
    list(
      statistic = c(deviance = grouped$statistic), parameter = c(df = grouped$df),
      p.value = grouped$p_value, method = title
    )
  } else {
    simulated_fit_test(fit, c("Anderson-Darling" = anderson_darling), replicates, title)
  }
  structure(c(test, list(data.name = life_totals(fit))), class = "htest")
}

# The Anderson-Darling distance between the Kaplan-Meier estimate and the fit.
anderson_darling <- function(fit) {
  count <- life_counts(fit$data)
  share <- pmin(pmax(-expm1(-life_residuals(fit)), 1e-15), 1 - 1e-15)
  steps <- cpp_product_limit(share, count * fit$data$status, count * !fit$data$status, FALSE)
  from <- c(1e-300, steps$time)
  to <- c(steps$time, max(share[count > 0]))
  seen <- c(0, 1 - steps$survival)
  fit$units *
    sum(seen^2 * log(to / from) - (1 - seen)^2 * (log1p(-to) - log1p(-from)) - (to - from))
}
