#' Growth curves
#'
#' With `model =`, [fit_growth()] fits a curve to the stages' pass/fail results, by binomial maximum
#' likelihood or, with `method = "ls"`, by least squares on the stages' success ratios. Failures of
#' every cause count alike. A curve can project ahead, which the isotonic staircase cannot, but only
#' by assuming its shape.
#'
#' @section Models:
#' The stages are numbered k = 1, 2, ... in order, whatever their names, and T = k - 1. Stage k has
#' `n_k` trials, which bring the total to `t_k`. With one row a trial and no `stage`, each trial is
#' a stage.
#'
#' | `model` | Reliability at stage k | Range |
#' | --- | --- | --- |
#' | `"lloyd_lipow"` | `limit - alpha / k` | `limit` at most 1 |
#' | `"exponential"` | `1 - A exp(-C (k - 1))` | |
#' | `"crow_amsaa"` | `1 - lambda (t_k^beta - t_(k-1)^beta) / n_k` | |
#' | `"gompertz"` | `a b^(c^T)` | each from 0 to 1 |
#' | `"modified_gompertz"` | `d + a b^(c^T)` | each, and `a + d`, from 0 to 1 |
#' | `"logistic"` | `1 / (1 + b exp(-k T))` | here `k` is the coefficient |
#'
#' The first two are Lloyd and Lipow's, as equations (2) and (1) of Barlow and Scheuer give them.
#' All but the Gompertz curves can fall as well as rise. Fitted reliabilities stay within 0 and 1. A
#' maximum on the edge of that range, and coefficients that the data cannot identify, are reported
#' as such. A curve needs as many stages with trials as it has coefficients.
#'
#' @section Bounds:
#' `"profile"` inverts the likelihood-ratio test. If the curve reaches 1 it uses the larger critical
#' value that is exact for a run of passes. It is optimistic with few
#' failures, and then carries a caution. `"calibrated"` finds the critical value by simulating
#' stages of the same sizes, as in [life_bounds]; it takes seconds for a Gompertz curve. Bounds come
#' from the likelihood even when the fit is by least squares. None allows for the wrong choice of
#' curve. They resolve a chance of failure down to 2e-9, and are conservative below that.
#'
#' @param fit,object,x A fit from [fit_growth()] with a curve as its `model`.
#' @inheritParams life_bounds
#' @param method A string: `"profile"` or `"calibrated"`.
#' @param stage A numeric vector of stage numbers, from 1. They may lie past the last.
#' @param stage_trials A whole number: the trials in each later stage, which only the Crow-AMSAA
#'   curve depends on. The default is the size of the last stage that had trials.
#' @param ahead A whole number: how many later stages to draw.
#' @param ... In `plot()`, as for [plot.relitest_life()]. Otherwise must be empty.
#' @return `reliability()` answers for the last stage. `predict()` returns a data frame with the
#'   columns `stage`, `estimate`, `lower`, `level`, `method` and `extrapolated`. `plot()` draws the
#'   curve and its bound over the isotonic staircase. `coef()`, `confint()`, `vcov()`, `tidy()` and
#'   the methods listed in [fit_growth()] work too.
#' @seealso [growth_goal()], [goodness_of_fit()], [compare_models()]
#' @examples
#' # A worked example that ReliaSoft publishes
#' fit <- fit_growth(failures = c(5, 3, 4, 4), trials = c(14, 19, 15, 20), model = "crow_amsaa")
#' fit
#' predict(fit, stage = 4:6)
#' plot(fit, ahead = 2)
#' @name growth_curves
NULL

curve_models <- list(
  lloyd_lipow = list(label = "Lloyd-Lipow", coefficients = c("limit", "alpha")),
  exponential = list(label = "Exponential", coefficients = c("A", "C")),
  crow_amsaa = list(label = "Crow-AMSAA", coefficients = c("lambda", "beta")),
  gompertz = list(label = "Gompertz", coefficients = c("a", "b", "c")),
  modified_gompertz = list(label = "Modified Gompertz", coefficients = c("a", "b", "c", "d")),
  logistic = list(label = "Logistic", coefficients = c("b", "k"))
)

fit_curve <- function(record, model, method) {
  names <- curve_models[[model]]$coefficients
  sizes <- record$stages$trials[record$stages$trials > 0]
  if (length(sizes) < length(names)) {
    abort_no_estimate(
      "The ", curve_models[[model]]$label, " curve has ", length(names), " coefficients, which ",
      counted(length(sizes), "stage"), " with trials cannot identify.",
      hint = "Use `model = \"isotonic\"`, which gives an estimate and a bound from any record."
    )
  }
  if (length(sizes) > 1e4) {
    abort_limit("A curve takes up to 10,000 stages.", hint = "Group the trials into fewer stages.")
  }
  fit <- c(record, list(model = model, method = method, later_trials = sizes[length(sizes)]))
  fit <- c(
    fit, from_core(cpp_fit_curve(model, fit$stages$successes, fit$stages$trials, method == "ls"))
  )
  names(fit$coefficients) <- names
  fit$reliability <- curve_at(fit, seq_len(nrow(fit$stages)))
  new_result(fit, c("relitest_curve", "relitest_growth", "relitest_fit"))
}

