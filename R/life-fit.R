#' Life tests with staggered entry
#'
#' Units went on test on different days, and many are still running. How long do they last? Fits a
#' life distribution by maximum likelihood, with no starting values and in any unit of time.
#'
#' @section The record:
#' Give `time` and `status`, with `count` where a row stands for several units. `time` may be a
#' `Surv` object or a difftime. Or give `start`, `failed_on` and `end`; a cohort that entered
#' together is a row with a `count` for its survivors and a row for each failure. A failure dated
#' after `end` is censored at `end`, with a message. With `start`, `end` and `status`, `end` is the
#' day of the failure or removal.
#'
#' @section When there is no estimate:
#' Whether the likelihood has a maximum is decided from the data first. It has none when no unit
#' failed, or when all failures share one time that no unit outlived. That is an error of class
#' `relitest_error_no_estimate`. The exponential, and the Weibull with a fixed `shape`, answer both
#' cases: with no failure the estimated reliability is 1, and the bound is the answer.
#'
#' @inheritParams fit_growth
#' @param time A numeric vector of times to failure or to censoring, a difftime, or a right-censored
#'   `Surv` object.
#' @param status A numeric, logical, character or factor vector. A failure is 1, `TRUE`, `"F"` or
#'   `"failed"`. A survivor is 0, `FALSE`, `"S"`, `"C"`, `"suspended"`, `"censored"` or `"running"`.
#'   Without it, every time is a failure.
#' @param count A numeric vector: the units in each row.
#' @param start,failed_on,end Vectors of dates, date-times, ISO text such as `"2025-06-30"`, or
#'   numbers: when each unit went on test, when it failed (missing while it runs), and when the test
#'   ended.
#' @param time_on_test A numeric vector or difftime: how long each unit was, or would have been, on
#'   test. It makes simulated tests more like yours, and the expected information needs it.
#'   Dates imply it.
#' @param dist A string: `"exponential"`, `"normal"`, `"lognormal"` or `"weibull"`.
#' @param fixed A named numeric vector or list of coefficients to hold fixed, such as `c(shape =
#'   2)`.
#' @param unit A string that names the unit of time. Dates and difftimes are converted to it, and
#'   then it is one of `"secs"`, `"mins"`, `"hours"`, `"days"` and `"weeks"`. The default is days
#'   for dates, and hours for date-times.
#' @param ended A string: `"failure"` if the test was planned to end at a set number of failures
#'   (Type II censoring), or `"time"` if at a set time. It matters only when the survivors left at
#'   the last failure. Without it, each bound is then the safer of the two.
#' @return A fit of class `relitest_life`. `coef()` gives the coefficients as R's densities name
#'   them: `rate`; `mean`, `sd`; `meanlog`, `sdlog`; `shape`, `scale`. [life_bounds] covers
#'   `reliability()`, `quantile()`, `mean_life()`, `confint()` and `vcov()`. `fitted()` gives the
#'   reliability at each row's time, and `predict(fit, time)` that at new times, with its bound if
#'   you give a `level`. `simulate()` draws new tests, run as this one was. `tidy()`, `glance()`,
#'   `logLik()`, `nobs()`, [plot()][plot.relitest_life], [goodness_of_fit()] and
#'   [compare_models()] work too.
#' @references Srivastava, T. N. (1970). Certain generalisations of Bartholomew's problem in life
#'   testing.
#' @seealso `vignette("life", package = "relitest")`
#' @examples
#' # Bartholomew's ten items, in days
#' time <- c(2, 72, 51, 60, 33, 27, 14, 24, 4, 21)
#' status <- c(1, 0, 1, 0, 1, 1, 1, 1, 1, 0)
#' fit <- fit_life(time = time, status = status, unit = "days")
#' fit
#' reliability(fit, time = 10, method = "chisq")
#'
#' # No failure in ten made-up units, with the Weibull shape known
#' fit_life(time = c(500, 750), status = 0, count = c(6, 4), dist = "weibull", fixed = c(shape = 2))
#' @export
fit_life <- function(data = NULL, time = NULL, status = NULL, count = NULL, start = NULL,
                     failed_on = NULL, end = NULL, time_on_test = NULL,
                     dist = c("exponential", "normal", "lognormal", "weibull"), fixed = NULL,
                     unit = NULL, ..., ignore = NULL, ended = NULL) {
  check_dots_empty(...)
  dist <- check_choice(dist, "dist", names(life_distributions))
  fixed <- check_fixed(fixed, dist)
  gathered <- gather_columns(data, list(
    time = time, status = status, count = count, start = start, failed_on = failed_on, end = end,
    time_on_test = time_on_test
  ), ignore)
  record <- life_record(gathered, data, unit)
  record$ended <- check_ended(ended, record$data)
  fit_distribution(record, dist, fixed)
}

fit_distribution <- function(record, dist, fixed) {
  data <- record$data
  if (dist %in% c("lognormal", "weibull") && min(data$time) == 0) {
    check_each(
      data$time, data$time == 0 & data$status & life_counts(data) > 0, "time",
      paste("above 0 for a failure under a", life_distributions[[dist]]$label, "distribution"),
      hint = "Enter when it really failed, or treat it apart as dead on arrival."
    )
  }
  fit <- list(
    data = data, unit = record$unit, notes = record$notes, units = record$units, dist = dist,
    fixed = fixed, model = life_model(dist, fixed)
  )
  fit$ended <- record$ended
  estimates <- from_lives(cpp_fit_life, fit)
  if (!is.null(estimates$obstacle)) refuse_life_fit(estimates$obstacle, dist)
  new_result(c(fit, estimates), c("relitest_life", "relitest_fit"))
}

from_lives <- function(binding, fit, ...) {
  data <- fit$data
  from_core(
    binding(data$time, data$status, as.double(data$count), fit$dist, held_parameters(fit), ...)
  )
}

life_counts <- function(data) if (is.null(data$count)) rep(1, nrow(data)) else data$count

refuse_life_fit <- function(obstacle, dist) {
  cause <- switch(obstacle,
    no_failure = "no unit failed, so the likelihood rises without end as the lives grow",
    no_spread = paste(
      "every failure came at one time, and no unit outlived it, so the likelihood rises without",
      "end as the spread shrinks"
    ),
    no_time = "no unit ran for any time"
  )
  abort_no_estimate(
    "The ", life_distributions[[dist]]$label, " distribution has no estimate: ", cause, ".",
    hint = if (obstacle != "no_time") {
      paste(
        "For a bound, use `dist = \"exponential\"`, or `dist = \"weibull\"` with a shape known",
        "from experience, as in `fixed = c(shape = 2)`."
      )
    }
  )
}
