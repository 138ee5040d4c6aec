# crossval run --command 'gap -q -A examples/session.g' --stdin 'Answer({p}, {q}, {l}, {n});' --keep-alive
Answer := function(p, q, l, n)
  local found, y, z;
  found := [];
  for z in [0 .. QuoInt(n, l)] do
    for y in [0 .. QuoInt(n - l*z, q)] do
      if (n - l*z - q*y) mod p = 0 then
        Add(found, [(n - l*z - q*y) / p, y, z]);
      fi;
    od;
  od;
  Print(found, "\nend\n");
end;;
