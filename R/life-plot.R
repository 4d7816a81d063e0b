#' Plot a life test
#'
#' `"probability"` draws the failures on the distribution's probability paper, where a good fit is
#' a straight line. Each is placed midway up its Kaplan-Meier step. `"survival"` draws the fitted
#' reliability over the Kaplan-Meier steps. In both, the dashed edge of the band is the lower bound
#' that [reliability()] gives, and the other edge is the upper bound at the same level. A simulated
#' bound is found at five ages and interpolated between them. `"timeline"` shows when each row went
#' on test and how it ended.
#'
#' @param x A fit from [fit_life()].
#' @param type A string: `"probability"`, `"survival"` or `"timeline"`. With no failure the default
#'   is `"survival"`.
#' @param level A number from 0.5 to below 1: the confidence of each edge of the band.
#' @param method,replicates As in [life_bounds].
#' @param time A numeric vector or difftime: ages at which the bound is not to be interpolated.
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
plot.relitest_life <- function(x, type = c("probability", "survival", "timeline"), level = 0.95,
                               ..., method = NULL, time = NULL, replicates = 2000) {
  if (missing(type) && x$failures == 0) type <- "survival"
  type <- check_choice(type, "type", c("probability", "survival", "timeline"))
  if (!is.null(time)) time <- check_times_asked(time, x$unit)
  band <- function(ages) life_band(x, ages, time, check_level(level), method, replicates)
  invisible(switch(type,
    probability = plot_probability(x, band, list(...)),
    survival = plot_survival(x, band, list(...)),
    timeline = plot_timeline(x, list(...))
  ))
}

life_band <- function(fit, ages, asked, level, method, replicates) {
  method <- life_method(fit, method, "reliability")
  time <- sort(unique(c(ages, asked)))
  edge <- function(side, anchors) {
    anchors <- c(which(time > 0)[thinned(sum(time > 0), anchors)], if (side < 0) match(asked, time))
    limits_along(time, anchors, level, method, function(at, level, method) {
      life_limits(fit, "reliability", at, level, method, side, replicates)
    })
  }
  new_frame(list(
    time = time, estimate = life_estimate(fit, "reliability", time), lower = edge(-1, 5),
    upper = edge(1, 2), level = rep(level, length(time)), method = rep(method, length(time))
  ))
}

band_key <- function(band, label = "lower bound") {
  key(paste(format_percent(band$level[1]), label), ink$bound, lty = 2)
}

plot_survival <- function(fit, band_at, user) {
  steps <- survival_steps(fit$data$time, fit$data$status, life_counts(fit$data))
  steps <- steps[thinned(nrow(steps), 5000), ]
  band <- band_at(max(steps$time) * seq(0, 1, length.out = 41)^1.5)
  open_plot(list(
    xlim = range(band$time), ylim = c(min(band$lower, steps$survival), 1), ylab = "Reliability",
    xlab = time_axis_label(fit$unit), main = paste(life_distributions[[fit$dist]]$label, "survival")
  ), user)
  draw_band(band$time, band$lower, band$upper)
  graphics::lines(steps$time, steps$survival, type = "s", col = ink$data)
  graphics::lines(band$time, band$lower, col = ink$bound, lwd = 2, lty = 2)
  graphics::lines(band$time, band$estimate, col = ink$estimate, lwd = 2)
  draw_legend(
    key("Fit", ink$estimate, 1), key("Kaplan-Meier", ink$data, 1, lwd = 1), band_key(band)
  )
  list(steps = steps, curve = band)
}

