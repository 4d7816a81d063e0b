#' Plot a life test
#'
#' * `"probability"` draws the failures on the distribution's probability paper, where a good fit is
#'   a straight line. Each is placed midway up its Kaplan-Meier step or, after inspections, at
#'   Turnbull's estimate. There is a line for each failure mode, or for each of up to eight
#'   conditions. With more conditions, every life is carried to one of them.
#' * `"survival"` draws the fitted reliability over the steps of that estimate.
#' * `"stress"`, for a fit with covariates, draws the B10 and median lives against the first numeric
#'   one, out to the use condition in `newdata`. Any others are held at that condition. With groups
#'   alone, it draws each one's B10 life.
#' * `"timeline"` shows when each row went on test and how it ended.
#'
#' The dashed edge of the band is the lower bound that [reliability()] gives, and the other edge is
#' the upper bound at the same level. With covariates it is drawn for `newdata`. A simulated bound
#' is found at five ages and interpolated between them.
#'
#' @param x A fit from [fit_life()].
#' @param type A string: one of the above. With no failure the default is `"survival"`.
#' @param level A number from 0.5 to below 1: the confidence of each edge of the band.
#' @param method,replicates,mode,without As in [life_bounds].
#' @param time A numeric vector or difftime: ages at which the bound is not to be interpolated.
#' @param newdata A data frame of one row: the use condition.
#' @param ... Any of `main`, `sub`, `xlab`, `ylab`, `xlim`, `ylim`, `cex.axis`, `cex.lab`, `las` and
#'   `bty`. Every plot in the package takes these.
#' @return The plotted numbers, invisibly.
#' @examples
#' file <- system.file("extdata", "life_dates.csv", package = "relitest")
#' fit <- fit_life(read.csv(file), dist = "weibull")
#' plot(fit)
#' plot(fit, type = "survival")
#' plot(fit, type = "timeline")
#' @export
plot.relitest_life <- function(x, type = c("probability", "survival", "timeline", "stress"),
                               level = 0.95, ..., method = NULL, time = NULL, replicates = 2000,
                               newdata = NULL, mode = NULL, without = NULL) {
  if (missing(type) && x$failures == 0) type <- "survival"
  type <- check_choice(type, "type", c("probability", "survival", "timeline", "stress"))
  x <- chosen_modes(x, mode, without)
  use <- if (!is.null(newdata) || is.null(x$covariates)) life_conditions(x, newdata)
  if (NROW(use$x) > 1) abort_input("A plot takes one use condition, but `newdata` has several.")
  asked <- list(
    use = use, time = if (!is.null(time)) check_times_asked(time, x$unit),
    level = check_level(level),
    method = life_method(x, method, "reliability"), replicates = replicates
  )
  invisible(switch(type,
    probability = plot_probability(x, asked, list(...)),
    survival = plot_survival(x, asked, list(...)),
    stress = plot_stress(x, asked, list(...)),
    timeline = plot_timeline(x, list(...))
  ))
}

# NULL for a fit with covariates and no use condition.
life_band <- function(fit, ages, asked) {
  if (is.null(asked$use)) {
    return(NULL)
  }
  time <- sort(unique(c(ages, asked$time)))
  edge <- function(side, anchors) {
    anchors <- which(time > 0)[thinned(sum(time > 0), anchors)]
    if (side < 0) anchors <- c(anchors, match(asked$time, time))
    limits_along(time, anchors, asked$level, asked$method, function(at, level, method) {
      life_limits(fit, "reliability", at, level, method, side, asked$replicates, asked$use$x)
    })
  }
  new_frame(list(
    time = time, estimate = life_estimate(fit, "reliability", time, asked$use$x),
    lower = edge(-1, 5), upper = edge(1, 2), level = rep(asked$level, length(time)),
    method = rep(asked$method, length(time))
  ))
}

