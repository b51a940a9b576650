# Runs the R code of the manual's pages as it is printed, each page in an environment of its own.
# Usage, from a folder laid out as the archive is: Rscript manual.R PAGE...
options(warn = 1)
grDevices::pdf(NULL)

for (page in commandArgs(TRUE)) {
  lines <- readLines(page, encoding = "UTF-8")
  fences <- grep("^```", lines)
  starts <- grep("^```r$", lines)
  code <- unlist(lapply(starts, function(at) lines[(at + 1):(min(fences[fences > at]) - 1)]))
  if (length(code) > 0) {
    message("Running the R code of ", page)
    suppressMessages(utils::capture.output(
      source(exprs = parse(text = code), local = new.env(), print.eval = TRUE)
    ))
  }
}
