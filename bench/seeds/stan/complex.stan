parameters { complex z; complex_vector[2] v; }
model { complex_matrix[2,2] m = v * v'; target += -abs(z * fft(v)[2] + 2i) + get_real(exp(m[1, 2])); }
