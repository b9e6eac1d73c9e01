* Single-valued integration over z.

#procedure IntegrateByParts
* Integrate by parts, one weight at a time from the top, until only simple poles in z are left.
* F becomes the integrated part. The rest goes to Residues, with letter^1, letter^2, letter^3 in place of
* 1/z, 1/z1, 1/d. pygf reads it and defines Primitives, its integral in atoms.
#$weight = 0;
id P(l?,m?) = P(l,m)*mark^l;
if (count(mark,1) > $weight) $weight = count_(mark,1);
Bracket+ mark;
ModuleOption maximum $weight;
.sort
Hide F;
Local Carry = 0;
.sort
#do weight = `$weight',0,-1
  Drop Carry;
  Local Part`weight' = F[mark^`weight'] + Carry;
  if (count(z1,1));
    id z1^k? = delta_(k+1)*letter^2 + rest(z1,k+1);
  elseif (count(d,1));
    id d^k? = delta_(k+1)*letter^3 + rest(d,k+1);
  else;
    id z^k? = delta_(k+1)*letter + rest(z,k+1);
  endif;
  id rest(x?,0) = 0;
  id rest(x?,k?) = x^k/k;
  .sort
  Hide Part`weight';
  Local Carry = -Part`weight';
  if (count(letter,1)) Discard;
  id P(l?,m?) = derivative(l,m);
  .sort
  #call PartialFractions
#enddo
Drop Carry;
Local Residues = <Part0> + ... + <Part`$weight'>;
if (count(letter,1) == 0) Discard;
* FORM would write an empty bracket without parentheses.
Multiply one;
AntiBracket P,letter;
.sort
Hide Residues;
.sort
#endprocedure

#procedure AddPrimitives
* Finish what IntegrateByParts began. Primitives has just been defined. If VERIFY is defined, as in the
* programs that pygf writes for plain FORM, check that it is right.
id one = 1;
.sort
#ifdef `VERIFY'
Skip Primitives;
Local Mismatch = Primitives*dz - Residues;
id dz*P(l?,m?) = derivative(l,m);
id letter^3 = 1/d;
id letter^2 = 1/z1;
id letter = 1/z;
id one = 1;
.sort
#if termsin(Mismatch) > 0
#message The derivative of Primitives is not Residues.
#terminate
#endif
Drop Mismatch;
#endif
Drop F, Residues;
.sort
Drop Primitives, <Part0>,...,<Part`$weight'>;
Local F = Primitives + <Part0> + ... + <Part`$weight'>;
if (count(letter,1)) Discard;
.sort
#endprocedure

#procedure AngularTerms(degree)
* First half of the average over the angle between e and w of the terms of one degree, at u = 1.
if (count(u,2,X,1) != `degree') Discard;
#call Count(a,X,1)
#call Count(b,L,1)
Multiply entry($a,$b);
id u^k? = 1;
id X = 1;
id L = 1;
#call ListEntries(entry)
#endprocedure

#procedure FinishAngularTerms(measure)
* Second half. Needs the table angularFactor, whose first index numbers the measures.
id entry(j?,l?) = angularFactor(`measure',j,l);
#endprocedure
