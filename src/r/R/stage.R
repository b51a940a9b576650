# Writes a data frame and its job into a folder, for the command to read.

# How the file is written. With these stated, the command guesses nothing about its layout.
file_keys <- list(
  path = "data.csv", encoding = "UTF-8", delimiter = "comma", decimal = "point",
  skip = 0, `header-rows` = 1, footer = 0
)

# Returns the job file.
stage <- function(data, job, folder, quiet) {
  fixed <- intersect(names(job[["data"]]), c(names(file_keys), "sheet"))
  if (length(fixed) > 0) {
    refuse("job$data$", backticked(fixed[1]), " describes a file, and `data` is none. Remove it.")
  }
  data <- with_coded_ids(data, c(unlist(job[["data"]][c("id", "cluster")]), design_names(job, names(data))))
  used <- used_names(job, names(data))
  job <- with_absolute_paths(job)
  columns <- list()
  for (name in usable_names(data, job, used)) {
    plain <- plain_column(data[[name]])
    stamped <- tolower(name) %in% tolower(stamp_names(job))
    columns[[name]] <- written_column(data[[name]], plain, stamped)
    note <- column_note(data[[name]], plain, name, grid_of(job, name)) %||%
      if (!stamped) time_note(data[[name]], name)
    if (!quiet && name %in% used && !is.null(note)) message("Note: ", note)
    job <- with_column(job, name, data[[name]], plain)
  }
  job[["data"]] <- c(file_keys, job[["data"]])
  write_table(columns, nrow(data), file.path(folder, "data.csv"))
  write_utf8(as_yaml(Filter(length, job)), file.path(folder, "job.yaml"))
  file.path(folder, "job.yaml")
}

# The columns of the data frame that long curves read as timestamps.
stamp_names <- function(job) {
  unlist(lapply(key_at(job, c("data", "curves")), function(curve) {
    curve <- as.list(curve)
    if (!is.null(curve[["t-as"]]) && is.null(curve[["path"]])) curve[["t"]] %||% "t"
  }))
}

# The columns whose values a model uses. The groupings of random terms are only labels.
modelled_names <- function(job, names) {
  parts <- formula_names(key_at(job, c("analysis", "formula")))
  used_names(list(parts$fixed, parts$slopes, key_at(job, c("impute", "auxiliary"))), names)
}

# The columns that serve only to group or weigh the rows.
design_names <- function(job, names) {
  named <- c(
    unlist(job[["data"]][c("weights", "strata", "psu")]),
    formula_names(key_at(job, c("analysis", "formula")))$groupings
  )
  valued <- c(modelled_names(job, names), used_names(list(key_at(job, c("analysis", "subset"))), names))
  setdiff(names[tolower(names) %in% tolower(named)], valued)
}

# A labelled column that names subjects keeps its codes, since two of them may share a label.
# Two 64-bit ids may share a double, so those are text.
with_coded_ids <- function(data, ids) {
  for (name in intersect(ids, names(data))) {
    if (inherits(data[[name]], "haven_labelled")) attr(data[[name]], "labels") <- NULL
    if (is_long_integer(data[[name]])) data[[name]] <- integer_digits(data[[name]])
  }
  data
}

grid_of <- function(job, name) key_at(job, c("data", "curves", name, "grid"))

# The columns that a job names, alone or in a formula or expression.
used_names <- function(job, names) {
  texts <- as.character(unlist(as_texts(job)))
  words <- lapply(texts, function(text) tryCatch(all.vars(str2lang(text)), error = function(e) NULL))
  names[tolower(names) %in% tolower(c(texts, unlist(words)))]
}

# A column that cannot be a variable is left out, unless the job needs it.
usable_names <- function(data, job, used) {
  modelled <- modelled_names(job, names(data))
  Filter(x = unique(names(data)), function(name) {
    fault <- if (is.na(name) || sum(names(data) == name, na.rm = TRUE) > 1) {
      "is the name of several columns. Rename all but one"
    } else if (name %in% modelled && inherits(data[[name]], c("Date", "POSIXt"))) {
      "holds dates. Give a number, such as the days since a start"
    } else {
      column_fault(data[[name]], name, grid_of(job, name))
    }
    if (!is.null(fault) && name %in% used) refuse("data$", backticked(name), " ", fault, ".")
    is.null(fault)
  })
}

