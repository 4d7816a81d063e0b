# From either layout of a corrective-action record to its successes and one row a mode.

corrective_record <- function(gathered) {
  columns <- gathered$columns
  columns$effectiveness <- ranges_as_text(columns$effectiveness)
  refuse_mixture(columns, c("outcome", "stage"), c("successes", "failures", "trials"))
  by_trial <- !is.null(columns$outcome)
  record <- if (by_trial) modes_from_trials(columns) else modes_from_counts(columns)
  notes <- record_notes(
    gathered, if (by_trial) trial_facts(record$data) else list(counts = columns["failures"])
  )
  if (has_fixes(columns)) record <- with_history(record, columns, gathered)
  record$notes <- c(record$notes, notes, unread_fixes_caution(gathered$shapes))
  modes <- record$modes
  needed <- modes$failures > 0 & if (has_fixes(columns)) {
    modes$fix %in% c("delayed", "during")
  } else {
    TRUE
  }
  check_each(
    modes$effectiveness, is.na(modes$effectiveness) & needed, "effectiveness", "given", "mode",
    quote_text(modes$mode),
    hint = "Give 0 for a mode that will not be fixed."
  )
  for (name in intersect(c("effectiveness", "low", "high"), names(modes))) {
    record$modes[[name]][is.na(modes[[name]])] <- 0
  }
  if (!by_trial) record$data <- cbind(record$modes, successes = rep(record$successes, nrow(modes)))
  record[names(record) != "index"]
}

has_fixes <- function(columns) any(c("fix", "fixed_after") %in% names(columns))

modes_from_trials <- function(columns) {
  effectiveness <- columns$effectiveness
  by_mode <- c("effectiveness", "fix", "fixed_after")
  by_name <- names(
    Filter(function(x) !is.null(names(x)), columns[intersect(by_mode, names(columns))])
  )
  rows <- align_columns(columns[setdiff(names(columns), by_name)])
  failed <- read_failures(check_filled(rows$outcome, "outcome"), "outcome", "outcome")
  mode <- if (is.null(rows$mode)) rep(NA_character_, length(failed)) else mode_text(rows$mode)
  blank <- is.na(squish(mode))
  mode[blank] <- NA
  check_each(mode, failed & blank, "mode", "given for every failure")
  check_each(mode, !failed & !blank, "mode", "empty for a success")
  if (!is.null(rows$effectiveness)) effectiveness <- rows$effectiveness[failed]
  record <- merge_modes(mode[failed], rep(1, sum(failed)), effectiveness, which(failed))
  record$index <- replace(rep(NA, length(failed)), failed, record$index)
  rows$mode <- if (!is.null(rows$mode)) mode
  record$notes <- c(codes_note(failed, "outcome"), record$notes)
  c(record, list(successes = as.double(sum(!failed)), data = new_frame(rows)))
}

modes_from_counts <- function(columns) {
  if (is.null(columns$successes) && is.null(columns$trials)) {
    abort_input(
      "The number of `successes` (or of `trials`) is needed, and was not given.",
      hint = "Or give one row a trial, with `outcome`, `mode` and `effectiveness`."
    )
  }
  effectiveness <- columns$effectiveness
  mode <- columns$mode
  if (is.null(mode)) mode <- names(columns$failures)
  if (is.null(mode) && length(effectiveness) == length(columns$failures)) {
    mode <- names(effectiveness)
  }
  size <- length(as_numbers(columns$failures, "failures"))
  if (is.null(mode)) mode <- as.character(seq_len(size))
  rows <- align_columns(list(mode = mode, failures = columns$failures))
  mode <- mode_text(rows$mode)
  check_each(squish(mode), is.na(squish(mode)), "mode", "given for every count of failures")
  named <- names(columns$failures)
  if (length(named) == length(mode)) {
    check_each(
      mode, mode_key(named) != mode_key(mode) & !is.na(mode_key(named)), "mode",
      "the same as the names of `failures`"
    )
  }
  failures <- check_counts(rows$failures, "failures", item = "mode", labels = quote_text(mode))
  if (is.null(names(effectiveness)) && !length(effectiveness) %in% c(0, 1, length(mode))) {
    abort_input(
      "`effectiveness` has ", length(effectiveness), " values, but there are ",
      counted(length(mode), "mode"), ".",
      hint = "Give one value for all, or one a mode, or name the values."
    )
  }
  record <- merge_modes(mode, failures, effectiveness, seq_along(mode))
  c(record, list(successes = total_successes(columns, sum(failures))))
}

