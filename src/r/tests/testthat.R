library(testthat)
library(fregmice)

test_check("fregmice")
