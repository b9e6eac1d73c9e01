* The three external vertices: their permutations, and derivatives by them.
* A function that scales like |e|^s is held at |e| = 1.

#procedure ExchangeEnds
* Exchange the vertices 0 and 1 in the rational functions and tensors: z goes to 1 - z.
#call Count(a,z,1,z1,1,zb,1,zb1,1,d,1,e,1)
Multiply sign_($a)*replace_(z,z1,z1,z,zb,zb1,zb1,zb);
id w = w - e;
#endprocedure

#procedure ExchangeLegs(scaling)
* Exchange the vertices 1 and z in the rational functions and tensors: z goes to 1/z.
* `scaling' is s at ep = 0; the caller accounts for the factor u^(s - scaling)/2.
#call Count(a,z,2,z1,1,d,1)
#call Count(b,zb,2,zb1,1,d,1)
#call Count(c,e,1,w,1)
#call Count(d,z1,1,zb1,1,d,1)
Multiply room($a,$b,(`scaling' - $c)/2)*sign_($d)*replace_(e,w,w,e);
id room(i?,j?,k?) = z^(k-i)*zb^(k-j);
#endprocedure

#procedure LookUpAtoms(table)
* Replace each atom by its image in a table.
id P(l?,m?) = `table'(l,m);
.sort
#endprocedure

#procedure MoveVectors(vertex,slot,scaling)
* The part of slot.d/dz_vertex that acts on the vectors e and w and on the length of e.
#if `vertex' == 0
  Multiply -1 - mark;
#elseif `vertex' == 2
  Multiply mark;
#endif
if (count(mark,1));
  id mark = 1;
  #call VectorDerivative(w,`slot')
else;
  #call Count(a,e,1,w,1)
  Multiply mark + ((`scaling') - $a)*e.`slot';
  if (count(mark,1));
    id mark = 1;
    #call VectorDerivative(e,`slot')
  endif;
endif;
#endprocedure

#procedure VertexDerivative(vertex,slot,scaling,alpha,beta)
* slot.d/dz_vertex of a function of z with an unwritten factor u^alpha v^beta.
* Needs the table derivativeBar.
#call Store(Function)
Multiply dz + dzb;
#call Differentiate(`alpha',`beta')
.sort
#if `vertex' == 0
  id dz = z1*dz;
  id dzb = zb1*dzb;
#elseif `vertex' == 1
  id dz = -z*dz;
  id dzb = -zb*dzb;
#endif
Multiply 2/d;
#call PartialFractions
id dz = z*e.`slot' - w.`slot';
id dzb = w.`slot' - zb*e.`slot';
#call Store(ScalarPart)
Local F = Function;
#call OncePerStructure
#call MoveVectors(`vertex',`slot',`scaling')
.sort
Drop Function, ScalarPart;
Local F = F + ScalarPart;
#endprocedure
