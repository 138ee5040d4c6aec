% crossval run --instances 60 --max-coefficient 1000 --max-n 300 --command "minizinc -a --solver gecode -D 'a=[{coefficients}];n={n};' examples/solve.mzn"
array[int] of int: a;
int: n;
array[index_set(a)] of var 0..n: x;
constraint sum(i in index_set(a))(a[i] * x[i]) = n;
solve satisfy;
