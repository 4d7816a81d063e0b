# Times on test, as lives and load sharing both take them.

time_units <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)

longest_time <- 1e100

# Numbers are taken as they are. A difftime is converted to `unit`.
check_durations <- function(x, name, unit, item = "row", ...) {
  if (!missing(x) && inherits(x, "difftime")) {
    if (!isTRUE(unit %in% names(time_units))) {
      abort_input(
        "`", name, "` is a difftime, but the other times are not in a unit that it converts to.",
        hint = paste0("Set `unit` to ", enumerate(quote_text(names(time_units)), "or"), ".")
      )
    }
    x <- as.double(x, units = unit)
  }
  check_numbers(x, name, 0, longest_time, rule = "a finite time of 0 or more", item = item, ...)
}

# The unit that was asked for, or that a difftime or read_test_log() brought along, or NULL.
choose_unit <- function(unit, data, time) {
  read <- attr(data, "unit")
  if (is.null(unit)) {
    return(if (inherits(time, "difftime")) units(time) else read)
  }
  check_string(unit, "unit")
  if (!is.null(read) && !identical(unit, read)) {
    abort_input("`unit` is ", quote_text(unit), ", but the file's times are in ", read, ".")
  }
  unit
}

with_unit <- function(text, unit) if (is.null(unit)) text else paste(text, unit)

time_axis_label <- function(unit) if (is.null(unit)) "Time" else paste0("Time (", unit, ")")

unit_note <- function(unit) {
  if (is.null(unit)) "Times are in the record's own unit; name it with `unit`."
}

check_times_asked <- function(time, unit) {
  if (is.null(time)) {
    abort_input("`time` is needed: the reliability at what time?", hint = "Name it: `time = 100`.")
  }
  check_filled(check_durations(time, "time", unit, item = "value"), "time")
}

# Each unit's planned time on test, which may be infinite. A survivor's is the time that it ran.
check_time_on_test <- function(limit, ran, failed, unit) {
  endless <- if (is.numeric(limit)) limit %in% Inf else FALSE
  if (any(endless)) limit[endless] <- 0
  limit <- check_durations(limit, "time_on_test", unit)
  limit[endless] <- Inf
  check_each(
    limit, limit < ran * (1 - 1e-12), "time_on_test", "at least the time that the unit ran"
  )
  replace(limit, !failed, ran[!failed])
}

need_time_on_test <- function(limits) {
  if (is.null(limits)) {
    abort_input(
      "The expected information needs each unit's time on test, also for those that failed.",
      hint = "Give `time_on_test` to the fit, or use `information = \"observed\"`."
    )
  }
}

# How a test like this one would be run again: cohorts of `count` units, watched until `limit`.
# Where the times on test are unknown, they follow the Kaplan-Meier estimate of the censoring.
censoring_design <- function(time, failed, count, time_on_test) {
  if (!is.null(time_on_test)) {
    limits <- sort(unique(time_on_test))
    counts <- sum_by(count, match(time_on_test, limits), length(limits))
  } else {
    steps <- cpp_product_limit(time, count * !failed, count * failed, TRUE)
    limits <- c(steps$time, Inf)
    counts <- -diff(round(sum(count) * c(1, steps$survival, 0)))
  }
  list(limit = limits[counts > 0], count = counts[counts > 0], most_failures = Inf)
}

# The product-limit estimate. With ages at `entry`, it is for units that reach the earliest.
risk_steps <- function(time, failed, count, entry = NULL) {
  steps <- cpp_product_limit(time, count * failed, count * !failed, FALSE)
  if (length(entry)) {
    late <- order(entry)[sort(entry) > 0]
    entered <- c(0, cumsum(count[late]))[
      1 + findInterval(steps$time, entry[late], left.open = TRUE)
    ]
    steps$at_risk <- steps$at_risk - (sum(count[late]) - entered)
    steps$survival <- cumprod(1 - steps$events / steps$at_risk)
  }
  steps
}

# The Kaplan-Meier steps, from 1 at time 0 to the longest time.
survival_steps <- function(time, failed, count, entry = NULL) {
  steps <- risk_steps(time, failed, count, entry)
  survival <- c(1, steps$survival)
  new_frame(list(
    time = c(0, steps$time, max(time)), survival = c(survival, survival[length(survival)])
  ))
}

#' Mean life and its lower bound
#'
#' The mean life of a unit from [fit_life()], or of a system from [fit_load_share()]. When most
#' units outlived the test, it rests almost wholly on the assumed distribution. This is the MTTF.
#' For the MTBF of a repairable system, see [repairable_bounds].
#'
#' @inheritParams reliability
#' @param ... Further arguments of that kind of fit, as for its `reliability()`, such as `system`.
#' @return A data frame with the columns `estimate`, `lower`, `level` and `method`. With no failure
#'   the estimate is infinite, and the bound is the answer.
#' @examples
#' mean_life(fit_life(time = c(2, 72, 51, 60, 33), status = c(1, 0, 1, 0, 1)), method = "chisq")
#' @export
mean_life <- function(fit, level = 0.95, method, ...) {
  check_answers(fit, "mean_life")
  UseMethod("mean_life")
}

srivastava_reference <- paste(
  "Srivastava, T. N. (1970). Certain generalisations of Bartholomew's problem in life testing."
)

# For print(): one row of mean_life() or quantile(), or each row of reliability().
life_answers <- function(bound, label, unit) {
  shown <- function(x, format) {
    if (is.na(x)) {
      "not estimable"
    } else if (x == Inf) {
      "unbounded"
    } else {
      with_unit(format(x), unit)
    }
  }
  answers(
    c(label, shown(bound$estimate, format_number)),
    c(bound_label(bound$level), shown(bound$lower, format_limit), method_names[[bound$method]])
  )
}

timed_answers <- function(bounds, label, unit) {
  do.call(rbind, lapply(seq_len(nrow(bounds)), function(i) {
    label <- paste(label, "at", with_unit(format_number(bounds$time[i], 6), unit))
    reliability_answers(bounds[i, ], label, bound_remark = method_names[[bounds$method[i]]])
  }))
}
