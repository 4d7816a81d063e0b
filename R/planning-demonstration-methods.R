#' @export
predict.relitest_demonstration <- function(object, truth = NULL, ...) {
  check_dots_empty(...)
  if (is.null(truth)) {
    expected <- seq(0.01, 1, 0.01) * stats::qgamma(0.995, object$failures + 1)
    truth <- unique(pmax(0, from_rate(object, rev(expected) / object$size)))
  }
  most <- if (object$measure == "mean_life") Inf else 1
  truth <- check_numbers(
    truth, "truth", 0, most,
    item = "value", hint = if (most == 1) percent_hint
  )
  chance <- vapply(as_rate(object, truth), pass_probability, 0, plan = object)
  new_frame(stats::setNames(list(truth, chance), c(object$measure, "pass_probability")))
}

#' @export
tidy.relitest_demonstration <- function(x, ...) {
  columns <- c(
    "size", "failures", x$measure, "mission_time", "level", "consumer_risk", "good", "producer_risk"
  )
  table <- new_frame(unclass(x)[intersect(columns, names(x))])
  tidy_table(table, ...)
}

#' @export
glance.relitest_demonstration <- function(x, ...) tidy(x, ...)

measure_label <- function(plan) {
  if (plan$measure == "mean_life") {
    return("Mean life")
  }
  paste(
    c("Reliability", if (plan$exponential) paste("at", format_number(plan$mission_time, 6))),
    collapse = " "
  )
}

#' @export
describe.relitest_demonstration <- function(x, level, detail, ...) {
  check_dots_empty(...)
  shown <- if (x$measure == "mean_life") format_limit else format_bound
  percent <- function(x, ...) paste0(format_limit(100 * x, ...), "%")
  # A time is rounded up, so that the printed test is never too short.
  step <- 10^(floor(log10(x$size)) - 4)
  list(
    title = paste(
      "Demonstration test:", if (x$exponential) "exponential lives" else "pass/fail trials"
    ),
    answers = answers(
      if (x$exponential) {
        c(
          "Total time on test", format_number(ceiling(x$size / step - 1e-9) * step, 6),
          "summed over all units"
        )
      } else {
        c("Trials", format_count(x$size))
      },
      c("Failures allowed", format_count(x$failures)),
      c(paste(measure_label(x), "shown"), shown(x[[x$measure]]), "if the test is passed"),
      c("Confidence", percent(x$level), paste("consumer's risk", percent(x$consumer_risk, 3, 1))),
      if (!is.null(x[["good"]])) {
        c(
          "Producer's risk", percent(x$producer_risk, 3, 1),
          paste("of failing an item at", shown(x$good))
        )
      }
    ),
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
    "The plan is fixed before the test, and a failed test is not simply run again."
  ))
}

#' @export
plot.relitest_demonstration <- function(x, ...) {
  curve <- stats::predict(x)
  marked <- stats::predict(x, c(x[[x$measure]], x[["good"]]))
  shown <- if (x$measure == "mean_life") curve[[1]][curve$pass_probability < 0.97] else curve[[1]]
  open_plot(list(
    xlim = range(shown, marked[[1]]), ylim = c(0, 1),
    xlab = paste("True", tolower(measure_label(x))),
    ylab = "Chance of passing", main = "Operating curve"
  ), list(...))
  draw_grid()
  graphics::lines(curve, col = ink$estimate, lwd = 2)
  graphics::points(marked, pch = c(17, 16), col = c(ink$bound, ink$data), cex = 1.4)
  draw_legend(
    key("Chance of passing", ink$estimate, 1), key("Requirement", ink$bound, pch = 17),
    if (nrow(marked) > 1) key("Good item", ink$data, pch = 16)
  )
  invisible(curve)
}
