# Lints all R code: Rscript tools/lint.R. The package must be installed.
# The tests, benchmarks and tools see functions from files beside them, so those are loaded first.
library(testthat)
library(relitest)
shared <- c(
  list.files("tests/testthat", "^helper", full.names = TRUE),
  list.files("bench", "^coverage-", full.names = TRUE), "tools/dependencies.R", "bench/timing.R"
)
for (file in shared) source(file)

files <- list.files(
  c("R", "data", "tests", "vignettes", "inst", "bench", "tools"), "[.]R(md)?$",
  recursive = TRUE,
  full.names = TRUE
)
lints <- unlist(lapply(setdiff(files, "R/RcppExports.R"), lintr::lint), recursive = FALSE)

# lintr knows a method only if its generic is in the same file, so NAMESPACE vouches for the rest.
methods <- getNamespaceInfo("relitest", "S3methods")
methods <- paste(methods[, 1], methods[, 2], sep = ".")
lints <- Filter(
  function(lint) !(lint$linter == "object_name_linter" && sub(" .*", "", lint$line) %in% methods),
  lints
)
for (lint in lints) print(lint)

# All of R/ is one namespace, in which a second definition of a name replaces the first unnoticed.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  lapply(
    Filter(function(code) inherits(code, "<-"), parse(file)), function(code) deparse(code[[2]])
  )
}))
twice <- unique(defined[duplicated(defined)])
for (name in twice) cat("Defined twice:", name, "\n")
quit(status = as.integer(length(lints) + length(twice) > 0))