plot_probability <- function(fit, band_at, user) {
  steps <- survival_steps(fit$data$time, fit$data$status, life_counts(fit$data))
  inner <- seq_len(nrow(steps))[-c(1, nrow(steps))]
  points <- new_frame(list(
    time = steps$time[inner], failed = 1 - (steps$survival[inner] + steps$survival[inner - 1]) / 2
  ))
  logarithmic <- fit$dist != "normal"
  points <- points[points$time > 0 | !logarithmic, ]
  if (!nrow(points)) {
    abort_no_estimate(
      "A probability plot needs a failure after time 0.",
      hint = "Use `type = \"survival\"`."
    )
  }
  points <- points[thinned(nrow(points), 2000), ]
  ends <- range(points$time, max(steps$time))
  time <- if (logarithmic) {
    exp(seq(log(ends[1] / 1.5), log(ends[2] * 1.5), length.out = 40))
  } else {
    seq(max(0, ends[1] - 0.1 * ends[2]), 1.1 * ends[2], length.out = 40)
  }
  band <- band_at(time)
  time <- band$time
  height <- function(failed) {
    failed <- pmin(pmax(failed, 1e-15), 1 - 1e-15)
    if (is_weibull(fit)) log(-log1p(-failed)) else stats::qnorm(failed)
  }
  open_plot(list(
    xlim = range(time), ylim = range(height(points$failed)) + c(-1, 0.7), yaxt = "n",
    log = if (logarithmic) "x" else "", xlab = time_axis_label(fit$unit), ylab = "Failed (%)",
    main = paste(life_distributions[[fit$dist]]$label, "probability plot")
  ), user)
  marks <- c(10^(-12:-3), 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999)
  graphics::axis(2, height(marks), format_number(100 * marks), las = 1, cex.axis = 0.85)
  draw_grid(height(marks), graphics::axTicks(1))
  draw_band(time, height(1 - band$upper), height(1 - band$lower))
  graphics::lines(time, height(1 - band$lower), col = ink$bound, lwd = 2, lty = 2)
  graphics::lines(time, height(1 - band$estimate), col = ink$estimate, lwd = 2)
  graphics::points(points$time, height(points$failed), pch = 21, col = ink$data, bg = "white")
  draw_legend(
    key("Fit", ink$estimate, 1), key("Failures", ink$data, pch = 1, lwd = 1),
    band_key(band, "upper bound on the share failed")
  )
  list(points = points, curve = band)
}

plot_timeline <- function(fit, user) {
  rows <- timeline_rows(fit)
  dated <- is.object(rows$start)
  open_plot(list(
    xlim = as.double(range(rows$start, rows$stop)), ylim = c(nrow(fit$data) + 0.5, 0.5), yaxt = "n",
    xaxt = if (dated) "n" else "s", xlab = if (dated) "Date" else time_axis_label(fit$unit),
    ylab = "Row of the record", main = "Timeline of the test"
  ), user)
  if (dated) {
    ticks <- pretty(range(rows$start, rows$stop))
    graphics::axis(1, as.double(ticks), attr(ticks, "labels"), cex.axis = 0.85)
  }
  if (nrow(rows) <= 15) {
    graphics::axis(2, rows$row, las = 1, cex.axis = 0.85)
  } else {
    count_axis(2, range(rows$row))
  }
  stop <- as.double(rows$stop)
  graphics::segments(as.double(rows$start), rows$row, stop, col = ink$estimate, lwd = 2)
  colour <- ifelse(rows$failed, ink$bound, ink$data)
  graphics::points(
    stop, rows$row,
    pch = ifelse(rows$failed, 4, 21), col = colour, bg = "white", lwd = 2
  )
  several <- rows$count > 1 & nrow(rows) <= 30
  if (any(several)) {
    labels <- paste0("x", format_count(rows$count[several]))
    graphics::text(stop[several], rows$row[several], labels, pos = 4, cex = 0.75, xpd = NA)
  }
  draw_legend(
    key("On test", ink$estimate, 1), key("Failed", ink$bound, pch = 4),
    key("Still running", ink$data, pch = 1),
    if (nrow(rows) < nrow(fit$data)) key(paste(nrow(rows), "rows shown"), NA)
  )
  rows
}

timeline_rows <- function(fit) {
  data <- fit$data
  start <- data$start
  factor <- if (inherits(start, "Date")) 1 / 86400 else 1
  if (inherits(start, c("Date", "POSIXct")) && isTRUE(fit$unit %in% names(time_units))) {
    factor <- factor * time_units[[fit$unit]]
  } else if (!is.numeric(start)) {
    # Without dates, the test is taken to have ended for all units at once.
    known <- !is.null(data$time_on_test) && all(is.finite(data$time_on_test))
    start <- if (known) max(data$time_on_test) - data$time_on_test else 0 * data$time
    factor <- 1
  }
  check_each(start, !is.finite(start), "start", "given, to draw a timeline")
  new_frame(list(
    row = seq_len(nrow(data)), start = start, stop = start + factor * data$time,
    failed = data$status, count = life_counts(data)
  ))[thinned(nrow(data), 200), ]
}

#' @export
report_plots.relitest_life <- function(x, arguments, requirement) {
  plotted <- any(x$data$status & x$data$time > 0 & life_counts(x$data) > 0)
  lapply(c(if (plotted) "probability", "survival", "timeline"), function(type) {
    c(list(x), arguments, type = type)
  })
}
