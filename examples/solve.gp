\\ crossval run --command 'gp -q -f examples/solve.gp'
\\ The command names no {p} {q} {l} {n}, so the four numbers come on standard input.
[p, q, l, n] = apply(eval, strsplit(readstr("/dev/stdin")[1], " "));
found = List();
{
  for (z = 0, n \ l,
    for (y = 0, (n - l*z) \ q,
      rest = n - l*z - q*y;
      if (rest % p == 0, listput(~found, [rest / p, y, z]))));
}
print(found);
quit
