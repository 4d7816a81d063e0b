# Acceptance plans by other routes than the package's.

# Every stop of a plan, with the number of paths to it, found by asking decide() at each state.
stops_of <- function(plan) {
  open <- list("0" = list(outcomes = logical(), paths = 1))
  stops <- list()
  while (length(open)) {
    later <- list()
    for (state in open) {
      decision <- decide(plan, state$outcomes)
      if (decision$action != "continue") {
        stops[[length(stops) + 1]] <- data.frame(
          decision[c("action", "n", "failures", "lower")],
          paths = state$paths
        )
      }
      for (passed in if (decision$action == "continue") c(TRUE, FALSE)) {
        key <- as.character(decision$failures + !passed)
        later[[key]] <- list(
          outcomes = c(state$outcomes, passed), paths = sum(later[[key]]$paths, state$paths)
        )
      }
    }
    open <- later
  }
  do.call(rbind, stops)
}

stop_chances <- function(stops, reliability) {
  stops$paths * reliability^(stops$n - stops$failures) * (1 - reliability)^stops$failures
}

# Every rule of at most `most` trials that goes by the trials and failures so far. A row holds its
# chance of accepting at each of `truths`, and then its mean trials at each.
all_rules <- function(most, truths) {
  from <- function(n, paths) {
    live <- which(paths > 0)
    if (!length(live)) {
      return(matrix(0, 1, 2 * length(truths)))
    }
    chance <- paths * outer(0:n, truths, function(f, r) r^(n - f) * (1 - r)^f)
    actions <- as.matrix(expand.grid(rep(list(seq_len(2 + (n < most))), length(live))))
    do.call(rbind, lapply(seq_len(nrow(actions)), function(i) {
      taking <- function(action) colSums(chance[live[actions[i, ] == action], , drop = FALSE])
      going <- replace(0 * paths, live, paths[live] * (actions[i, ] == 3))
      sweep(from(n + 1, c(going, 0) + c(0, going)), 2, c(taking(1), taking(3)), "+")
    }))
  }
  from(0, 1)
}

# The least expected cost, over the whole triangle of states.
reference_cost <- function(requirement, prior, costs, horizon) {
  for (n in horizon:0) {
    a <- prior[1] + n - 0:n
    bad <- pbeta(requirement, a, prior[2] + 0:n)
    pass <- a / (sum(prior) + n)
    on <- if (n < horizon) costs[1] + pass * value[1:(n + 1)] + (1 - pass) * value[-1] else Inf
    value <- pmin(costs[2] * bad, costs[3] * (1 - bad), on)
  }
  value
}

reference_fixed_cost <- function(requirement, prior, costs, n) {
  a <- prior[1] + n - 0:n
  b <- prior[2] + 0:n
  bad <- pbeta(requirement, a, b)
  chance <- choose(n, 0:n) * beta(a, b) / beta(prior[1], prior[2])
  n * costs[[1]] + sum(chance * pmin(costs[2] * bad, costs[3] * (1 - bad)))
}
