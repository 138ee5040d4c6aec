\\ crossval run --command 'gp -q -f examples/session.gp' --stdin 'answer([{coefficients}], {n})' --keep-alive --variables 4 --max-n 2000
\\ The count is a coefficient of a power series, for any number of variables.
answer(c, n) = print(polcoef(1 / prod(i = 1, #c, 1 - if (c[i] > n, 0, 't^c[i]) + O('t^(n + 1))), n, 't)); print("end");
