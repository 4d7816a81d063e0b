#' relitest: reliability from a few expensive tests
#'
#' Find your question below. Read a spreadsheet with [read_test_log()], and fit it. Print the fit,
#' or ask [reliability()], for the estimate and its lower bound; write it up with [report()].
#'
#' @section After the test:
#' | Your question | Start here |
#' | --- | --- |
#' | We will fix the modes we saw. What is the reliability now? | [fit_corrective()] |
#' | How good must those fixes be? | [corrective_sensitivity()] |
#' | The mission has phases. What is it overall? | [combine_phases()] |
#' | We redesigned between stages. Where is the reliability now? | [fit_growth()] |
#' | Is it growing at all? | [growth_test()] |
#' | Where is it heading, and when will it reach the goal? | [growth_curves], [growth_goal()] |
#' | We counted survivors. How reliable is an s-out-of-k system? | [fit_stress_strength()] |
#' | We measured stresses and strengths. | [mann_whitney_reliability()] |
#' | Units went on test on different days. How long do they last? | [fit_life()], [life_bounds] |
#' | Two parts share a load. What does losing one do? | [fit_load_share()] |
#' | Which model fits? | [compare_models()] |
#' | Can this bound be trusted for a test like ours? | [coverage()] |
#'
#' @section Before and during the test:
#' | Your question | Start here |
#' | --- | --- |
#' | How large a test shows the requirement? | [demonstration_plan()] |
#' | Can the programme grow to its goal? | [growth_plan()] |
#' | How many trials will find every design weakness? | [wolman_plan()] |
#' | Is one more test worth its cost? | [sequential_plan()], [decide()] |
#' | How many tests will that rule take? | [stopping_distribution()] |
#' | What does more precision cost? | [sequential_tradeoff()] |
#' | Which prior suits our guess? | [stress_strength_prior()] |
#' | Does that prior pay? | [stress_strength_efficiency()] |
#' | Which estimator of credit for fixes? | [corrective_moments()] |
#'
#' @section Conventions:
#' Every `fit_*()` function takes a data frame first. Each variable is the argument of its name, or
#' else the column of that name. Lower bounds are one-sided. Fits and plans are plain lists: save
#' them with [saveRDS()], and later versions will read them.
#'
#' Errors have the class `relitest_error`, and one of `relitest_error_input` (bad input),
#' `relitest_error_no_estimate` (good data that hold no answer) and `relitest_error_limit` (too
#' large). Messages have the class `relitest_message`.
#'
#' @section Options:
#' * `relitest.threads`: a whole number, the most threads for an exact stopping rule. The default
#'   is 2.
#' * `relitest.progress`: `TRUE` or `FALSE`, whether long calculations show a progress bar. By
#'   default they do in an interactive session.
#' * `relitest.progress_delay`: a number, the seconds before it appears. The default is 1.
#'
#' @examples
#' file <- system.file("extdata", "growth_stages.csv", package = "relitest")
#' fit_growth(read_test_log(file))
#' @useDynLib relitest, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom stats coef confint fitted logLik nobs predict quantile simulate vcov
"_PACKAGE"

process <- new.env(parent = emptyenv())
