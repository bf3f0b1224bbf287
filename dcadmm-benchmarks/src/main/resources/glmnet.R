# Reads a data set, and then answers each tolerance on standard input with one line: the CPU
# seconds, the seconds by the clock, and the coefficients.
suppressMessages(library(glmnet))
data <- file(commandArgs(trailingOnly = TRUE)[1], "rb")
numbers <- function(count) readBin(data, "double", count, endian = "big")
sizes <- numbers(4)
rows <- sizes[1]
columns <- sizes[2]
entries <- sizes[3]
theta <- sizes[4]
labels <- numbers(rows)
values <- numbers(entries)
features <- if (entries == rows * columns) {
  matrix(values, rows, columns, byrow = TRUE)
} else {
  places <- numbers(entries)
  sparseMatrix(places %/% columns + 1, places %% columns + 1, x = values, dims = c(rows, columns))
}

requests <- file("stdin", "r")
while (length(tolerance <- readLines(requests, 1)) > 0) {
  time <- system.time(
    fit <- glmnet(features, labels, "binomial", lambda = theta / rows, thresh = as.numeric(tolerance),
                  standardize = FALSE, intercept = FALSE))
  cat(sprintf("%.17g", c(time[1] + time[2], time[3], as.vector(fit$beta))), "\n")
  flush(stdout())
}
