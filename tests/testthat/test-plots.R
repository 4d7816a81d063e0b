test_that("autoplot() draws the numbers that plot() does, for every result", {
  skip_if_not_installed("ggplot2", "3.4.0")
  withr::local_pdf(NULL)
  x <- example_objects()
  for (object in c(
    x, list(corrective_sensitivity(x$corrective, 0.7), sequential_tradeoff(x$exact_plan, 0.01))
  )) {
    canvas <- on_canvas(plot(object))
    logged <- grepl("y", marks_of(canvas, "frame")[[1]]$settings$log %or% "")
    drawn <- unlist(
      lapply(
        c(marks_of(canvas, "lines"), marks_of(canvas, "points"), marks_of(canvas, "text")), `[[`,
        "y"
      )
    )
    layers <- expect_no_warning(ggplot2::ggplot_build(ggplot2::autoplot(object)))$data
    found <- unlist(lapply(layers, `[[`, "y"))
    expect_true(all(stats::na.omit(if (logged) log10(drawn) else drawn) %in% found))
    expect_gt(length(layers), 2)
  }
  plot <- ggplot2::autoplot(x$isotonic, level = 0.8, main = "Mine")
  expect_equal(plot$data$lower[6], reliability(x$isotonic, 0.8)$lower)
  expect_equal(plot$labels$title, "Mine")
  expect_no_warning(print(plot))
})

test_that("a probability plot has what a Weibull analyst expects", {
  withr::local_pdf(NULL)
  log <- read_test_log(example_file("bearings.csv"), quiet = TRUE)
  fit <- fit_life(log, dist = "weibull")
  others <- list(
    Lognormal = fit_life(log, dist = "lognormal"), Old = fit_life(time = c(400, 900, 1300))
  )
  canvas <- on_canvas(plot(fit, level = 0.9, b_life = 0.05, overlay = others))
  text <- paste(unlist(lapply(marks_of(canvas, "text"), `[[`, "labels")), collapse = " ")
  figures <- paste0("beta ", format_number(coef(fit)[1]), ", eta ", format_number(coef(fit)[2]))
  for (part in c(figures, "18 failed, 6 suspended", "63.2%", "B5 life", "Old: ")) {
    expect_match(text, part, fixed = TRUE)
  }
  expect_equal(canvas$value$b_life, quantile(fit, 0.05, 0.9))
  keys <- vapply(marks_of(canvas, "legend")[[1]]$keys, `[[`, "", "label")
  expect_true(all(c("Lognormal", "Old", "Suspension") %in% keys))
  expect_input_error(plot(fit, overlay = list(3)), "fit_life")
})

test_that("every fit's plot can show a requirement", {
  withr::local_pdf(NULL)
  for (fit in Filter(function(x) inherits(x, "relitest_fit"), example_objects())) {
    arguments <- list(
      fit, requirement = 0.6, type = if (inherits(fit, "relitest_corrective")) "history"
    )
    canvas <- on_canvas(do.call(plot, Filter(length, arguments)))
    words <- unlist(c(marks_of(canvas, "legend"), marks_of(canvas, "frame")))
    expect_match(words, "[Rr]equirement", all = FALSE)
  }
})
