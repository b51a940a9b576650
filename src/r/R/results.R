# Reads a result folder.

# The newest stored format that this package knows.
stored_format <- 3

read_results <- function(folder) {
  manifest <- read_manifest(folder)
  files <- names(manifest$files)
  require_whole(folder, manifest$files[!grepl("parquet$", files)])
  tables <- grep("^[^/]*\\.csv$", files, value = TRUE)
  results <- lapply(file.path(folder, tables), read_result_table, manifest)
  names(results) <- chartr("-", "_", sub("\\.csv$", "", tables))
  for (name in c("answer", "methods")[c("answer.txt", "methods.txt") %in% files]) {
    results[[name]] <- readLines(file.path(folder, paste0(name, ".txt")), encoding = "UTF-8")
  }
  results$folder <- normalizePath(folder)
  results$manifest <- manifest
  if (!is.null(manifest[["data"]])) {
    results$imputations <- list(folder = results$folder, manifest = manifest, cache = new.env())
  }
  structure(results, class = if ("performance.csv" %in% files) "fregmice_study" else "fregmice")
}

read_manifest <- function(folder) {
  if (!is_string(folder)) refuse("`folder` must be the path of one result folder.")
  file <- file.path(folder, "manifest.json")
  manifest <- if (file.exists(file)) tryCatch(jsonlite::read_json(file), error = function(e) NULL)
  if (!is.list(manifest) || !identical(manifest[["product"]], "fregmice")) {
    refuse(
      folder, " holds no finished results: it has no manifest.json of fregmice. Check the path. ",
      "Results without an `out` last only as long as the R session that made them."
    )
  }
  if (manifest$formatVersion > stored_format) {
    refuse(folder, " was written by the newer fregmice ", manifest$version, ". Upgrade this package.")
  }
  manifest
}

require_whole <- function(folder, sizes) {
  found <- file.size(file.path(folder, names(sizes)))
  changed <- names(sizes)[is.na(found) | found != unlist(sizes)]
  if (length(changed) > 0) {
    refuse("In ", folder, ", ", listed(changed), " is absent or was changed. Run the job again.")
  }
}

# A folder may have been given to another job since it was read.
unchanged_folder <- function(results) {
  if (!identical(read_manifest(results$folder)$request, results$manifest$request)) {
    refuse(results$folder, " now holds other results. Fit again, or read them by read_results().")
  }
  results$folder
}

imputations_folder <- function(fit) {
  if (is.null(fit[["imputations"]])) {
    refuse(
      fit$folder, " holds an analysis without its imputations. Use read_results() on the folder ",
      "that was analysed."
    )
  }
  unchanged_folder(fit$imputations)
}

require_fit <- function(fit) {
  if (!inherits(fit, "fregmice")) {
    refuse("`fit` must be a result of fregmice(), analyze() or read_results().")
  }
}

# Reads one of the command's CSV files, without the mark that keeps text from being a formula.
read_csv <- function(file, classes = "character") {
  unmarked <- function(text) sub("^'(?= *[-=+@\t\r\n])", "", text, perl = TRUE)
  table <- utils::read.csv(file, colClasses = classes, check.names = FALSE, encoding = "UTF-8")
  # NA is a gap among numbers, but may be a level or an id, and read.csv has one rule for all columns.
  table[] <- lapply(table, function(column) {
    if (is.character(column)) unmarked(replace(column, is.na(column), "NA")) else column
  })
  stats::setNames(table, unmarked(names(table)))
}

text_columns <- c(
  "method", "term", "terms", "test", "window", "stat", "bands", "severity", "stage", "group",
  "variable", "event", "message", "cause", "rerun"
)

read_result_table <- function(file, manifest, labels = NULL) {
  table <- read_csv(file)
  if (basename(file) %in% c("fitted.csv", "held-out.csv")) labels <- c("id", "outcome")
  text <- names(table) %in% c(text_columns, labels)
  if (basename(file) %in% c("contrasts.csv", "means.csv", "table-one.csv")) {
    text <- text | names(table) %in% c("contrast", "comparison", "level", "by", "outcome")
  }
  if (basename(file) == "predictions.csv") {
    asked <- 1 + seq_along(manifest$job$analysis$predict)
    text[asked] <- vapply(manifest$job$variables[names(table)[asked]], has_levels, NA)
  }
  for (j in which(!text)) {
    numbers <- suppressWarnings(as.double(table[[j]]))
    if (!any(is.na(numbers) & nzchar(table[[j]]))) table[[j]] <- numbers
  }
  table
}

has_levels <- function(variable) length(variable[["levels"]]) > 0

report <- function(x, to = NULL, browse = interactive() && is.null(to)) {
  if (!inherits(x, "fregmice_study")) require_fit(x)
  page <- file.path(unchanged_folder(x), "report.html")
  if (!is.null(to)) {
    if (!is_string(to) || dir.exists(to) || normalizePath(to, mustWork = FALSE) == page) {
      refuse("`to` must be the path of a new file, such as \"report.html\".")
    }
    if (!file.copy(page, to, overwrite = TRUE)) refuse("The report could not be written to ", to, ".")
    page <- normalizePath(to)
  }
  if (browse) utils::browseURL(paste0("file://", utils::URLencode(page, repeated = TRUE)))
  invisible(page)
}
