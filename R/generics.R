#' Reliability and its lower bound
#'
#' The answer, in the same form for every fit. The bound is one-sided, as is the field's custom.
#' Choose `method` and `level` before you look at the results: the best of several bounds is not a
#' bound at the stated level.
#'
#' @param fit A fit, from one of the `fit_*()` functions.
#' @param level A number from 0.5 to below 1: the confidence of the lower bound.
#' @param method A string: how the bound is found. Each fit's help page lists its methods.
#' @param ... Further arguments of that kind of fit, such as `time` for lives.
#' @return A data frame with the columns `estimate`, `lower`, `level` and `method`, and `time` for
#'   lives. Any caution is printed beneath it, and kept in its attribute `notes`.
#' @examples
#' reliability(fit_growth(barlow_scheuer), level = 0.9)
#' reliability(fit_stress_strength(survivors = c(3, 2, 3, 3), s = 2, k = 3))
#' @export
reliability <- function(fit, level = 0.95, method, ...) {
  check_class(fit, "fit", "relitest_fit", "one of the `fit_*()` functions")
  UseMethod("reliability")
}

# Where a `bound` rests on one of two readings of the user's inputs: NULL, or a list of its `own`
# reading and the `other` in words, the other's `lower` bound, and whether the difference `matters`.
other_reading <- function(fit, bound, ...) UseMethod("other_reading")

#' @export
other_reading.default <- function(fit, bound, ...) NULL

# Whether a fit's reliability hangs on a mission time that it has not been given.
needs_time <- function(fit) UseMethod("needs_time")

#' @export
needs_time.default <- function(fit) "time" %in% arguments_of("reliability", fit)

cautions_in <- function(notes) grep("^Caution", notes, value = TRUE)

# What was doubted of the record goes with every bound from it.
bound_table <- function(fit, estimate, lower, level, method, notes = NULL) {
  rows <- length(estimate)
  columns <- list(
    estimate = unname(estimate), lower = unname(lower), level = rep(level, rows),
    method = rep(method, length.out = rows)
  )
  with_notes(new_frame(columns), unique(c(cautions_in(fit$notes), notes)))
}

# The row that glance() returns. Its cautions are a column too, which outlasts binding rows.
glance_row <- function(columns, notes) {
  cautions <- cautions_in(notes)
  columns$caution <- if (length(cautions)) paste(cautions, collapse = " ") else NA_character_
  with_notes(new_frame(columns), cautions)
}

# The matrix that confint() returns, cut down to the parameters in `parm`.
interval_matrix <- function(low, high, names, level, parm) {
  two_sided(level)
  tails <- paste(format_number(100 * c(1 - level, 1 + level) / 2, 6), "%")
  limits <- matrix(c(low, high), ncol = 2, dimnames = list(names, tails))
  if (missing(parm)) limits else limits[chosen_terms(names, parm), , drop = FALSE]
}

chosen_terms <- function(names, parm) {
  if (is.numeric(parm)) parm <- names[check_counts(parm, "parm", 1, length(names), item = "value")]
  unname(vapply(parm, check_choice, "", "parm", c(names)))
}

two_sided <- function(level) (1 + check_level(level, min = 1e-6)) / 2

new_log_lik <- function(value, df, nobs) structure(value, df = df, nobs = nobs, class = "logLik")

# broom's columns for a fit by likelihood.
likelihood_columns <- function(fit) {
  value <- stats::logLik(fit)
  list(logLik = c(value), AIC = stats::AIC(value), BIC = stats::BIC(value), nobs = stats::nobs(fit))
}

# broom's callers pass `conf.int` and `conf.level` to every tidy(). This answers them for a `table`
# with or without intervals of its own.
# nolint start: object_name_linter.
tidy_table <- function(table, ..., conf.int = NULL, conf.level = 0.95) {
  check_dots_empty(...)
  two_sided(conf.level)
  limits <- c("conf.low", "conf.high")
  if (is.null(conf.int) || check_flag(conf.int, "conf.int") == all(limits %in% names(table))) {
    return(table)
  }
  notes <- attr(table, "notes")
  table[limits] <- if (conf.int) NA_real_
  with_notes(table, c(notes, if (conf.int) "These terms have no intervals of their own."))
}
# nolint end

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance
