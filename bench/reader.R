# read_test_log() beside read.csv(), on made-up logs: Rscript bench/reader.R
library(relitest)
source("bench/timing.R")
set.seed(1)

lives <- function(rows) {
  data.frame(
    Unit = seq_len(rows), Hours = round(rexp(rows, 1e-3), 2),
    State = sample(c("F", "S"), rows, TRUE)
  )
}
logs <- list(
  lives = lives,
  lives_and_more = function(rows) {
    cbind(
      lives(rows)[-1],
      Serial = sprintf("SN%07d", seq_len(rows)), Qty = 1, Supplier = c("North", "South"),
      Notes = sample(c("", "seal worn", "returned, late"), rows, TRUE)
    )
  },
  trials = function(rows) {
    data.frame(
      Trial = seq_len(rows), Date = as.Date("2020-01-01") + seq_len(rows) %/% 200,
      Stage = 1 + seq_len(rows) %/% 2e4, Result = sample(c("pass", "fail"), rows, TRUE)
    )
  }
)

measure <- function(log, rows) {
  file <- tempfile(fileext = ".csv")
  write.csv(logs[[log]](rows), file, row.names = FALSE, quote = log != "lives")
  seconds <- side_by_side(
    ours = function() read_test_log(file, quiet = TRUE), read.csv = function() read.csv(file),
    runs = if (rows > 1e6) 1 else 5
  )
  reading <- sprintf("log <- read_test_log('%s', quiet = TRUE)", file)
  data.frame(
    log, rows,
    megabytes = file.size(file) / 1e6, t(seconds), ratio = seconds[[1]] / seconds[[2]],
    peak_mb = peak_megabytes(reading) - peak_megabytes("0")
  )
}

show_table("200,000 rows", lapply(names(logs), measure, 2e5))
show_table("Growth with size", lapply(c(5e4, 5e5, 5e6), measure, log = "lives"))
