# crossval run --instances 60 --command "gap -q -A -c 'p:={p};;q:={q};;l:={l};;n:={n};;' examples/solve.g"
found := [];;
for z in [0 .. QuoInt(n, l)] do
  for y in [0 .. QuoInt(n - l*z, q)] do
    if (n - l*z - q*y) mod p = 0 then
      Add(found, [(n - l*z - q*y) / p, y, z]);
    fi;
  od;
od;
Print(found, "\n");
QUIT;