total_successes <- function(columns, failures) {
  total <- function(name) {
    values <- columns[[name]]
    # In a table of modes the total stands once, or in every row.
    if (is.atomic(values) && length(values) > 1) values <- unique(values[!is.na(values)])
    if (!is.null(values)) check_count(values, name)
  }
  successes <- total("successes")
  trials <- total("trials")
  if (is.null(trials)) {
    return(successes)
  }
  if (trials < failures || any(trials != successes + failures)) {
    abort_input(
      "`trials` is ", format_count(trials), ", which does not add up with ",
      counted(failures, "failure"),
      if (!is.null(successes)) paste(" and", counted(successes, "success", "successes")), "."
    )
  }
  trials - failures
}

mode_text <- function(mode) replace(as.character(mode), is.na(mode), NA)

merge_modes <- function(mode, failures, effectiveness, rows) {
  keys <- mode_key(mode)
  index <- match(keys, unique(keys))
  names <- squish(mode)[!duplicated(index)]
  counts <- sum_by(failures, index, length(names))
  ends <- lapply(range_ends(effectiveness), function(end) {
    if (is.null(names(end))) {
      effectiveness_by_row(end, index, names, rows)
    } else {
      effectiveness_by_name(end, names)
    }
  })
  unseen <- names(effectiveness)[!mode_key(names(effectiveness)) %in% keys]
  list(
    modes = new_frame(c(
      list(mode = names, failures = counts, effectiveness = (ends$low + ends$high) / 2),
      if (any(ends$low < ends$high, na.rm = TRUE)) ends
    )),
    index = index,
    notes = c(
      spelling_notes(mode, index),
      if (length(unseen)) paste0("Not seen, so not credited: ", enumerate(quote_text(unseen)), ".")
    )
  )
}

check_effectiveness <- function(values, labels) {
  given <- !is.na(values) | is.nan(values)
  check_probabilities(values[given], "effectiveness", item = "mode", labels = labels[given])
  values
}

effectiveness_by_row <- function(effectiveness, index, names, rows) {
  if (!length(effectiveness)) {
    return(rep(NA_real_, length(names)))
  }
  effectiveness <- as_numbers(effectiveness, "effectiveness")
  if (length(effectiveness) == 1) effectiveness <- rep(effectiveness, length(index))
  values <- check_effectiveness(
    effectiveness, paste0(quote_text(names)[index], " (row ", rows, ")")
  )
  given <- which(!is.na(values))
  first <- given[match(seq_along(names), index[given])]
  clash <- which(abs(values - values[first][index]) > 1e-12)[1]
  if (!is.na(clash)) {
    other <- first[index[clash]]
    abort_input(
      "Mode ", quote_text(names[index[clash]]), " has two values of `effectiveness`: ",
      values[other], " in row ", rows[other], " and ", values[clash], " in row ", rows[clash], ".",
      hint = "A mode has one fix. If these are different fixes, give the modes different names."
    )
  }
  values[first]
}

effectiveness_by_name <- function(effectiveness, names) {
  given <- names(effectiveness)
  keys <- mode_key(given)
  check_each(
    keys, is.na(keys), "effectiveness", "named throughout or not at all", "the name of value"
  )
  index <- match(keys, unique(keys))
  values <- effectiveness_by_row(effectiveness, index, given[!duplicated(index)], seq_along(index))
  values[match(mode_key(names), unique(keys))]
}

spelling_notes <- function(mode, index) {
  distinct <- !duplicated(mode)
  varied <- distinct & index %in% index[distinct][duplicated(index[distinct])]
  spellings <- split(quote_text(mode[varied]), index[varied])
  if (length(spellings)) {
    groups <- vapply(spellings, paste, "", collapse = " = ")
    paste0("Names that differ only in case or spacing are one mode: ", enumerate(groups), ".")
  }
}
