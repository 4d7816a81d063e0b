# The likelihood (1) from R's own densities. `par` is in the order of coef().
ref_life_loglik <- function(par, dist, time, status, count = 1) {
  suffix <- c(
    exponential = "exp", normal = "norm", lognormal = "lnorm", weibull = "weibull"
  )[[dist]]
  call <- function(prefix, ...) {
    do.call(paste0(prefix, suffix), c(list(time), unname(par), list(...)))
  }
  terms <- ifelse(status == 1, call("d", log = TRUE), call("p", lower.tail = FALSE, log.p = TRUE))
  sum(count * terms)
}

# The coefficients of a two-parameter distribution from its location and scale.
ref_life_par <- function(dist, location, scale) {
  if (dist == "weibull") c(1 / scale, exp(location)) else c(location, scale)
}

# The highest log-likelihood among the distributions whose location is `location(scale)`.
ref_life_profile <- function(fit, location) {
  value <- function(log_scale) {
    par <- ref_life_par(fit$dist, location(exp(log_scale)), exp(log_scale))
    found <- suppressWarnings(ref_life_loglik(par, fit$dist, fit$data$time, fit$data$status))
    if (is.finite(found)) found else -1e300
  }
  grid <- log(fit$scale) + seq(-5, 5, 0.1)
  best <- grid[which.max(vapply(grid, value, 0))]
  stats::optimize(value, best + c(-0.1, 0.1), maximum = TRUE, tol = 1e-10)$objective
}

# A staggered test of `n` units with at least two distinct failures.
random_life_test <- function(n = sample(6:40, 1)) {
  repeat {
    life <- stats::rweibull(n, stats::runif(1, 0.6, 4), 100)
    limit <- stats::runif(n, 20, stats::runif(1, 60, 300))
    if (sum(life <= limit) >= 2) {
      return(data.frame(time = pmin(life, limit), status = life <= limit, time_on_test = limit))
    }
  }
}

life_dists <- c("exponential", "normal", "lognormal", "weibull")

bartholomew <- data.frame(
  time = c(2, 72, 51, 60, 33, 27, 14, 24, 4, 21), status = c(1, 0, 1, 0, 1, 1, 1, 1, 1, 0)
)

# The general likelihood, from R's own distribution functions. `par` holds the location's
# coefficients and the log of the scale.
ref_general_loglik <- function(par, dist, test, x = matrix(1, nrow(test))) {
  location <- c(x %*% par[seq_len(ncol(x))])
  scale <- if (dist == "exponential") 1 else exp(par[ncol(x) + 1])
  law <- function(prefix, time, ...) {
    switch(dist,
      normal = match.fun(paste0(prefix, "norm"))(time, location, scale, ...),
      lognormal = match.fun(paste0(prefix, "lnorm"))(time, location, scale, ...),
      match.fun(paste0(prefix, "weibull"))(time, 1 / scale, exp(location), ...)
    )
  }
  alive <- function(time) ifelse(time > 0, law("p", time, lower.tail = FALSE), 1)
  column <- function(name, usual) {
    if (is.null(test[[name]])) rep(usual, nrow(test)) else test[[name]]
  }
  last <- column("last_inspected", NA)
  entry <- column("entry", 0)
  terms <- ifelse(test$status == 0, alive(test$time), ifelse(
    is.na(last), law("d", test$time), alive(pmax(last, entry)) - alive(test$time)
  ))
  sum(column("count", 1) * log(terms / alive(entry)))
}

# A test at several stresses, in which some units are only inspected.
random_stressed_test <- function(n, inspected = 0.5) {
  test <- data.frame(stress = sample(1:4, n, TRUE), lot = sample(c("a", "b"), n, TRUE))
  life <- rweibull(n, runif(1, 1, 4), 100 * exp(-0.3 * test$stress + 0.2 * (test$lot == "a")))
  limit <- runif(n, 40, 150)
  step <- runif(n, 5, 25)
  found <- life <= limit & runif(n) < inspected
  cbind(
    test,
    time = ifelse(found, step * ceiling(life / step), pmin(life, limit)), status = life <= limit,
    last_inspected = ifelse(found, step * floor(life / step), NA), count = sample(3, n, TRUE)
  )
}
