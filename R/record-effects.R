# Whether an unused column plainly explains the results, so that pooling over it mixes unlike units.

effect_doubt <- function(shape, facts) {
  if (is_harmless(shape, facts) || is_same_clock(shape, facts) || !is.null(facts$counts) ||
    isTRUE(facts$repairs)) {
    return(NULL)
  }
  designed <- shape$hints[["stress"]] && shape$kind == "number" && is_setting(shape) &&
    !is.null(facts$time) && !(shape$whole && min(diff(sort(unique(shape$values)))) == 1)
  # The more columns are tried, the stronger the evidence must be.
  if (designed || effect_p_value(shape, facts) < 0.01 / sqrt(length(facts$shapes))) {
    results <- if (is.null(facts$time)) "results" else "lives"
    column_doubt(
      shape, if (designed) "sets different stresses" else paste("plainly explains the", results),
      ", but all its values were pooled, so the answer holds for none of them",
      remedy = if (is.null(facts$time)) {
        "Fit each of them by itself."
      } else {
        paste0("Give the fit `covariates = ", covariate_hint(shape), "`.")
      }
    )
  }
}

covariate_hint <- function(shape) {
  term <- deparse(as.name(shape$name), backtick = TRUE)
  celsius <- grepl("celsius|deg c|^temp\\w*( c)?$", shape$words) && !grepl("[KF][])]", shape$name)
  form <- if (shape$kind != "number") {
    "~ %s"
  } else if (celsius) {
    "~ arrhenius(%s)"
  } else if (!is_measure(shape) && (shape$hints[["label"]] || length(shape$levels) == 2)) {
    "~ factor(%s)"
  } else if (all(shape$values > 0, na.rm = TRUE)) {
    "~ log(%s)"
  } else {
    "~ %s"
  }
  sprintf(form, term)
}

# Cycles beside hours measure the same life.
is_same_clock <- function(shape, facts) {
  is_time_unit(shape$unit) && !is.null(facts$time) && !identical(shape$unit, facts$unit)
}

# Each row's log-rank score: its failures, less those that its time on test would be expected to
# hold.
log_rank_scores <- function(time, failed, count) {
  rows <- order(time)
  place <- cumsum(c(TRUE, diff(time[rows]) > 0))
  at_risk <- rev(cumsum(rev(count[rows])))[!duplicated(place)][place]
  hazard <- cumsum((count * failed)[rows] / pmax(at_risk, 1))
  failed - hazard[!duplicated(place, fromLast = TRUE)][place][order(rows)]
}

# A permutation test of the rows' scores against the column's ranks and against its groups.
effect_p_value <- function(shape, facts) {
  rows <- which(!is.na(shape$index))
  count <- (if (is.null(facts$count)) rep(1, length(shape$index)) else facts$count)[rows]
  if (sum(count) < 4 || anyNA(facts$failed) || !length(c(facts$score, facts$time))) {
    return(1)
  }
  score <- facts$score[rows]
  if (is.null(score)) score <- log_rank_scores(facts$time[rows], facts$failed[rows], count)
  group <- match(shape$index[rows], unique(shape$index[rows]))
  rank <- if (shape$kind == "number") rank(shape$values[rows])
  # Within a stage, only the differences from its own mean are evidence.
  stratum <- if (is.null(facts$stage)) rep(1L, length(rows)) else facts$stage[rows]
  score <- score - (rowsum(count * score, stratum) / rowsum(count, stratum))[
    match(stratum, sort(unique(stratum)))
  ]
  p_value <- score_test(score, count, group, rank)
  if (p_value > 0.05 || sum(count) > 400) {
    return(p_value)
  }
  # With few units the chi-square tail is too thin, so the test is repeated on shuffled scores.
  units <- rep(seq_along(count), count)
  units <- units[order(shape$levels[shape$index[rows]][units], score[units])]
  again <- function() score_test(sample(score[units]), 1, group[units], rank[units])
  with_seed(1, (1 + sum(replicate(999, again()) <= p_value * (1 + 1e-9))) / 1000)
}

score_test <- function(score, count, group, rank) {
  count <- rep_len(count, length(score))
  variance <- sum(count * score^2) / (sum(count) - 1)
  sizes <- rowsum(count, group)
  p_values <- 1
  if (variance > 1e-12 && length(sizes) > 1 && 2 * length(sizes) <= sum(count)) {
    between <- sum(rowsum(count * score, group)^2 / pmax(sizes, 1)) / variance
    p_values <- stats::pchisq(between, length(sizes) - 1, lower.tail = FALSE)
  }
  if (variance > 1e-12 && length(sizes) > 2 && length(rank)) {
    rank <- rank - sum(count * rank) / sum(count)
    trend <- sum(count * rank * score)^2 / (variance * sum(count * rank^2))
    p_values <- c(p_values, stats::pchisq(trend, 1, lower.tail = FALSE))
  }
  min(1, length(p_values) * min(p_values, na.rm = TRUE))
}
