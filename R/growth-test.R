#' Is reliability growing?
#'
#' Tests the hypothesis that reliability stayed the same throughout, and names the test it used.
#'
#' **Mann's test** (Barlow and Scheuer's Section VII) is for programmes in which each stage ended at
#' its one assignable failure. A gap is the number of trials from one such failure up to and
#' including the next, and the statistic counts the pairs of gaps in which the later is the longer.
#' The p-value is exact, ties included, for up to 200 gaps. Beyond that it is a normal
#' approximation corrected for ties, and says so.
#'
#' **The conditional trend test** is for stages whose sizes were fixed in advance. Its statistic is
#' the sum of the stage numbers of the assignable failures, referred to all ways of placing as many
#' failures among the trials that did not end in an inherent failure. It is exact unless there are
#' many hundreds of failures, and says so when it is not.
#'
#' Given a fit, Mann's test is used if there are three stages or more, each before the last ended at
#' its one assignable failure, and the last has at most one; otherwise the conditional test is.
#'
#' A last stage that did not end at a failure is no gap, and is left out. Counts by stage do not
#' show how a stage ended, so there the last stage is left out unless `last_closed = TRUE`, and the
#' others are taken to have ended at their failure. If their sizes were in fact fixed, set
#' `method = "conditional"`.
#'
#' **For a repairable system,** the hypothesis is a constant failure rate. The chi-square test of
#' MIL-HDBK-189 is exact, and the best against a power law. The Laplace test is a normal
#' approximation, and the default for grouped counts. In a fleet, each system may have its own rate.
#'
#' @param x A numeric vector of gaps, in order, or a fit from [fit_growth()] or [fit_repairable()].
#' @param alternative A string: `"growth"` or `"decline"`. The test is one-sided.
#' @param ties A string: `"exact"`, or `"random"` for the paper's way, which breaks ties by adding
#'   uniform random numbers and so gives a p-value that depends on the seed.
#' @param method A string: `"auto"`; `"mann"` or `"conditional"` for trials; `"chisq"` or
#'   `"laplace"` for a repairable system.
#' @param last_closed `TRUE` if the last stage ended at its assignable failure, `FALSE` if not, or
#'   `NULL` to go by the record.
#' @param cumulative `TRUE` if `x` holds running totals, such as a system's age at each failure;
#'   `FALSE` if it holds gaps; or `NULL` to take it as gaps, with a caution if it only ever rises.
#' @param ... Must be empty.
#' @return A list of class `htest`.
#' @examples
#' growth_test(c(1, 1, 1, 3, 5, 1, 1, 4))
#' growth_test(fit_growth(barlow_scheuer))
#'
#' # Made-up stages of fixed size
#' growth_test(fit_growth(failures = c(5, 3, 2, 0), trials = 10))
#' @export
growth_test <- function(x, ...) {
  if (missing(x)) abort_input("`x` is needed, and was not given.")
  UseMethod("growth_test")
}

#' @rdname growth_test
#' @export
growth_test.default <- function(x, alternative = c("growth", "decline"),
                                ties = c("exact", "random"), ..., cumulative = NULL) {
  check_dots_empty(...)
  name <- deparse(substitute(x), nlines = 1)
  gaps <- check_numbers(
    x, "x", 0, longest_time, rule = "a finite number of 0 or more", item = "gap"
  )
  if (!is.null(cumulative) && check_flag(cumulative, "cumulative")) {
    check_each(
      x, c(FALSE, diff(gaps) < 0), "x", "no less than the running total before it", "value"
    )
    gaps <- diff(c(0, gaps))
  }
  # Gaps seldom come out in perfect order, and running totals always do.
  sorted <- is.null(cumulative) && length(gaps) > 2 && !is.unsorted(gaps) &&
    length(unique(gaps)) >= max(3, length(gaps) / 2)
  with_test_notes(mann_test(gaps, alternative, ties, name), if (sorted) {
    paste(
      "Caution: `x` only ever rises, as the ages of a system at its failures would, but it was",
      "read as the gaps between failures, and so shows growth whatever happened. If it holds",
      "ages, set",
      "`cumulative = TRUE`. If it holds gaps, set `cumulative = FALSE`."
    )
  })
}

