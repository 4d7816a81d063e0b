# Coverage of the bounds on the MTBF. Ages run to 1, and `expected` failures are due by then.
power_law_ages <- function(expected, beta, end = 1) {
  runif(rpois(1, expected * end^beta))^(1 / beta) * end
}

repairs_design <- function(design, nsim, expected, beta, record, others = "profile") {
  simulated_rows("repairable", design, nsim, function() {
    fit <- do.call(fit_repairable, c(record(), cumulative = TRUE))
    list(fit = fit, truth = fit$now^(1 - beta) / (expected * beta))
  }, asking(mean_life), others)
}

fleet_design <- function(design, nsim, expected, beta, ends) {
  names(ends) <- seq_along(ends)
  repairs_design(design, nsim, expected, beta, function() {
    ages <- lapply(ends, power_law_ages, expected = expected, beta = beta)
    list(time = unname(unlist(ages)), system = rep(names(ends), lengths(ages)), end = ends)
  }, NULL)
}

repairs_rows <- function() {
  timed <- function(n) {
    repairs_design(
      paste("ended at a time,", n, "failures"), 4000, n, 0.6,
      function() list(time = power_law_ages(n, 0.6), end = 1), NULL
    )
  }
  to_failure <- function(n) cumsum(rexp(n))^(1 / 0.6)
  set.seed(1)
  random <- lapply(
    1:3, function(i) list(runif(1, 1, 4), runif(1, 0.4, 2.5), c(1, runif(sample(2:8, 1), 0.3, 1)))
  )
  rbind(
    timed(5), timed(20),
    repairs_design("ended at failure 4", 4000, 1, 0.6, function() list(time = to_failure(4))),
    repairs_design("3 systems, each ended at failure 3", 2000, 1, 0.6, function() {
      list(time = c(replicate(3, to_failure(3))), system = rep(1:3, each = 3))
    }),
    repairs_design("5 intervals, 12 failures", 2000, 12, 0.6, function() {
      list(time = 1:5 / 5, count = rpois(5, 12 * diff((0:5 / 5)^0.6)), grouped = TRUE)
    }, NULL),
    do.call(rbind, lapply(random, function(case) {
      design <- sprintf(
        "random: %d systems, %.0f failures", length(case[[3]]), sum(case[[1]] * case[[3]]^case[[2]])
      )
      do.call(fleet_design, c(list(design, 2000), case))
    })),
    fleet_design("10 systems, 300 failures", 4000, 45, 0.8, 1:10 / 15 + 1 / 3)
  )
}

# `delayed` holds the failures due from each mode with a delayed fix, and `none` from the rest. Each
# of the `immediate` modes is fixed, by 80%, when it first fails.
projection_design <- function(design, none, delayed, share, immediate = numeric()) {
  simulated_rows("MTBF projection", design, 2000, function() {
    counts <- rpois(length(delayed), delayed)
    first <- rexp(length(immediate), immediate)
    again <- rpois(length(first), 0.2 * immediate * pmax(1 - first, 0))
    fixed <- c(first[first < 1], runif(sum(again), rep(first, again), 1))
    sizes <- c(rpois(1, none), sum(counts), length(fixed))
    fit <- fit_repairable(
      time = c(runif(sum(sizes[1:2])), fixed), end = 1, cumulative = TRUE,
      fix = rep(c("A", "BD", "BC"), sizes),
      mode = c(rep(NA, sizes[1]), rep(seq_along(counts), counts), rep(NA, sizes[3])),
      effectiveness = share
    )
    rate <- none + sum(
      delayed * (1 - share * (counts > 0))
    ) + sum(immediate * (1 - 0.8 * (first < 1)))
    list(fit = fit, truth = 1 / rate)
  },
  function(fit, level, method) {
    mean_life(fit, level, when = if (is.null(fit$modes)) "today" else "after_fixes")
  }, NULL)
}

projection_rows <- function() {
  rbind(
    projection_design("3 delayed modes, 12 failures", 3, c(5, 3, 1), 0.7),
    projection_design("40 delayed modes, 45 failures", 10, 8 / 1:40, 0.7),
    projection_design("300 rare delayed modes, 35 failures", 5, rep(0.1, 300), 0.9),
    projection_design("weak fixes, 100 failures", 60, rep(8, 5), 0.2),
    projection_design("fixes during and after, 25 failures", 4, 3 / 1:15, 0.7, 4 / 1:30),
    projection_design("fixes during and after, 110 failures", 30, 10 / 1:40, 0.7, 15 / 1:60)
  )
}
