// Special functions.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[30] w;
  real x;
  real<lower=0> a;
  real<lower=0> b;
  real<lower=0, upper=1> p;
}
model {
  target += w[1] * lgamma(a);
  target += w[2] * lgamma(-a);
  target += w[3] * lgamma(100 * a);
  target += w[4] * tgamma(a);
  target += w[5] * tgamma(-a);
  target += w[6] * digamma(a);
  target += w[7] * digamma(-a);
  target += w[8] * lbeta(a, b);
  target += w[9] * lbeta(1000 * a, b);
  target += w[10] * lbeta(50 * a, 70 * b);
  target += w[11] * beta(a, b);
  target += w[12] * lchoose(a + b, b);
  target += w[13] * choose(12, 5);
  target += w[14] * lmgamma(3, 2 + a);
  target += w[15] * log_rising_factorial(a, b);
  target += w[16] * log_falling_factorial(a + b, b);
  target += w[17] * rising_factorial(a, 3);
  target += w[18] * falling_factorial(a + 4, 3);
  target += w[19] * gamma_p(2.5, a);
  target += w[20] * gamma_q(0.4, 5 * a);
  target += w[21] * inc_beta(2.5, 0.7, p);
  target += w[22] * erf(x);
  target += w[23] * erf(0.1 * x);
  target += w[24] * erfc(3 * x);
  target += w[25] * inv_erfc(p);
  target += w[26] * Phi(2 * x);
  target += w[27] * Phi_approx(x);
  target += w[28] * inv_Phi(p);
  target += w[29] * owens_t(x, a);
  target += w[30] * owens_t(2 * x, -3 * b);
}
