# Draws the synthetic rows.csv, and writes what R makes of it to answers.tsv.
library(survival)
library(sandwich)
set.seed(1)
n <- 90
rows <- data.frame(site = rep(1:3, each = 30), age = sample(30:85, n, TRUE), dose = sample(10:120, n, TRUE) / 10,
                   ward = sample(c("acute", "day", "long"), n, TRUE), stage = sample(c(1, 2, 10), n, TRUE),
                   smoker = runif(n) < 0.4, days = sample(5:300, n, TRUE), w = sample(1:4, n, TRUE), ten = 10)
rows$ward[rows$site == 3 & rows$ward == "acute"] <- "day"
eta <- with(rows, 0.02 * (age - 55) - 0.08 * dose + 0.4 * (ward == "day") + 0.5)
rows <- cbind(rows, relapse = rbinom(n, 1, plogis(eta)), cured = rbinom(n, 10, plogis(eta)),
              failed = sample(0:7, n, TRUE), visits = rnbinom(n, 1, mu = exp(eta) * rows$days / 40),
              pressure = round(100 + 5 * eta + rnorm(n) * (1 + rows$dose / 5), 1),
              months = ceiling(rexp(n, exp(eta) / 6)), died = rbinom(n, 1, 0.7))
rows$share <- rows$cured / 10
write.csv(rows, "rows.csv", row.names = FALSE, quote = FALSE)
rows$ward <- factor(rows$ward)

answer <- function(formula, loss, weights = "") {
  rows$W <- if (weights == "") 1 else rows[[weights]]
  cox <- loss == "COX"
  family <- switch(loss, LOGISTIC = binomial, POISSON = poisson, gaussian)
  model <- as.formula(if (cox) paste(formula, "+ strata(site)") else formula)
  fit <- if (cox) coxph(model, rows, weights = W, robust = TRUE, eps = 1e-11)
         else glm(model, family, rows, weights = W, epsilon = 1e-11)
  free <- !is.na(coef(fit))
  last <- order(names(free) == "(Intercept)")
  spread <- function(matrix) replace(coef(fit), free, sqrt(diag(matrix)))[last]
  plain <- if (cox) fit$naive.var[free, free, drop = FALSE] else vcov(fit, complete = FALSE)
  robust <- if (cox) fit$var[free, free, drop = FALSE] else sandwich(fit)
  figures <- c(logLik(fit), AIC(fit), if (cox) -2 * fit$loglik[1] else fit$null.deviance, sum(plain), sum(robust))
  text <- function(x) paste(ifelse(is.na(x), "NaN", signif(x, 10)), collapse = " ")
  paste(formula, loss, weights, text(coef(fit)[last]), text(spread(plain)), text(spread(robust)), text(figures),
        text(if (cox) sum((model.matrix(fit)[7, ] * coef(fit))[free]) else predict(fit)[7]), sep = "\t")
}
writeLines(c(
  answer("relapse ~ age * ward + log(dose)", "LOGISTIC"),
  answer("relapse ~ ward / age + offset(dose / 3)", "LOGISTIC", "w"),
  answer("I(visits > 2) ~ (age + smoker + factor(stage))^2 - age:smoker", "LOGISTIC"),
  answer("cbind(cured, failed) ~ age + dose", "LOGISTIC"),
  answer("cbind(cured, ten - cured) ~ 0 + age + relevel(ward, \"long\")", "LOGISTIC", "w"),
  answer("share ~ sqrt(dose) + I(ward == \"day\" & !smoker)", "LOGISTIC", "ten"),
  answer("visits ~ age + ward + offset(log(days))", "POISSON"),
  answer("visits ~ smoker + age:smoker - 1 + offset(log(days))", "POISSON", "w"),
  answer("pressure ~ 0 + ward + age + I(age^2)", "SQUARES"),
  answer("log(pressure) ~ ward:smoker + I(-(age - 50)^2/100) + log(w)", "SQUARES", "w"),
  answer("Surv(months, died) ~ age + log(dose) + ward", "COX"),
  answer("Surv(months / 12, died == 1) ~ age * smoker + strata(stage)", "COX", "w"),
  answer("Surv(months, died) ~ age + dose + I(age / 3 - dose) + site + smoker", "COX")
), "answers.tsv")
