# Simulated coverage for the families whose data are counts.

corrective_rows <- function() {
  chances <- c(6, 4, 2, 2, rep(1, 6)) / 100
  effectiveness <- c(0.2, rep(0.8, 9))
  phase <- function(trials) {
    failures <- rmultinom(1, trials, c(chances, 1 - sum(chances)))[1:10]
    list(
      fit = fit_corrective(trials = trials, failures = failures, effectiveness = effectiveness),
      truth = 1 - sum(chances * (1 - effectiveness * (failures > 0)))
    )
  }
  both <- function() {
    phases <- lapply(c(100, 20), phase)
    list(
      fit = combine_phases(lapply(phases, `[[`, "fit")),
      truth = prod(sapply(phases, `[[`, "truth"))
    )
  }
  rows <- function(...) simulated_rows("corrective", ..., asking(reliability), NULL)
  rbind(
    do.call(rbind, lapply(c(5, 10, 30), three_modes)),
    rows("100 trials, 10 modes", 10000, function() phase(100)),
    rows("phases of 100 and 20 trials", 4000, both)
  )
}

stress_strength_rows <- function() {
  weights <- phyper(1, 0:5, 5:0, 3, lower.tail = FALSE)
  do.call(rbind, lapply(c(5, 30), function(replicates) {
    simulated_rows("stress-strength", paste(replicates, "replicates of 5"), 5000, function() {
      chances <- proportions(rgamma(6, 1 / 6))
      survivors <- sample(0:5, replicates, TRUE, chances)
      list(
        fit = fit_stress_strength(survivors = survivors, s = 2, k = 3, m = 5),
        truth = sum(weights * chances)
      )
    }, asking(reliability), NULL)
  }))
}

# The truth is the curve that fits these counts.
curve_design <- function(model, failures, trials, nsim, drawn = "") {
  truth <- fitted(fit_growth(failures = failures, trials = trials, model = model))
  design <- sprintf(
    "%s%d stages of %d, %.0f failures", drawn, length(truth), trials, sum(trials * (1 - truth))
  )
  known <- list()
  bound <- function(fit, level, method) {
    key <- paste(c(fit$stages$successes, level, method), collapse = " ")
    if (is.null(known[[key]])) known[[key]] <<- asking(reliability)(fit, level, method)
    known[[key]]
  }
  simulated_rows(paste(model, "curve"), design, nsim, function() {
    successes <- rbinom(length(truth), trials, truth)
    list(
      fit = fit_growth(successes = successes, trials = trials, model = model),
      truth = truth[[length(truth)]]
    )
  }, bound)
}

curve_rows <- function() {
  models <- c(
    "lloyd_lipow", "exponential", "crow_amsaa", "logistic", "gompertz", "modified_gompertz"
  )
  do.call(rbind, lapply(seq_along(models), function(i) {
    set.seed(i)
    stages <- sample(4:7, 1)
    trials <- sample(8:25, 1)
    failures <- round(trials * runif(1, 0.3, 0.6) * runif(1, 0.55, 0.8)^(seq_len(stages) - 1))
    rbind(
      curve_design(models[i], c(2, 1, 1, 1), 5, 2500),
      curve_design(models[i], pmax(failures, 1), trials, if (i < 5) 2500 else 1000, "random: "),
      if (i < 5) curve_design(models[i], c(110, 70, 45, 30, 20), 300, 5000)
    )
  }))
}