#' @rdname growth_test
#' @export
growth_test.relitest_growth <- function(x, alternative = c("growth", "decline"),
                                        ties = c("exact", "random"),
                                        method = c("auto", "mann", "conditional"),
                                        last_closed = NULL, ...) {
  check_dots_empty(...)
  method <- check_choice(method, "method", c("auto", "mann", "conditional"))
  gaps <- closed_gaps(x, last_closed)
  if (method == "conditional" || (method == "auto" && length(gaps) < 2)) {
    if (check_choice(ties, "ties", c("exact", "random")) == "random") {
      abort_input("`ties = \"random\"` is for Mann's test, and these stages are not gaps.")
    }
    return(with_test_notes(conditional_test(x$stages, alternative), cautions_in(x$notes)))
  }
  if (is.null(gaps)) {
    abort_input(
      "Mann's test needs stages that each ended at their one assignable failure.",
      hint = "Use `method = \"conditional\"`."
    )
  }
  name <- paste("gaps of", enumerate(format_count(gaps), most = 12), "trials")
  if (length(gaps) < nrow(x$stages)) {
    name <- paste0(name, "\n(the last stage is left out: it is not known to end at a failure)")
  }
  with_test_notes(mann_test(gaps, alternative, ties, name), cautions_in(x$notes))
}

# Which stages ended at their one assignable failure.
closed_stages <- function(fit, last_closed = NULL) {
  stages <- fit$stages
  last <- nrow(stages)
  closed <- stages$assignable == 1
  if (!is.null(last_closed) && check_flag(last_closed, "last_closed") && !closed[last]) {
    abort_input("`last_closed` is TRUE, but the last stage has not exactly one assignable failure.")
  }
  ended <- fit$ended_at_failure
  if (is.null(ended)) ended <- seq_len(last) < last
  if (!is.null(last_closed)) ended[last] <- last_closed
  closed & ended
}

# The sizes of those stages, or NULL if the programme was not run that way to its end.
closed_gaps <- function(fit, last_closed) {
  closed <- closed_stages(fit, last_closed)
  last <- length(closed)
  if (all(closed[-last]) && fit$stages$assignable[last] <= 1) fit$stages$trials[closed]
}

# Whether the earlier stages' sizes seem to have hung on their results, whatever the last one did.
ran_to_failures <- function(fit) {
  closed <- closed_stages(fit)
  all(closed[-length(closed)]) && sum(closed) >= 2
}

mann_test <- function(gaps, alternative, ties, data_name) {
  if (length(gaps) < 2) {
    abort_no_estimate("A trend needs two gaps or more, not ", length(gaps), ".")
  }
  random <- check_choice(ties, "ties", c("exact", "random")) == "random"
  if (random) gaps <- rank(gaps, ties.method = "random")
  test <- from_core(cpp_mann_test(gaps))
  how <- if (test$exact) "exact" else "tie-corrected normal approximation"
  name <- paste0("Mann's trend test (", how, if (random) ", ties broken at random", ")")
  data_name <- paste0(
    data_name, "\n(a rising pair is any two gaps of which the later is the longer)"
  )
  new_trend_test(test, "rising pairs", c(gaps = length(gaps)), name, alternative, data_name)
}

conditional_test <- function(stages, alternative) {
  trials <- stages$successes + stages$assignable
  if (sum(trials > 0) < 2) {
    abort_no_estimate("A trend needs two stages or more with a success or an assignable failure.")
  }
  test <- from_core(cpp_conditional_trend_test(stages$assignable, trials))
  how <- if (test$exact) "exact" else "normal approximation"
  new_trend_test(
    test, "sum of failures' stages", c(stages = nrow(stages)),
    paste0("Conditional trend test on stage counts (", how, ")"), alternative,
    paste0(
      counted(sum(stages$assignable), "failure"), " in ", counted(sum(trials), "trial"),
      if (any(stages$inherent > 0)) ", without those that ended in an inherent failure"
    )
  )
}

new_trend_test <- function(test, statistic, parameter, method, alternative, data_name) {
  alternative <- check_choice(alternative, "alternative", c("growth", "decline"))
  structure(class = "htest", list(
    statistic = stats::setNames(test$statistic, statistic), parameter = parameter,
    p.value = test[[alternative]], alternative = paste("reliability", alternative),
    method = method, data.name = data_name
  ))
}
