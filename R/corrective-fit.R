#' Reliability after corrective action
#'
#' A team has run its tests and will fix the failure modes it saw. How much credit may it take,
#' without testing again? The estimators are Corcoran, Weingarten and Zehna's.
#'
#' @section The record:
#' Give `successes` (or `trials`), with `failures` and `effectiveness` for each mode. Or give one
#' row a trial, with `outcome` and, for each failure, `mode` and `effectiveness`. Names that differ
#' only in case or spacing are one mode. A record with no failures, or no successes, is fine.
#'
#' @section Estimators:
#' | | Credit for a mode seen n times | Errs |
#' | --- | --- | --- |
#' | `nominal` | none | low |
#' | `p1` | all n failures | high: it ignores modes not yet seen |
#' | `p2` | the failures are struck from the record | either way; no value at 0/0 |
#' | `p3` | by maximum likelihood | high when modes are rare |
#' | `p4` | `p3`, with a larger deduction | low; no value for one trial |
#' | `p5` | almost unbiased | either way, and it can pass 1 |
#' | `p6` | all n, but none if n = 1 | a little low: see [corrective_bias_bound()] |
#' | `p7` | n - 1 | low |
#'
#' `"stein"` is the discrete Stein projection of Hall and Mosleh, and rests on another model. In the
#' paper's, a trial fails by at most one mode. In this one, very many modes strike independently,
#' with chances drawn from one beta distribution. Each seen mode's rate is shrunk by a factor
#' estimated from the repeats, and the rest is charged to modes not yet seen. With no repeated mode
#' the factor tends to 0, and the projection to `exp(-failures / trials)` whatever the fixes; that
#' limit is given, with a caution. It can exceed the nominal ratio even with no fix, since it counts
#' each failure as one of possibly several in a trial. The formula came second-hand, by way of the
#' Python package SurPyval, and was checked against the model, not against their paper.
#'
#' @section The credited bound:
#' The paper gives no interval, so this one is the package's own. A mode's first failure is charged
#' in full and each repeat at 1 - `effectiveness`. The bound is the Clopper-Pearson bound with that
#' many failures, and does not depend on `estimator`. With no fixes it is the `"nominal"` bound.
#'
#' **Its coverage is measured, not proved.** A search of unequal mode probabilities and
#' effectiveness, exact for 2 to 40 trials, found a worst coverage equal to the level to six
#' decimals at each of 0.8, 0.9, 0.95 and 0.99, reached where nothing is fixed. By simulation, with
#' 50 to 1,000 trials and up to 500 modes, the worst were 0.7975, 0.8994, 0.9491 and 0.9906, each
#' within two standard errors of the level or above it.
#'
#' The bound takes the effectiveness as known, and fails if that is overstated: see
#' [corrective_sensitivity()]. It is a bound on the reliability when each fix removes that *share*
#' of its mode. If a fix either works or does not, it bounds the average over those outcomes, not
#' the one that you will get.
#'
#' @inheritParams fit_growth
#' @param successes,trials A whole number: the successes, or all the trials.
#' @param failures A numeric vector of counts, one a mode. Its names, if any, name the modes.
#' @param effectiveness A numeric vector of values from 0 to 1: the share of a mode's failures that
#'   its fix removes. One for all modes, or one a mode (matched by name if named), or one a trial.
#' @param mode A character or factor vector: the mode of each count or failure.
#' @param estimator A string: `"nominal"`, `"p1"` to `"p7"`, or `"stein"`.
#' @param method A string: `"credited"`, or `"nominal"` for the estimate and bound without credit.
#' @return A fit of class `relitest_corrective`, whose `modes` is a data frame with each mode's
#'   `credit`. `coef()` gives the estimators as they are defined, with `NA` and a message for one
#'   that has no value. `reliability()` keeps the chosen one within 0 and 1. `summary()`, `tidy()`,
#'   `glance()`, `nobs()`, `plot()` and [simulate()][simulate.relitest_corrective] work too.
#' @references Corcoran, W. J., Weingarten, H. and Zehna, P. W. (1964). Estimating reliability after
#'   corrective action. *Management Science* 10(4), 786-795.
#' @seealso [corrective_moments()], [combine_phases()],
#'   `vignette("corrective", package = "relitest")`
#' @examples
#' # A made-up record of 30 trials
#' fit <- fit_corrective(
#'   successes = 22, failures = c(igniter = 4, seal = 2, fin = 1, battery = 1),
#'   effectiveness = c(0.9, 0.8, 0.7, 0.5)
#' )
#' fit
#' coef(fit)
#' reliability(fit, level = 0.9)
#' plot(fit)
#' @export
fit_corrective <- function(data = NULL, successes = NULL, failures = NULL, effectiveness = NULL,
                           outcome = NULL, mode = NULL, estimator = "p6", trials = NULL, ...,
                           ignore = NULL) {
  check_dots_empty(...)
  estimator <- check_choice(estimator, "estimator", c(paper_estimators, "stein"))
  fit <- corrective_record(gather_columns(data, list(
    successes = successes, failures = failures, effectiveness = effectiveness, outcome = outcome,
    mode = mode, trials = trials
  ), ignore))
  fit$trials <- fit$successes + sum(fit$modes$failures)
  if (fit$trials == 0) abort_no_estimate("The record holds no trials.")
  fit$estimator <- estimator
  new_result(with_estimates(fit), c("relitest_corrective", "relitest_fit"))
}

