// Functions of scalars.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[54] w;
  real x;
  real z;
  real<lower=0> a;
  real<lower=0, upper=1> p;
}
model {
  target += w[1] * abs(x);
  target += w[2] * cbrt(x);
  target += w[3] * square(x);
  target += w[4] * inv(x);
  target += w[5] * inv_square(x);
  target += w[6] * exp(x);
  target += w[7] * exp2(x);
  target += w[8] * expm1(x);
  target += w[9] * sin(x);
  target += w[10] * cos(x);
  target += w[11] * tan(x);
  target += w[12] * atan(x);
  target += w[13] * sinh(x);
  target += w[14] * cosh(x);
  target += w[15] * tanh(x);
  target += w[16] * asinh(x);
  target += w[17] * inv_logit(x);
  target += w[18] * log1p_exp(x);
  target += w[19] * log_inv_logit(x);
  target += w[20] * log1m_inv_logit(x);
  target += w[21] * inv_cloglog(x);
  target += w[22] * sqrt(a);
  target += w[23] * inv_sqrt(a);
  target += w[24] * log(a);
  target += w[25] * log2(a);
  target += w[26] * log10(a);
  target += w[27] * log1p(a);
  target += w[28] * asin(p);
  target += w[29] * acos(p);
  target += w[30] * atanh(p);
  target += w[31] * logit(p);
  target += w[32] * log1m(p);
  target += w[33] * fmin(x, z);
  target += w[34] * fmax(x, z);
  target += w[35] * fdim(x, z);
  target += w[36] * hypot(x, z);
  target += w[37] * atan2(x, z);
  target += w[38] * log_sum_exp(x, z);
  target += w[39] * acosh(1 + a);
  target += w[40] * log1m_exp(-a);
  target += w[41] * pow(a, x);
  target += w[42] * (x ^ 3 - 2 ^ z);
  target += w[43] * (-x ^ 2);
  target += w[44] * fmod(7 * x, a);
  target += w[45] * fma(x, z, a);
  target += w[46] * log_diff_exp(x + a, x);
  target += w[47] * lmultiply(x, a);
  target += w[48] * log_inv_logit_diff(x + a, x);
  target += w[49] * log_mix(p, x, z);
  target += w[50] * (binary_log_loss(1, p) + 2 * binary_log_loss(0, p));
  target += w[51] * ldexp(x, 3);
  target += w[52] * (floor(5 * x) + 2 * ceil(5 * z) + 3 * round(9 * x) + 4 * trunc(9 * z) + step(x));
  target += w[53] * (pi() + e() + sqrt2() + log2() + log10());
  target += w[54] * (7 %/% 2 + -7 %/% 2 * 10 + -7 % 3 * 100);
}
