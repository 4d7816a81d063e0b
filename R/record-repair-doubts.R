# What an unused column beside the ages of a repair history may mean.

repair_facts <- function(roles, ages) {
  list(
    lacks = setdiff(c("count", "status", "system", "fix", "end"), roles), ages = ages, score = ages,
    rules = list(repair_column_doubt), repairs = TRUE
  )
}

repair_column_doubt <- function(shape, facts) {
  if (is_constant(shape)) {
    return(NULL)
  }
  lacks <- function(role) role %in% facts$lacks
  levels <- as.character(utils::head(shape$levels, 200))
  adds_up <- function(total, gaps) length(gaps) > 2 &&
    isTRUE(all(abs(total - cumsum(gaps)) <= 1e-3 * total))
  if (length(shape$values) && !shape$serial && adds_up(shape$values, facts$ages)) {
    column_doubt(
      shape, "is the running total of the times, which must then be gaps", stop = TRUE,
      role = "time"
    )
  } else if (shape$serial || identical(shape$values, seq_along(facts$ages) + 0) ||
    (length(shape$values) && adds_up(facts$ages, shape$values))) {
    list(harmless = TRUE)
  } else if (lacks("status") && shape$kind == "text" &&
    any(look_up_words(levels, repair_words) %in% "end" & nchar(levels) > 2)) {
    column_doubt(
      shape, "may say which rows close the record, but each was counted as a failure", stop = TRUE,
      role = "status"
    )
  } else if (lacks("fix") && are_fix_codes(levels)) {
    column_doubt(shape, "may say which failures get a fix, and was not used", role = "fix")
  } else if (lacks("system") && !shape$serial && !shape$hints[["mode"]] && shape$hints[["unit"]]) {
    column_doubt(
      shape, "seems to name several systems, but all rows were taken as one", stop = TRUE,
      role = "system"
    )
  } else if (lacks("status") && shape$whole && all(shape$levels %in% 0:1)) {
    column_doubt(
      shape, "may say which rows are failures, but each was counted as one", role = "status"
    )
  } else if (lacks("system") && restarts_ages(shape, facts$ages)) {
    column_doubt(shape, "may name several systems, but all rows were taken as one", role = "system")
  } else if (lacks("end") && length(shape$values) && isTRUE(all(shape$values >= facts$ages)) &&
    (is_time_unit(shape$unit) || grepl("time|end|age", shape$words))) {
    column_doubt(shape, "may say how long each system ran, and was not used", role = "end")
  }
}

# The ages rise within each of its values, and not overall.
restarts_ages <- function(shape, ages) {
  !shape$serial && !anyNA(shape$index) && is.unsorted(ages) && anyDuplicated(shape$index) > 0 &&
    identical(ages[order(shape$index)], ages[order(shape$index, ages)])
}
