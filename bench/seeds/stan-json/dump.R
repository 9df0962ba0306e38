N <- 2L
"K" <- 2
x = -1.5e0 # a comment
y <- c(0, 2)
X <- structure(1:4, .Dim = c(2L, 2L))
z <- structure(double(8), dim = c(2, 2, 2))
p <- c(0.5, .5)
S <- structure(c(1, 0, 0, 1), .Dim = c(2, 2))
