# The command's messages, reworded to speak of R's arguments and rows.

# Returns the function that rewords. `arguments` are the names of those that the caller has for job
# keys, and `names` the variables, which may have dots or spaces in them.
translator <- function(staging = NULL, arguments = character(), names = character()) {
  function(message) {
    message <- gsub("file:/", "/", message, fixed = TRUE)
    if (!is.null(staging)) message <- reword_places(message, staging)
    reword_keys(reword_options(message), arguments, names)
  }
}

replace_matches <- function(text, pattern, rewrite) {
  found <- gregexpr(pattern, text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), vapply, rewrite, "")
  text
}

reword_places <- function(message, staging) {
  message <- gsub(paste0(staging, "/"), "", message, fixed = TRUE)
  message <- gsub("job\\.yaml(, line \\d+)?: ", "", message)
  if (!grepl("(^|[^/])data\\.csv", message)) {
    return(message)
  }
  # The file's first row is its header.
  message <- replace_matches(
    message, "(?<=[ ;]row )\\d+|(?<=same fault: )\\d+(, \\d+)*",
    function(rows) toString(as.integer(strsplit(rows, ", ")[[1]]) - 1L)
  )
  message <- gsub("column '([^']*)\\[(\\d+)\\]'", "column \\2 of '\\1'", message)
  gsub("data.csv", "`data`", message, fixed = TRUE)
}

reword_options <- function(message) {
  message <- replace_matches(message, "(--set '[^']*' ?)+, or the same keys to the job file", {
    function(options) {
      keys <- regmatches(options, gregexpr("(?<=--set ')[^']*", options, perl = TRUE))[[1]]
      keys <- gsub("([{ ][^{ :]+): ([^{,}]+)(?=[,}])", "\\1: \"\\2\"", keys, perl = TRUE)
      keys <- gsub("\"(-?[0-9.]+)\"|\"(\"[^\"]*\")\"", "\\1\\2", keys)
      keys <- sub("=([^{].*)", "=\"\\1\"", sub("t-as", "`t-as`", keys))
      paste(gsub("=|: ", " = ", chartr("}", ")", gsub("{", "list(", keys, fixed = TRUE))),
        collapse = " and "
      )
    }
  })
  message <- sub("^--set: ", "", message)
  message <- gsub("--overwrite", "`overwrite = TRUE`", message, fixed = TRUE)
  gsub("--(out|formula|only|replicate|master)\\b", "`\\1`", message)
}

reword_keys <- function(message, arguments, names) {
  quoted <- paste0("\\Q", names[order(-nchar(names))], "\\E(?![\\p{L}\\p{N}_])|", collapse = "")
  part <- paste0("(?:", if (length(names) > 0) quoted, "[\\p{L}\\p{N}_-]+)")
  key <- paste0(
    "(?<![\\w/'.$-])(?:data|variables|impute|analysis|report)(?!\\.(?:html|csv)\\b)(?:\\.", part, ")+"
  )
  replace_matches(message, key, function(found) {
    parts <- regmatches(found, gregexpr(paste0("(?:^\\w+|(?<=\\.)", part, ")"), found, perl = TRUE))
    key_in_r(parts[[1]], arguments)
  })
}

key_in_r <- function(parts, arguments) {
  if ("grid" %in% arguments && identical(parts[c(1, 2, 4)], c("data", "curves", "grid"))) {
    parts <- c("grid", parts[-c(1, 2, 4)])
  } else if (parts[2] %in% arguments && identical(argument_sections[[parts[2]]], parts[1])) {
    parts <- parts[-1]
  } else if (identical(parts[1:2], c("analysis", "predict")) && "newdata" %in% arguments) {
    parts <- c("newdata", parts[-(1:2)])
  } else {
    parts <- c("job", parts)
  }
  if (length(parts) == 1) paste0("`", parts, "`") else paste(backticked(parts), collapse = "$")
}