plot_survival <- function(fit, asked, user) {
  series <- life_series(fit, asked$use)
  if (is.null(fit$covariates)) {
    label <- if (is.null(fit$data$last_inspected)) "Kaplan-Meier" else "Turnbull"
    series <- list(c(list(label = label), observed_lives(fit, fit$data, matrix(1))))
  }
  steps <- stacked(series, "steps")
  in_use <- if (length(asked$use$values)) life_estimate(fit, "quantile", 0.5, asked$use$x)
  time <- max(steps$time, in_use[is.finite(in_use)], asked$time) * seq(0, 1, length.out = 41)^1.5
  band <- life_band(fit, time, asked)
  open_plot(list(
    xlim = range(time), ylim = c(min(band$lower, steps$survival), 1), ylab = "Reliability",
    xlab = time_axis_label(fit$unit), main = paste(life_distributions[[fit$dist]]$label, "survival")
  ), user)
  keys <- series_keys(series, FALSE)
  draw_bounded_curve(band, identity)
  for (i in seq_along(series)) {
    graphics::lines(series[[i]]$steps, type = "s", col = keys[[i]]$col)
    if (!is.null(fit$covariates)) {
      graphics::lines(
        time, life_estimate(fit, "reliability", time, series[[i]]$x), col = keys[[i]]$col, lty = 3
      )
    }
  }
  do.call(draw_legend, c(keys, band_keys(band, main_curve_label(fit, asked$use), "lower bound")))
  list(steps = steps, curve = band)
}

draw_bounded_curve <- function(band, height) {
  if (!is.null(band)) {
    draw_band(band$time, height(band$lower), height(band$upper))
    graphics::lines(band$time, height(band$lower), col = ink$bound, lwd = 2, lty = 2)
    graphics::lines(band$time, height(band$estimate), col = ink$estimate, lwd = 2.5)
  }
}

band_keys <- function(band, label, bound) {
  if (!is.null(band)) {
    list(
      key(label, ink$estimate, 1), key(paste(format_percent(band$level[1]), bound), ink$bound, 2)
    )
  }
}

plot_probability <- function(fit, asked, user) {
  series <- life_series(fit, asked$use)
  points <- stacked(series, "points")
  if (!nrow(points)) {
    abort_no_estimate(
      "A probability plot needs a failure after time 0, and a unit that outlived an inspection.",
      hint = "Use `type = \"survival\"`."
    )
  }
  in_use <- if (length(asked$use$values)) life_estimate(fit, "quantile", 0.5, asked$use$x)
  ends <- range(
    points$time, max(stacked(series, "steps")$time), in_use[is.finite(in_use)],
    asked$time[asked$time > 0]
  )
  logarithmic <- fit$dist != "normal"
  time <- if (logarithmic) {
    exp(seq(log(ends[1] / 1.5), log(ends[2] * 1.5), length.out = 40))
  } else {
    seq(max(0, ends[1] - 0.1 * ends[2]), 1.1 * ends[2], length.out = 40)
  }
  band <- life_band(fit, time, asked)
  height <- function(reliability) {
    reliability <- pmin(pmax(reliability, 1e-15), 1 - 1e-15)
    if (is_weibull(fit)) log(-log(reliability)) else -stats::qnorm(reliability)
  }
  open_plot(list(
    xlim = range(time), ylim = range(height(1 - points$failed)) + c(-1, 0.7), yaxt = "n",
    log = if (logarithmic) "x" else "", xlab = time_axis_label(fit$unit), ylab = "Failed (%)",
    main = paste(life_distributions[[fit$dist]]$label, "probability plot"), xaxt = "n"
  ), user)
  marks <- c(10^(-12:-3), 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999)
  graphics::axis(2, height(1 - marks), format_number(100 * marks), las = 1, cex.axis = 0.85)
  draw_grid(height(1 - marks), number_axis(1))
  draw_bounded_curve(band, height)
  keys <- series_keys(series, TRUE)
  for (i in seq_along(series)) {
    own <- series[[i]]
    if (!is_plain(fit) && (length(series) > 1 || is.null(band))) {
      graphics::lines(
        time, height(life_estimate(own$fit, "reliability", time, own$x)), col = keys[[i]]$col
      )
    }
    graphics::points(
      own$points$time, height(1 - own$points$failed), pch = keys[[i]]$pch, col = keys[[i]]$col
    )
  }
  do.call(draw_legend, c(keys, band_keys(band, main_curve_label(fit, asked$use), "bound")))
  list(points = points, curve = band)
}

#' @export
report_plots.relitest_life <- function(x, arguments, requirement) {
  plotted <- nrow(stacked(life_series(x, NULL), "points")) > 0
  types <- c(
    if (plotted) "probability", if (is.null(x$covariates)) "survival" else "stress",
    if (is_plain(x)) "timeline"
  )
  lapply(types, function(type) c(list(x), arguments, type = type))
}
