# Fits two factors to the returns on standard input, one series after another, with factorstochvol's defaults.
# Prints the smallest bulk ESS over the last day's covariances, and the CPU seconds of the fit alone.
series <- as.integer(commandArgs(trailingOnly = TRUE)[1])
returns <- scale(matrix(scan("stdin", quiet = TRUE), ncol = series), scale = FALSE)
invisible(loadNamespace("factorstochvol"))

set.seed(1)
time <- system.time(fit <- factorstochvol::fsvsample(returns, factors = 2, quiet = TRUE))
covariances <- factorstochvol::covmat(fit)[, , , 1]
cat(min(apply(covariances, c(1, 2), posterior::ess_bulk)), time[["user.self"]] + time[["sys.self"]])