# The user's own keys stand over those that a column implies.
with_column <- function(job, name, column, plain) {
  if (is.matrix(plain)) {
    curve <- list(
      columns = curve_headers(name, ncol(plain)), grid = grid_of(job, name) %||% named_grid(plain)
    )
    other <- setdiff(names(key_at(job, c("data", "curves", name))), "grid")
    if (length(other) > 0) {
      refuse("data$", backticked(name), " is a matrix, so its curve takes no `", other[1], "`.")
    }
    job <- with_key(job, c("data", "curves", name), curve)
  }
  own <- as.list(key_at(job, c("variables", name)))
  codes <- unlist(as_texts(list(key_at(job, c("data", "missing")), own[["missing"]])))
  implied <- variable_keys(column, plain, codes)
  keys <- c(own, implied[setdiff(names(implied), names(own))])
  if (length(keys) > 0) with_key(job, c("variables", name), keys) else job
}

with_grids <- function(job, grid, data) {
  require_keys(grid, "grid")
  for (name in names(grid)) {
    known <- if (name %in% names(data)) NCOL(data[[name]]) > 1 else any(is_point_of(names(data), name))
    if (!known && is.null(key_at(job, c("data", "curves", name)))) {
      refuse(
        "grid$", backticked(name), " is no curve. The matrix columns of `data` are: ",
        listed(names(Filter(is.matrix, as.list(data)))), "."
      )
    }
    if (!is.null(grid_of(job, name))) {
      refuse("grid$", backticked(name), " is also given in job$data$curves. Give it once.")
    }
    job <- with_key(job, c("data", "curves", name, "grid"), grid_key(grid[[name]]))
  }
  job
}

# An even grid goes by its ends, so that its points are the command's, without seq()'s rounding errors.
grid_key <- function(points) {
  if (!is.numeric(points) || length(points) < 4 || !all(is.finite(points))) {
    return(points)
  }
  ends <- list(from = points[[1]], to = points[[length(points)]], points = length(points))
  errors <- points - seq(ends$from, ends$to, length.out = ends$points)
  if (all(abs(errors) <= 4 * .Machine$double.eps * max(abs(points)))) ends else as.vector(points)
}

is_point_of <- function(headers, name) {
  startsWith(headers, name) & grepl("^[_ .([]?-?[0-9]", substring(headers, nchar(name) + 1))
}

# The job file is in a temporary folder, and the user's paths are relative to R's.
with_absolute_paths <- function(job) {
  for (name in names(key_at(job, c("data", "curves")))) {
    key <- c("data", "curves", name, "path")
    path <- key_at(job, key)
    if (is_string(path) && !is_uri(path)) job <- with_key(job, key, local_uri(path))
  }
  job
}

# Writes about a million cells at a time, since their text is many times their size.
write_table <- function(columns, rows, file) {
  header <- unlist(Map(
    function(column, name) if (is.matrix(column)) curve_headers(name, ncol(column)) else name,
    columns, names(columns)
  ))
  connection <- file(file, "wb")
  on.exit(close(connection))
  write_utf8(paste(csv_quoted(header), collapse = ","), connection)
  for (chunk in split(seq_len(rows), (seq_len(rows) - 1) %/% ceiling(1e6 / length(header)))) {
    cells <- unlist(lapply(unname(columns), csv_cells, chunk), recursive = FALSE)
    write_utf8(do.call(paste, c(cells, sep = ",")), connection)
  }
}

csv_quoted <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE), "\"")

# Returns a list with the cells of each column of the file.
csv_cells <- function(column, rows) {
  if (is.matrix(column)) {
    lapply(seq_len(ncol(column)), function(j) exact(column[rows, j]))
  } else if (is.numeric(column)) {
    list(exact(column[rows]))
  } else {
    # A gap is NA, so that a row of gaps is no empty row, unless NA is a level.
    gap <- if ("na" %in% tolower(cell_text(as.character(levels(column))))) "" else "NA"
    list(ifelse(is.na(column[rows]), gap, csv_quoted(cell_text(as.character(column[rows])))))
  }
}
