# Fits the returns on standard input with stochvol's default sampler, under Volscope's default priors.
# Prints the smallest bulk ESS and the CPU seconds of the fit alone, without R's start-up.
flags <- commandArgs(trailingOnly = TRUE)
heavy <- "t" %in% flags
leverage <- "--leverage" %in% flags
returns <- scan("stdin", quiet = TRUE)
invisible(loadNamespace("stochvol"))

set.seed(1)
time <- system.time(fit <- stochvol::svsample(
  returns - mean(returns),
  priormu = c(0, 100), priorphi = c(5, 1.5), priorsigma = 1,
  priornu = if (heavy) 0.1 else 0,
  priorrho = if (leverage) c(4, 4) else NA,
  quiet = TRUE
))
draws <- as.matrix(fit$para[[1]])[, c("mu", "phi", "sigma", if (heavy) "nu", if (leverage) "rho")]
cat(min(apply(draws, 2, posterior::ess_bulk)), time[["user.self"]] + time[["sys.self"]])
