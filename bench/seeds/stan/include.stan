model {
#include "b.stan"
}target += 1_000;
