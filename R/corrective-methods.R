estimator_tendency <- c(
  nominal = "low: takes no credit", p1 = "high: ignores unseen modes",
  p2 = "either way; never above p1", p3 = "high when modes are rare", p4 = "low",
  p5 = "either way, almost unbiased", p6 = "a little low", p7 = "low: the most cautious credit",
  stein = "either way; another model"
)

#' @export
coef.relitest_corrective <- function(object, ...) {
  check_dots_empty(...)
  inform(estimator_notes(object)[names(which(is.na(object$estimates)))])
  object$estimates
}

#' @export
nobs.relitest_corrective <- function(object, ...) object$trials

#' @export
tidy.relitest_corrective <- function(x, ...) {
  terms <- names(x$estimates)
  columns <- list(
    term = terms, estimate = unname(x$estimates), errs = unname(estimator_tendency[terms])
  )
  table <- with_notes(new_frame(columns), unname(estimator_notes(x)))
  tidy_table(table, ...)
}

#' @export
glance.relitest_corrective <- function(x, level = 0.95, ...) {
  bound <- reliability(x, level, ...)
  estimator <- if (bound$method == "nominal") "nominal" else x$estimator
  glance_row(
    c(list(estimator = estimator, modes = nrow(x$modes)), bound, list(nobs = x$trials)),
    attr(bound, "notes")
  )
}

#' @export
describe.relitest_corrective <- function(x, level, detail, method = "credited", ...) {
  check_dots_empty(...)
  check_choice(method, "method", c("credited", "nominal"))
  bounds <- corrective_bounds(x, level)
  estimate <- clamp_probability(x$estimates[[x$estimator]])
  failures <- x$trials - x$successes
  charge <- paste(
    "credited;", format_number(bounds$charged), "of", counted(failures, "failure"), "charged"
  )
  notes <- estimator_notes(x)
  list(
    title = paste0(
      "Corrective action: ", counted(x$trials, "trial"), " (",
      counted(x$successes, "success", "successes"), ", ", counted(failures, "failure"), " in ",
      counted(sum(x$modes$failures > 0), "mode"), ")"
    ),
    answers = answers(
      c(
        "Reliability after the fixes", format_reliability(estimate), paste("estimator", x$estimator)
      ),
      c(bound_label(level), format_bound(bounds$credited), charge),
      c(
        "Reliability as tested", format_reliability(x$estimates[["nominal"]]), "successes / trials"
      ),
      c(bound_label(level), format_bound(bounds$nominal), "nominal; no credit")
    ),
    notes = c(
      x$notes, unname(notes[detail | names(notes) == x$estimator]),
      credit_cautions(x, x$estimator, estimate, bounds$credited),
      if (any(x$modes$failures == 1 & x$modes$effectiveness > 0)) {
        paste0(
          "A mode seen only once earns no credit in the bound",
          if (x$estimator %in% c("p5", "p6", "p7")) " or the estimate",
          ": it stands for the modes not yet seen."
        )
      },
      if (failures > 0) "The credit is no better than the effectiveness that was assumed."
    ),
    tables = if (detail) {
      tables <- list(as.data.frame(tidy(x)), x$modes)
      stats::setNames(tables, c("Estimators", paste("Credit by mode, under", x$estimator)))
    }
  )
}

#' @export
background.relitest_corrective <- function(x) {
  list(
    assumptions = c(
      "The number of trials was fixed in advance, and no fix was made until they were over.",
      "Trials are independent, and each failure has one mode.",
      "Each fix removes the stated share of its mode's failures, and brings no new mode.",
      "The credited bound's coverage has been measured over many settings, but is not proved."
    ),
    references = paste(
      "Corcoran, W. J., Weingarten, H. and Zehna, P. W. (1964). Estimating reliability after",
      "corrective action. Management Science 10(4), 786-795."
    )
  )
}

#' Simulate tests followed by corrective action
#'
#' Draws new tests of the same size, and the reliability that fixing the modes seen in each would
#' bring. The default takes the observed shares as the truth, so it holds no mode that you have not
#' seen. Give `mode_probs` to ask what unseen modes would do.
#'
#' @param object A fit from [fit_corrective()].
#' @param nsim A whole number: the replicates.
#' @param seed A whole number, or `NULL` to draw from the current random number stream.
#' @param ... Must be empty.
#' @inheritParams corrective_moments
#' @return A data frame with one row a replicate: `sim`, `successes`, the `realised` reliability,
#'   and the failures of each mode, in columns named `failures_` and the mode.
#' @examples
#' fit <- fit_corrective(successes = 22, failures = c(igniter = 5, seal = 3), effectiveness = 0.8)
#' simulate(fit, nsim = 3, seed = 1)
#' @export
simulate.relitest_corrective <- function(object, nsim = 1, seed = NULL, mode_probs = NULL,
                                         effectiveness = NULL, ...) {
  check_dots_empty(...)
  design <- observed_design(object)
  if (!is.null(mode_probs)) design$mode_probs <- mode_probs
  if (!is.null(effectiveness)) design$effectiveness <- effectiveness
  design <- check_design(design$mode_probs, design$effectiveness, design$trials)
  simulate_records(nsim, seed, length(design$modes), function() {
    test <- draw_corrective(design)
    c(test[1:2], stats::setNames(as.list(test$failures), sprintf("failures_%s", design$modes)))
  })
}

observed_design <- function(fit) {
  list(
    mode_probs = stats::setNames(fit$modes$failures / fit$trials, fit$modes$mode),
    effectiveness = stats::setNames(fit$modes$effectiveness, fit$modes$mode), trials = fit$trials
  )
}

draw_corrective <- function(design) {
  counts <- draw_multinomial(
    design$trials, c(max(0, 1 - sum(design$mode_probs)), design$mode_probs)
  )
  failures <- counts[-1]
  list(
    successes = counts[1],
    realised = cpp_realised_reliability(design$mode_probs, design$effectiveness, failures),
    failures = failures
  )
}

#' @export
plot.relitest_corrective <- function(x, level = 0.95, ...) {
  bounds <- corrective_bounds(x, check_level(level))
  shown <- new_frame(list(
    term = names(x$estimates), estimate = clamp_probability(unname(x$estimates))
  ))
  at <- seq_len(nrow(shown))
  open_plot(list(
    xlim = c(0.5, max(at) + 0.5), ylim = range(bounds$nominal, shown$estimate, 1, na.rm = TRUE),
    xlab = "Estimator", ylab = "Reliability", main = "Reliability after corrective action",
    xaxt = "n"
  ), list(...))
  name_axis(at, shown$term)
  draw_grid()
  graphics::abline(
    h = c(bounds$credited, bounds$nominal), col = c(ink$bound, ink$data), lty = 2:3, lwd = 2
  )
  chosen <- shown$term == x$estimator
  graphics::points(at, shown$estimate, pch = ifelse(chosen, 16, 1), col = ink$estimate, cex = 1.4)
  draw_legend(
    key("Chosen estimator", ink$estimate, pch = 16),
    key(paste("Credited", format_percent(level), "bound"), ink$bound, lty = 2),
    key(paste("Nominal", format_percent(level), "bound"), ink$data, lty = 3)
  )
  invisible(list(estimates = shown, lower = unlist(bounds[c("credited", "nominal")])))
}

#' @export
retester.relitest_corrective <- function(fit, estimate) {
  design <- observed_design(fit)
  function() {
    test <- draw_corrective(design)
    refit <- fit_corrective(
      NULL, test$successes, test$failures, unname(design$effectiveness),
      estimator = fit$estimator
    )
    list(fit = refit, truth = test$realised)
  }
}
