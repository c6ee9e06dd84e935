# Forecasts the last few of the returns on standard input with stochvol's rolling leverage sampler and its defaults.
# Prints the number of days forecast and their CPU seconds, without R's start-up.
days <- as.integer(commandArgs(trailingOnly = TRUE)[1])
returns <- scan("stdin", quiet = TRUE)
invisible(loadNamespace("stochvol"))

set.seed(1)
time <- system.time(roll <- stochvol::svsample_roll(
  returns - mean(head(returns, -days)),
  n_ahead = 1, forecast_length = days, refit_window = "expanding", calculate_quantile = c(0.01, 0.05),
  priormu = c(0, 100), priorphi = c(5, 1.5), priorsigma = 1, priorrho = c(4, 4),
  quiet = TRUE
))
cat(length(roll), time[["user.self"]] + time[["sys.self"]])
