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

# The data behind a result, as a named list of data frames.
records_of <- function(x) UseMethod("records_of")

#' @export
records_of.default <- function(x) {
  data <- x[["data"]]
  for (name in grep("^status", names(data), value = TRUE)) {
    if (is.logical(data[[name]])) data[[name]] <- ifelse(data[[name]], "failed", "censored")
  }
  if (NROW(data)) list(data = data)
}

verdict <- function(item, level) {
  bound <- do.call(reliability, c(list(item$object, level), item$arguments), quote = TRUE)
  if (nrow(bound) != 1) {
    abort_input(
      "A verdict needs one `time` and one condition in `newdata`, but there are ", nrow(bound), "."
    )
  }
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
  other <- do.call(other_reading, c(list(item$object, bound), item$arguments), quote = TRUE)
  changes <- length(other) && (other$lower >= requirement) != (word == "met")
  if (changes || isTRUE(other$matters)) {
    reason <- paste0(
      reason, " This takes it that ", other$own, ". If instead ", other$other, ", the bound is ",
      shown(other$lower, format_bound), ", which would ", if (!changes) "not ",
      "change the verdict."
    )
  }
  c(
    paste0(
      "> **Verdict: requirement ", word, if (length(cautions)) ", subject to a caution", ".**"
    ),
    paste(">", c(escape_markdown(reason), "", markdown_notes(cautions))), ""
  )
}

# The plots of a result, each as the arguments of a call to plot(). `arguments` are those of the
# verdict's bound that its plot() takes.
report_plots <- function(x, arguments, requirement) UseMethod("report_plots")

#' @export
report_plots.default <- function(x, arguments, requirement) {
  if (!is.null(method_of("plot", x))) list(c(list(x), arguments))
}

report_figures <- function(item, level, prefix) {
  x <- item$object
  arguments <- c(if (inherits(x, "relitest_fit")) list(level = level), item$arguments)
  calls <- report_plots(
    x, arguments[names(arguments) %in% arguments_of("plot", x)], item$requirement
  )
  unlist(Map(report_figure, calls, sprintf("%s-%d.png", prefix, seq_along(calls))))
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
