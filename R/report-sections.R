# The Markdown of a report. Its plots are written to files whose names start with `prefix`.
report_body <- function(items, level, prefix) {
  descriptions <- lapply(items, function(item) {
    do.call(description_of, c(list(item$object, level, TRUE), item$arguments), quote = TRUE)
  })
  sections <- Map(report_section, items, descriptions, level, paste0(prefix, seq_along(items)))
  references <- unique(unlist(lapply(descriptions, `[[`, "references")))
  c(
    unlist(sections),
    if (length(references)) c("## References", "", markdown_list(references)),
    markdown_notes(paste0(
      "Computed with relitest ", utils::packageVersion("relitest"), " on R ", getRversion(), "."
    ))
  )
}

report_section <- function(item, description, level, prefix) {
  heading <- if (is.na(item$heading)) sub("[:,].*", "", description$title) else item$heading
  records <- records_of(item$object)
  c(
    paste("##", escape_markdown(heading)), "", markdown_notes(description$title),
    if (!is.null(item$requirement)) verdict(item, level),
    markdown_answers(description), report_figures(item, level, prefix),
    if (length(description$tables)) c("### Details", "", markdown_details(description)),
    "### Assumptions", "", markdown_list(description$assumptions),
    if (length(records)) {
      c("### Data as read", "", unlist(Map(function(name, data) {
        c(if (length(records) > 1) markdown_label(name), markdown_table(data, digits = 15))
      }, names(records), records)))
    }
  )
}

records_of <- function(x) {
  if (inherits(x, "relitest_phases")) {
    return(lapply(x$phases, `[[`, "data"))
  }
  data <- x[["data"]]
  statuses <- intersect(c("status", "status_a", "status_b"), names(data))
  for (name in statuses) data[[name]] <- ifelse(data[[name]], "failed", "censored")
  if (NROW(data)) list(data = data)
}

verdict <- function(item, level) {
  bound <- do.call(reliability, c(list(item$object, level), item$arguments), quote = TRUE)
  if (nrow(bound) != 1) abort_input("A verdict needs one `time`, but there are ", nrow(bound), ".")
  requirement <- item$requirement
  word <- if (bound$lower >= requirement) {
    "met"
  } else if (bound$estimate >= requirement) {
    "not shown"
  } else {
    "not met"
  }
  # Enough digits that the printed figures compare as the true ones do.
  shown <- function(x, usual) {
    compares <- function(text) (as.numeric(text) >= requirement) == (x >= requirement)
    Find(compares, c(usual(x), sprintf("%.*g", 4:17, x)))
  }
  cautions <- cautions_in(attr(bound, "notes"))
  certainty <- if (bound$method == "credible") {
    "posterior probability, which rests on the prior and is not a confidence"
  } else {
    "confidence"
  }
  reason <- paste0(
    "The requirement is a reliability of ", format_number(requirement, 15),
    if (!is.null(bound[["time"]])) {
      paste(" at", with_unit(format_number(bound$time, 6), item$object$unit))
    },
    " with ", format_percent(level), " ", certainty, ". The lower bound is ",
    shown(bound$lower, format_bound), " and the estimate ",
    shown(bound$estimate, format_reliability), "."
  )
  c(
    paste0(
      "> **Verdict: requirement ", word, if (length(cautions)) ", subject to a caution", ".**"
    ),
    paste(">", c(escape_markdown(reason), "", markdown_notes(cautions))), ""
  )
}

report_figures <- function(item, level, prefix) {
  x <- item$object
  if (inherits(x, "relitest_decision")) {
    return(NULL)
  }
  arguments <- if (inherits(x, "relitest_fit")) list(level = level)
  # The other plots take no method: a calibrated bound along a whole curve would take minutes.
  method <- item$arguments$method
  takes_method <- inherits(x, c("relitest_isotonic", "relitest_phases"))
  if (takes_method) arguments$method <- method
  plots <- list(arguments)
  if (inherits(x, "relitest_life")) {
    types <- c(
      if (any(x$data$status & x$data$time > 0 & life_counts(x$data) > 0)) "probability", "survival",
      "timeline"
    )
    plots <- lapply(types, function(type) c(arguments, type = type))
  }
  calls <- lapply(plots, function(arguments) c(list(x), arguments))
  if (inherits(x, "relitest_corrective") && x$successes < x$trials) {
    calls <- c(calls, list(list(corrective_sensitivity(x, item$requirement, level))))
  }
  c(
    unlist(Map(report_figure, calls, paste0(prefix, "-", seq_along(calls), ".png"))),
    if (!is.null(method) && !takes_method) {
      markdown_notes(paste(
        "A plot draws the bound that its legend names, which may not be the one in the table",
        "above. Go by the table."
      ))
    }
  )
}

report_figure <- function(arguments, file) {
  dir.create(dirname(file), showWarnings = FALSE, recursive = TRUE)
  previous <- grDevices::dev.cur()
  grDevices::png(gsub("%", "%%", file, fixed = TRUE), 6.5, 4.2, "in", pointsize = 11, res = 160)
  on.exit({
    grDevices::dev.off()
    if (previous > 1) grDevices::dev.set(previous)
  })
  graphics::par(mar = c(4.2, 4.6, 4, 1.6))
  do.call(plot, arguments, quote = TRUE)
  c(paste0("![](<", normalizePath(dirname(file), "/"), "/", basename(file), ">){width=6.5in}"), "")
}
