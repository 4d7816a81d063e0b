# The words that records use for outcomes, statuses and causes. Text is read by its words, never
# by the order of a factor's levels.

code_words <- list(
  outcome = list(
    success = c(
      "success", "successful", "succeeded", "s", "pass", "passed", "p", "go", "ok", "good", "yes",
      "y", "true", "1"
    ),
    failure = c(
      "failure", "fail", "failed", "f", "no go", "nogo", "ng", "nok", "not ok", "bad", "no", "n",
      "false", "0"
    )
  ),
  status = list(
    failed = c("f", "fail", "failed", "failure", "dead", "event", "true", "1"),
    running = c(
      "s", "c", "suspended", "suspension", "censored", "right censored", "running", "survived",
      "working", "alive", "false", "0"
    )
  ),
  cause = list(
    assignable = c("assignable", "assignable cause", "correctable"),
    inherent = c("inherent", "random")
  )
)

# Trims, and turns each run of white space of any kind into one space. Empty text becomes NA.
squish <- function(x) {
  x <- enc2utf8(as.character(x))
  invalid <- !validUTF8(x)
  x[invalid] <- iconv(x[invalid], "UTF-8", "UTF-8", sub = "byte")
  spaces <- "[\\s\u00a0\u2000-\u200b\u202f\u3000\ufeff]+"
  x <- gsub("^ | $", "", gsub(spaces, " ", x, perl = TRUE), perl = TRUE)
  x[!nzchar(x)] <- NA
  x
}

# East Asian keyboards type full-width forms of the ASCII characters.
narrow <- function(x) chartr(intToUtf8(0xff01:0xff5e), "!-~", x)

word_key <- function(x) {
  gsub(
    "(?<=[a-z]) ?[-_/] ?(?=[a-z])", " ", sub("[.]$", "", tolower(narrow(squish(x)))),
    perl = TRUE
  )
}

# The meaning of each value among `words`, or NA.
look_up_words <- function(x, words) {
  distinct <- unique(x)
  meanings <- rep(names(words), lengths(words))
  meanings[match(word_key(distinct), unlist(words))][match(x, distinct)]
}

# Reads a coded column. Only rows where `needed` holds may not be blank.
read_codes <- function(x, name, kind, needed = TRUE) {
  words <- code_words[[kind]]
  x <- as.character(x)
  meaning <- look_up_words(x, words)
  if (!anyNA(meaning)) {
    return(meaning)
  }
  hint <- paste0(
    "For ", names(words), ", write ",
    vapply(words, function(known) enumerate(quote_text(known), "or", Inf), ""), "."
  )
  unread <- which(is.na(meaning))
  unknown <- unread[!is.na(squish(x[unread]))]
  if (length(unknown)) {
    abort_input(
      "`", name, "` has unknown codes: ", enumerate(quote_text(unique(x[unknown]))),
      " (the first is in row ", unknown[1], ").",
      hint = hint
    )
  }
  check_each(meaning, is.na(meaning) & needed, name, "given", hint = hint)
  meaning
}

# TRUE for each failure, with the codes that meant failure as the attribute `codes`.
read_failures <- function(x, name, kind) {
  if (kind == "status" && is_binary(x)) {
    failed <- as.logical(x)
    attr(failed, "codes") <- if (is.logical(x)) "TRUE" else "1"
    return(failed)
  }
  failed <- read_codes(x, name, kind) %in% c("failure", "failed")
  codes <- unique(as.character(x[failed]))
  attr(failed, "codes") <- if (is.character(x) || is.factor(x)) quote_text(codes) else codes
  failed
}

is_binary <- function(x) {
  if (is.logical(x)) {
    return(!anyNA(x))
  }
  is.numeric(x) && !anyNA(x) && sum(x == 0) + sum(x == 1) == length(x)
}

codes_note <- function(failed, name) {
  codes <- attr(failed, "codes")
  plain <- all(codes %in% quote_text(c("failed", "failure")))
  if (!plain) paste0("In `", name, "`, ", enumerate(codes), " meant failure.")
}
