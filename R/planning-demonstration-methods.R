#' @export
predict.relitest_demonstration <- function(object, truth = NULL, ...) {
  check_dots_empty(...)
  if (is.null(truth)) {
    expected <- seq(0.01, 1, 0.01) * stats::qgamma(0.995, object$failures + 1)
    if (!is.null(object[["shape"]])) {
      expected <- -log1p(-pmin(expected / object$size, 0.999)) / unit_exposure(object) * object$size
    }
    rates <- if (object$size > 0 && all(is.finite(expected))) {
      expected / object$size
    } else {
      object$rate * 1:100 / 25
    }
    truth <- unique(pmax(0, from_rate(object, rev(rates))))
  }
  truth <- check_truth(object, truth)
  chance <- vapply(as_rate(object, truth), pass_probability, 0, plan = object)
  new_frame(stats::setNames(list(truth, chance), c(object$measure, "pass_probability")))
}

check_truth <- function(plan, truth) {
  most <- if (plan$measure == "mean_life") Inf else 1
  check_numbers(truth, "truth", 0, most, item = "value", hint = if (most == 1) percent_hint)
}

#' @export
tidy.relitest_demonstration <- function(x, ...) {
  columns <- c(
    "size", "failures", x$measure, "mission_time", "level", "consumer_risk", "good",
    "producer_risk",
    "shape", "test_time", "assurance"
  )
  table <- new_frame(unclass(x)[intersect(columns, names(x))])
  tidy_table(with_notes(table, cautions_in(credit_notes(x))), ...)
}

#' @export
glance.relitest_demonstration <- function(x, ...) tidy(x, ...)

measure_label <- function(plan) {
  if (plan$measure == "mean_life") {
    return("Mean life")
  }
  paste(
    c(
      "Reliability",
      if (length(plan[["mission_time"]])) paste("at", format_number(plan$mission_time, 6))
    ),
    collapse = " "
  )
}

#' @export
describe.relitest_demonstration <- function(x, level, detail, ...) {
  check_dots_empty(...)
  shown <- if (x$measure == "mean_life") format_limit else format_bound
  percent <- function(x, ...) paste0(format_limit(100 * x, ...), "%")
  # A time is rounded up, so that the printed test is never too short.
  rounded_up <- function(time) {
    step <- 10^(floor(log10(max(time, 1e-300))) - 4)
    format_number(ceiling(time / step - 1e-6) * step, 6)
  }
  weibull <- !is.null(x[["shape"]])
  size <- function(what) if (is.null(x[["already"]])) what else paste("Further", tolower(what))
  list(
    title = paste(
      "Demonstration test:",
      if (weibull) {
        "Weibull lives"
      } else {
        if (x$exponential) "exponential lives" else "pass/fail trials"
      }
    ),
    answers = answers(
      if (x$exponential) {
        c(size("Total time on test"), rounded_up(x$size), "summed over all units")
      } else {
        c(size(if (weibull) "Units" else "Trials"), format_count(x$size))
      },
      if (weibull) {
        in_missions <- x$measure == "reliability" && is.null(x[["mission_time"]])
        c(
          "Time on test", rounded_up(x$test_time),
          paste0(if (in_missions) "missions, ", "for each unit")
        )
      },
      c("Failures allowed", format_count(x$failures)),
      c(paste(measure_label(x), "shown"), shown(x[[x$measure]]), "if the test is passed"),
      c(
        if (is.null(x[["prior"]])) "Confidence" else "Posterior probability", percent(x$level),
        paste("consumer's risk", format_risk(x$consumer_risk))
      ),
      if (!is.null(x[["prior"]])) {
        c("Chance of passing", percent(x$assurance, 3), "under the prior")
      },
      if (!is.null(x[["good"]])) {
        c(
          "Producer's risk", format_risk(x$producer_risk),
          paste("of failing an item at", shown(x$good))
        )
      }
    ),
    notes = credit_notes(x),
    tables = if (detail) {
      curve <- stats::predict(x)
      list("Operating curve" = curve[thinned(nrow(curve), 10), ])
    }
  )
}

#' @export
background.relitest_demonstration <- function(x) {
  list(assumptions = c(
    "The units are independent and alike, and the design does not change during the test.",
    if (x$exponential) "The failure rate is constant, so time on any unit counts the same.",
    if (!is.null(x[["shape"]])) "Lives follow a Weibull distribution with the stated shape.",
    "The plan is fixed before the test, and a failed test is not simply run again."
  ))
}

#' @export
plot.relitest_demonstration <- function(x, ...) {
  plot_operating_curve(x, x[[x$measure]], "Chance of passing", ...)
}

plot_operating_curve <- function(x, requirement, label, ...) {
  curve <- stats::predict(x)
  marked <- stats::predict(x, c(requirement, x[["good"]]))
  shown <- if (x$measure == "mean_life") curve[[1]][curve$pass_probability < 0.97] else curve[[1]]
  open_plot(list(
    xlim = range(shown, marked[[1]]), ylim = c(0, 1),
    xlab = paste("True", tolower(measure_label(x))),
    ylab = label, main = "Operating curve"
  ), list(...))
  draw_grid()
  pen_lines(curve[[1]], curve[[2]], col = ink$estimate, lwd = 2)
  pen_points(
    marked[[1]], marked[[2]], pch = c(17, 16), col = c(ink$bound, ink$data), cex = 1.4
  )
  draw_legend(
    key(label, ink$estimate, 1), key("Requirement", ink$bound, pch = 17),
    if (nrow(marked) > 1) key("Good item", ink$data, pch = 16)
  )
  invisible(curve)
}
