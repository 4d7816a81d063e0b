#' @export
coef.relitest_life <- function(object, ...) {
  check_dots_empty(...)
  values <- vapply(life_coefficients(object), function(one) one$from(object[[one$of]]), 0)
  replace(values, names(object$fixed), as.double(object$fixed))
}

#' @export
nobs.relitest_life <- function(object, ...) object$units

#' @export
logLik.relitest_life <- function(object, ...) {
  new_log_lik(object$log_likelihood, length(free_coefficients(object)), object$units)
}

life_estimate <- function(fit, quantity, at) {
  from_core(cpp_life_estimates(fit$dist, fit$location, fit$scale, quantity, at))
}

#' @export
fitted.relitest_life <- function(object, ...) {
  check_dots_empty(...)
  life_estimate(object, "reliability", object$data$time)
}

#' @export
predict.relitest_life <- function(object, time = NULL, ..., level = NULL) {
  if (!is.null(level)) {
    return(reliability(object, level, time = time, ...))
  }
  check_dots_empty(...)
  time <- check_times_asked(time, object$unit)
  with_notes(
    new_frame(list(time = time, estimate = life_estimate(object, "reliability", time))),
    cautions_in(c(object$notes, life_cautions(object)))
  )
}

#' @export
tidy.relitest_life <- function(x, conf.level = 0.95, ..., conf.int = NULL) { # nolint
  estimates <- stats::coef(x)
  limits <- stats::confint(x, level = conf.level, ...)
  free <- match(names(estimates), rownames(limits))
  unfailed <- is.infinite(x$location)
  errors <- if (unfailed) NA_real_ else sqrt(diag(stats::vcov(x)))
  table <- with_notes(
    new_frame(list(
      term = names(estimates), estimate = unname(estimates), std.error = unname(errors[free]),
      conf.low = unname(limits[free, 1]), conf.high = unname(limits[free, 2])
    )),
    c(
      if (anyNA(free)) paste0("Fixed, not estimated: ", enumerate(names(x$fixed)), "."),
      if (unfailed) "With no failure there is no standard error.",
      cautions_in(c(x$notes, life_cautions(x)))
    )
  )
  tidy_table(table, conf.int = conf.int)
}

#' @export
glance.relitest_life <- function(x, ...) {
  check_dots_empty(...)
  glance_row(
    c(list(dist = x$dist, failures = x$failures), likelihood_columns(x)),
    c(x$notes, life_cautions(x))
  )
}

#' @export
compare_models.relitest_life <- function(fit) {
  table <- comparison_table("dist", names(life_distributions), function(dist) {
    fit_distribution(fit, dist, if (dist == fit$dist) fit$fixed)
  })
  with_notes(table, c(attr(table, "notes"), if (length(fit$fixed)) {
    paste0("The ", fit$dist, " row keeps your fixed ", enumerate(names(fit$fixed)), ".")
  }))
}

#' @export
describe.relitest_life <- function(x, level, detail, time = NULL, method = NULL,
                                   replicates = 2000, ...) {
  check_dots_empty(...)
  ask <- function(what, ...) what(x, level = level, method = method, replicates = replicates, ...)
  bounds <- c(
    if (!is.null(time)) list(ask(reliability, time = time)),
    list(
      mean_life(x, level, if (!identical(method, "exact")) method, replicates = replicates),
      ask(stats::quantile, probs = 0.1)
    )
  )
  lives <- utils::tail(bounds, 2)
  list(
    title = paste(life_distributions[[x$dist]]$label, "life test:", life_totals(x)),
    answers = rbind(
      if (!is.null(time)) timed_answers(bounds[[1]], "Reliability", x$unit),
      life_answers(lives[[1]], "Mean life", x$unit), life_answers(lives[[2]], "B10 life", x$unit)
    ),
    notes = c(
      coefficients_note(stats::coef(x), names(x$fixed)),
      x$notes, unit_note(x$unit), unique(unlist(lapply(bounds, attr, "notes")))
    ),
    tables = if (detail) {
      list(
        "Coefficients, with two-sided intervals" = without_cautions(
          tidy(x, level, method = method, replicates = replicates)
        ),
        "Distributions compared" = compare_models(x)
      )
    }
  )
}

life_totals <- function(fit) {
  paste0(
    counted(fit$units, "unit"), " (", format_count(fit$failures), " failed, ",
    format_count(fit$units - fit$failures), " censored)"
  )
}

#' @export
background.relitest_life <- function(x) {
  list(
    assumptions = c(
      paste(
        "Lives are independent, and follow one", life_distributions[[x$dist]]$label, "distribution."
      ),
      if (x$dist == "exponential") "The failure rate is constant: units do not wear out.",
      if (length(x$fixed)) paste("The fixed", enumerate(names(x$fixed)), "is known without error."),
      "Whether a unit was still on test has nothing to do with how near it was to failing.",
      "Units that entered at different times are alike, and are stressed as in service."
    ),
    references = srivastava_reference
  )
}