growth_record_of <- function(fit) {
  unclass(fit)[intersect(
    c("data", "stages", "classified", "ended_at_failure", "notes"), names(fit)
  )]
}

#' @rdname growth_curves
#' @export
reliability.relitest_curve <- function(fit, level = 0.95, method = c("profile", "calibrated"),
                                       replicates = 2000, ...) {
  check_dots_empty(...)
  curve_bounds(fit, nrow(fit$stages), level, method, replicates)
}

#' @rdname growth_curves
#' @export
predict.relitest_curve <- function(object, stage = seq_len(nrow(object$stages)), level = 0.95,
                                   method = c("profile", "calibrated"), stage_trials = NULL,
                                   replicates = 2000, ...) {
  check_dots_empty(...)
  stage <- check_filled(check_counts(stage, "stage", 1, 1e9, item = "value"), "stage")
  object <- with_later_trials(object, stage_trials)
  bounds <- curve_bounds(object, stage, level, method, replicates)
  extrapolated <- stage > nrow(object$stages)
  with_notes(new_frame(c(list(stage = stage), bounds, list(extrapolated = extrapolated))), c(
    position_note(object), if (any(extrapolated)) extrapolation_note(object), attr(bounds, "notes")
  ))
}

curve_bounds <- function(fit, stage, level, method, replicates) {
  level <- check_level(level)
  method <- check_choice(method, "method", c("profile", "calibrated"))
  bound_table(
    fit, curve_at(fit, stage), curve_lower(fit, stage, level, method, replicates),
    level, method,
    notes = c(curve_notes(fit), curve_cautions(fit, method))
  )
}

with_later_trials <- function(fit, stage_trials) {
  if (!is.null(stage_trials)) fit$later_trials <- check_count(stage_trials, "stage_trials", 1)
  fit
}

curve_at <- function(fit, stage) {
  from_core(
    cpp_curve_at(fit$model, fit$stages$trials, fit$later_trials, fit$piece, fit$point, stage)
  )
}

# Limits on the reliability at the stages `at`, or on the coefficients with those numbers.
curve_limits <- function(fit, at, level, method, replicates = 2000, side = -1,
                         coefficients = FALSE) {
  stages <- fit$stages
  from_core(cpp_curve_limits(
    fit$model, stages$successes, stages$trials, fit$later_trials, coefficients, at,
    rep_len(level, length(at)), side, method,
    calibration_seeds(method, replicates, level, sum(sqrt(stages$trials)))
  ))
}

curve_lower <- function(fit, stage, level, method, replicates) {
  curve_limits(fit, stage, level, method, replicates)$limit
}

extrapolation_note <- function(fit) {
  paste0(
    "Stages after ", nrow(fit$stages),
    " are extrapolation: they assume that growth goes on along this curve",
    if (fit$model == "crow_amsaa") {
      paste0(", with ", counted(fit$later_trials, "trial"), " a stage")
    },
    "."
  )
}

curve_notes <- function(fit) {
  c(
    if (fit$on_boundary) {
      "The best curve lies on the edge of what this model allows, so another may suit better."
    },
    if (!fit$identified) {
      paste(
        "Caution: these data do not identify the coefficients. Others fit as well, and may project",
        "differently."
      )
    },
    if (fit$method == "ls") {
      paste(
        "Caution: the estimates are by least squares, but bounds and intervals are by likelihood,",
        "and need not enclose them."
      )
    },
    if (overflows(fit)) {
      paste(
        "The curve is so steep that a coefficient is too small or too large to hold as a number.",
        "Use `predict()`, which does not need it."
      )
    }
  )
}

# The core works with the logarithms of these. With no failure, 0 is the true value.
overflows <- function(fit) {
  scale <- fit$coefficients[names(fit$coefficients) %in% c("b", "A", "lambda")]
  any(fit$stages$failures > 0) && any(scale < .Machine$double.xmin | is.infinite(scale))
}

curve_cautions <- function(fit, method) {
  failures <- sum(fit$stages$failures)
  ends <- fit$reliability[c(1, length(fit$reliability))]
  must_rise <- grepl("gompertz", fit$model)
  c(
    if (ends[2] < ends[1] - 1e-6) "Caution: the fitted curve falls.",
    if (must_rise && last_stage_decline(fit$stages) < 0.05) {
      "Caution: the last stage did worse than those before it, but this curve cannot fall."
    },
    if (failures < 50 || fit$on_boundary) optimism_caution(method, counted(failures, "failure"))
  )
}
