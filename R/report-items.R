# From the arguments of report() to what each fit or plan is asked.

# One entry an object: it, its heading, its requirement, and the arguments for its reliability().
report_items <- function(x, requirement, method, settings) {
  if (missing(x) || is.object(x) || !is.list(x)) {
    x <- list(check_class(x, "x", "relitest_result", "a fit or a plan of this package"))
  }
  lapply(
    check_filled(x, "x"), check_class, "x", "relitest_result", "fits and plans of this package"
  )
  is_fit <- vapply(x, inherits, NA, "relitest_fit")
  taking <- function(name) {
    vapply(x, function(one) name %in% arguments_of("reliability", one), NA)
  }
  timed <- taking("time")
  requirement <- per_item(requirement, "requirement", is_fit)
  method <- per_item(method, "method", is_fit)
  takes <- list(
    time = timed, system = taking("system"),
    replicates = vapply(method, identical, NA, "calibrated"),
    newdata = taking("newdata") & lengths(lapply(x, `[[`, "covariates")) > 0,
    without = taking("without") & lengths(lapply(x, `[[`, "modes")) > 0
  )
  for (name in names(settings)) {
    if (!is.null(settings[[name]]) && !any(takes[[name]])) {
      abort_input("`", name, "` applies to nothing in `x`.")
    }
  }
  times <- item_times(settings$time, x, timed)
  lapply(seq_along(x), function(i) {
    taken <- Filter(function(name) takes[[name]][i], setdiff(names(takes), "time"))
    arguments <- c(list(time = times[[i]], method = method[[i]]), settings[taken])
    list(
      object = x[[i]], heading = squish(c(names(x)[i], NA)[1]),
      arguments = Filter(Negate(is.null), arguments),
      requirement = if (!is.null(requirement[[i]])) check_requirement(requirement[[i]])
    )
  })
}

check_requirement <- function(requirement) {
  life_hint <- "A B10 life of 2000 is `requirement = 0.9, time = 2000`."
  check_probability(requirement, "requirement", hint = function(x) c(percent_hint(x), life_hint))
}

# One time for all, unless their units differ; or a list, with one for each.
item_times <- function(time, x, timed) {
  if (!is.list(time)) {
    units <- unique(unlist(lapply(x[timed], `[[`, "unit")))
    if (is.numeric(time) && length(units) > 1) {
      abort_input(
        "One `time` cannot serve fits in ", enumerate(units), ".",
        hint = "Give a list, with one time for each element of `x`."
      )
    }
    return(lapply(timed, function(takes) if (takes) time))
  }
  if (any(lengths(time) > 1)) abort_input("In a list, each `time` must be one value.")
  given <- ifelse(vapply(time, function(one) all(is.na(one)), NA), NA, seq_along(time))
  lapply(per_item(given, "time", timed), function(index) if (length(index)) time[[index]])
}

per_item <- function(values, name, is_fit) {
  if (is.null(values)) values <- NA
  values <- by_heading(values, name, names(is_fit))
  if (!is.atomic(values) || !length(values) %in% c(1, length(is_fit))) {
    abort_input("`", name, "` must have one value, or one for each element of `x`.")
  }
  given <- !is.na(rep_len(values, length(is_fit)))
  if (any(given) && (!any(is_fit) || (length(values) > 1 && any(given & !is_fit)))) {
    abort_input("`", name, "` is given for an element of `x` to which it does not apply.")
  }
  Map(function(value, used) if (used) value, rep_len(values, length(is_fit)), given & is_fit)
}

by_heading <- function(values, name, headings) {
  if (!is.atomic(values) || is.null(names(values)) || is.null(headings)) {
    return(values)
  }
  unclear <- !names(values) %in% setdiff(headings, headings[duplicated(headings)]) |
    duplicated(names(values))
  check_each(names(values), unclear, name, "named after the elements of `x`, once each", "name")
  unname(values[match(headings, names(values))])
}
