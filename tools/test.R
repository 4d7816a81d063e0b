# Installs what is missing, and tests a fresh build in a temporary library.
# Run from the top of the checkout: Rscript tools/test.R
source("tools/dependencies.R")

root <- getwd()
install_missing(declared(root, c("Imports", "LinkingTo", "Suggests")))
scratch <- tempfile("library")
dir.create(scratch)
.libPaths(c(scratch, .libPaths()))
# The tests need no debugging symbols, which take a third of the time to compile.
if (!nzchar(Sys.getenv("R_MAKEVARS_USER")) && !file.exists("~/.R/Makevars")) {
  Sys.setenv(R_MAKEVARS_USER = file.path(scratch, "Makevars"))
  writeLines("CXX17FLAGS += -g0", Sys.getenv("R_MAKEVARS_USER"))
}
install_relitest(root, scratch)

# The files are shared between two processes, and the longest start first.
Sys.setenv(
  NOT_CRAN = "true", TESTTHAT_CPUS = 2, R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep)
)
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  package = "relitest", load_package = "installed", reporter = "summary", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped & !failed
cat(sprintf(
  "%d passed, %d failed%s\n", sum(!failed & !skipped), sum(failed),
  if (any(skipped)) sprintf(", %d skipped", sum(skipped)) else ""
))
quit(status = as.integer(any(failed)))
