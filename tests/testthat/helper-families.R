# Every family, for test-invariants.R. Each entry draws a random case: a list of
#   rows:     its data frame, and `fit(rows)`, which fits it with this case's options;
#   ask:      the arguments of reliability(), and `methods`, the bounds that it may name;
#   times:    the columns that hold times, `split`, those that hold counts of like rows, and
#   `empty`,
#             a row that holds nothing;
#   worse:    the rows with one success turned into a failure, for `exact` bounds;
#   ordered:  TRUE if the order of the rows has a meaning.
families <- list(
  isotonic = function() {
    rows <- data.frame(
      stage = 1:4, successes = rpois(4, 2:5) + 1, assignable = rpois(4, 3:0), inherent = rpois(4, 1)
    )
    list(
      rows = rows, fit = fit_growth, methods = c("pooled", "last_stage", "ordered"), exact = TRUE,
      empty = data.frame(stage = 5, successes = 0, assignable = 0, inherent = 0),
      worse = one_worse(rows, "successes", "assignable")
    )
  },
  pass_fail = function() {
    prior <- pick(NULL, c(4, 1))
    rows <- data.frame(successes = rpois(3, 8) + 1, failures = rpois(3, 1))
    list(
      rows = rows, fit = function(rows) fit_pass_fail(rows, prior = prior), methods = "exact",
      exact = TRUE, empty = rows[1, ] * 0, worse = one_worse(rows, "successes", "failures")
    )
  },
  curve = function() {
    model <- pick("lloyd_lipow", "exponential", "crow_amsaa", "logistic", "gompertz")
    list(
      rows = data.frame(stage = 1:4, successes = rbinom(4, 8, 5:8 / 9), trials = 8),
      fit = function(rows) fit_growth(rows, model = model), methods = "profile",
      empty = data.frame(stage = 5, successes = 0, trials = 0)
    )
  },
  corrective = function() {
    estimator <- pick("p1", "p2", "p5", "p6", "p7", "stein")
    rows <- data.frame(
      mode = letters[1:3], failures = rpois(3, 2), effectiveness = sample(c(0, 0.5, 0.8, 1), 3),
      successes = rpois(1, 12) + 1
    )
    list(
      rows = rows, fit = function(rows) fit_corrective(rows, estimator = estimator),
      methods = c("credited", "nominal"), split = "failures", exact = TRUE,
      empty = transform(rows[1, ], mode = "z", failures = 0),
      worse = transform(rows, failures = failures + c(1, 0, 0), successes = successes - 1)
    )
  },
  fixes = function() {
    mode <- sample(c("a", "b", "c", NA), 30, TRUE, c(2, 1, 1, 9))
    rows <- data.frame(
      trial = 1:30, outcome = is.na(mode), mode, effectiveness = ifelse(is.na(mode), NA, 0.8)
    )
    fix <- c(a = "delayed", b = pick("immediate", "none"), c = "delayed")
    after <- if ("a" %in% mode) c(a = pick(10, 20, 30))
    list(
      rows = rows, fit = function(rows) fit_corrective(rows, fix = fix, fixed_after = after),
      methods = "predictive", ask = list(when = pick("today", "after_fixes")), ordered = TRUE
    )
  },
  stress_strength = function() {
    prior <- pick(0.2, 0.6, 1:5 / 4)
    rows <- data.frame(survivors = c(4, rbinom(7, 4, 0.7)))
    list(
      rows = rows,
      fit = function(rows) fit_stress_strength(rows, s = 2, k = 3, m = 4, prior = prior),
      exact = TRUE, worse = data.frame(survivors = c(1, rows$survivors[-1]))
    )
  },
  life = function() {
    dist <- pick("exponential", "normal", "lognormal", "weibull")
    fixed <- if (dist == "weibull") pick(NULL, c(shape = 2))
    life <- rweibull(8, 2, 100)
    limit <- pick(Inf, sort(life)[5], sort(life)[5] + 1, pmax(runif(8, 50, 200), life * (1:8 < 4)))
    rows <- data.frame(time = pmin(life, limit), status = life <= limit, count = rpois(8, 1) + 1)
    if (runif(1) < 0.5) rows$time_on_test <- limit + 1
    list(
      rows = rows, fit = function(rows) fit_life(rows, dist = dist, fixed = fixed),
      ask = list(time = 30), methods = c("profile", "wald", "calibrated"), split = "count",
      times = c("time", "time_on_test"), empty = transform(rows[1, ], count = 0, time = time / 3)
    )
  },
  life_in_full = function() {
    rows <- random_stressed_test(16, pick(0, 0.5, 1))
    dist <- pick("exponential", "lognormal", "weibull")
    covariates <- pick(NULL, ~stress, ~lot)
    if (runif(1) < 0.4) {
      rows$entry <- pmin(rows$time, rows$last_inspected, na.rm = TRUE) * runif(16, 0, 0.3)
    }
    moded <- is.null(covariates) && runif(1) < 0.6
    rows$mode <- sample(c("x", "y"), 16, TRUE)
    list(
      rows = rows, methods = "profile", split = "count",
      times = c("time", "last_inspected", "entry"),
      fit = function(rows) {
        fit_life(
          rows,
          dist = dist, covariates = covariates, mode = if (moded) rows$mode,
          ignore = c("stress", "lot")
        )
      },
      ask = c(
        list(time = 20), if (length(covariates)) list(newdata = data.frame(stress = 1, lot = "a"))
      ),
      empty = transform(rows[1, ], count = 0)
    )
  },
  repairable = function() {
    systems <- pick(1, 3)
    model <- pick("power_law", "constant")
    ends <- pick(rep(100, systems), runif(systems, 60, 100))
    system <- c(sample(systems, 9, TRUE), seq_len(systems))
    rows <- data.frame(
      system, time = ends[system] * c(runif(9)^1.5, rep(1, systems)),
      status = seq_along(system) <= 9,
      count = c(rpois(9, 0.3) + 1, numeric(systems))
    )
    list(
      rows = rows, fit = function(rows) fit_repairable(rows, model = model), ask = list(time = 2),
      methods = if (model != "constant") c("profile", "rstar"), times = "time",
      empty = transform(rows[1, ], count = 0)
    )
  },
  system = function() {
    structure <- pick(NULL, ~ a & (b | c), ~ k_of_n(2, a, b, c), ~ (a | a) & b & c)
    rows <- data.frame(
      part = c("a", "b", "c"), successes = rpois(3, 15) + 2, failures = rpois(3, 1)
    )
    list(
      rows = rows, fit = function(rows) fit_system(rows, structure), methods = "simulated",
      exact = TRUE,
      split = c("successes", "failures"),
      empty = data.frame(part = "a", successes = 0, failures = 0),
      worse = one_worse(rows, "successes", "failures")
    )
  },
  margin = function() {
    rows <- data.frame(strength = rnorm(8, 20, 2), stress = rnorm(8, 14, 2))[seq_len(pick(1, 2))]
    dist <- pick("normal", "lognormal")
    list(
      rows = rows,
      fit = function(rows) fit_margin(rows, limit = if (ncol(rows) == 1) 15, dist = dist),
      methods = "distribution_free"
    )
  },
  load_share = function() {
    constraint <- pick("none", "symmetric", "independent")
    a <- rexp(8, 0.01)
    b <- rexp(8, 0.01)
    rows <- data.frame(
      time_a = pmin(a, 150), status_a = a < 150, time_b = pmin(b, 150), status_b = b < 150,
      count = rpois(8, 0.5) + 1
    )
    list(
      rows = rows, fit = function(rows) fit_load_share(rows, constraint = constraint),
      ask = list(time = 30, system = pick("parallel", "series")), methods = "profile",
      split = "count", times = c("time_a", "time_b"), empty = transform(rows[1, ], count = 0)
    )
  }
)

one_worse <- function(rows, from, to) {
  row <- sample(nrow(rows), 1)
  rows[row, c(from, to)] <- rows[row, c(from, to)] + c(-1, 1)
  rows
}