paper_estimators <- c("nominal", paste0("p", 1:7))

from_modes <- function(binding, fit, ...) {
  from_core(binding(fit$successes, fit$modes$failures, fit$modes$effectiveness, ...))
}

corrective_bounds <- function(fit, level) from_modes(cpp_corrective_bounds, fit, level)

with_estimates <- function(fit) {
  fit$estimates <- stats::setNames(from_modes(cpp_corrective_estimates, fit), paper_estimators)
  if (fit$estimator == "stein") {
    stein <- from_modes(cpp_stein_projection, fit)
    fit$estimates[["stein"]] <- stein$reliability
    fit$shrinkage <- stein$shrinkage
    fit$modes$credit <- stein$credits
  } else {
    fit$modes$credit <- from_modes(cpp_corrective_credits, fit, fit$estimator)
  }
  fit
}

#' @rdname fit_corrective
#' @export
reliability.relitest_corrective <- function(fit, level = 0.95, method = c("credited", "nominal"),
                                            ...) {
  check_dots_empty(...)
  level <- check_level(level)
  method <- check_choice(method, "method", c("credited", "nominal"))
  estimator <- if (method == "nominal") "nominal" else fit$estimator
  if (is.na(fit$estimates[[estimator]])) {
    abort_no_estimate(estimator_notes(fit)[[estimator]], hint = "Choose another `estimator`.")
  }
  estimate <- clamp_probability(fit$estimates[[estimator]])
  lower <- corrective_bounds(fit, level)[[method]]
  notes <- c(
    stats::na.omit(estimator_notes(fit)[estimator]),
    credit_cautions(fit, estimator, estimate, lower)
  )
  bound_table(fit, estimate, lower, level, method, notes = unname(notes))
}

credit_cautions <- function(fit, estimator, estimate, lower) {
  if (fit$successes == 0 && isTRUE(max(estimate, lower) > 0)) {
    paste0(
      "Caution: no trial succeeded, so the answer rests wholly on the assumed effectiveness",
      if (estimator == "stein") " and the Stein projection's model", ".",
      if (isTRUE(lower > estimate)) {
        paste(" The bound is above the estimate, since", estimator, "then takes no credit.")
      }
    )
  } else if (isTRUE(lower > estimate)) {
    paste(
      "Caution: the bound is above the estimate, since it takes more credit for the fixes than",
      estimator, "does."
    )
  }
}

clamp_probability <- function(x) pmin(pmax(x, 0), 1)

# A note for each estimator that has no value, leaves [0, 1] or needs a caution.
estimator_notes <- function(fit) {
  values <- fit$estimates
  outside <- which(values < -1e-12 | values > 1 + 1e-12)
  c(
    character(),
    p2 = if (is.na(values[["p2"]])) {
      "p2 has no value: no success, and every fix perfect, gives 0/0."
    },
    p4 = if (is.na(values[["p4"]])) "p4 has no value for a single trial.",
    stats::setNames(
      sprintf(
        "%s is %s as defined, outside [0, 1]; as a reliability it counts as %d.",
        names(outside), format_number(values[outside], 6), as.integer(values[outside] > 1)
      ),
      names(outside)
    ),
    stein = if (identical(fit$shrinkage, 0) && fit$successes < fit$trials) {
      paste(
        "Caution: no mode was seen twice, so the Stein projection is its limiting value,",
        "exp(-failures / trials), in which the fixes earn nothing."
      )
    }
  )
}
