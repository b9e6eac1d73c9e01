* Index algebra. A tensor that is symmetric in the indices of a slot is a polynomial in the slot's vector.

#procedure OncePerStructure
* The statements of this module see each tensor structure once, not once for each term that has it.
#call OncePer(`TENSORS',fresh)
#endprocedure

#procedure VectorDerivative(vector,index)
* d/d vector^index. If `index' is a vector, this is the derivative in its direction.
ToTensor,functions,`vector',Tall;
if (count(Tall,1) == 0) Discard;
Symmetrize Tall;
id Tall(?a) = distrib_(1,1,Tone,Trest,?a);
ToVector,Trest,`vector';
id Tone(rho?) = d_(rho,`index');
#endprocedure

#procedure Contract(first,second,ways)
* Contract one index of one slot with one index of another, or of the same. There are `ways' ways to
* choose the two indices, and each gives the same.
#call OncePerStructure
#call VectorDerivative(`first',nu)
#call VectorDerivative(`second',nu)
#call OrderStrings
Multiply 1/`ways';
.sort
#endprocedure

#procedure Laplacians(vector)
* The sum over k of mark^k times the k-th power of the Laplacian in a vector, in which F is polynomial.
#$degree = 0;
if (count(`vector',1) > $degree) $degree = count_(`vector',1);
Multiply fresh;
ModuleOption maximum $degree;
.sort
#do k = 1,{`$degree'/2}
#call OncePerStructure
id fresh = 1 + fresh*mark;
if (count(fresh,1));
#call VectorDerivative(`vector',nu)
#call VectorDerivative(`vector',nu)
#call OrderStrings
endif;
#enddo
.sort
id fresh = 1;
#endprocedure

#procedure SetDimension
* Replace D by its value.
id D = 2*`LAMBDA0' + 2 - 2*(`SLOPE')*ep;
#endprocedure

#procedure SplitStructures(name,structures)
* Store F as the sum of rest(i) times the coefficient of its i-th tensor structure, graded by rest and ep,
* and store the sum of rest(i) times that structure. A product can so contract before it multiplies.
PutInside rest,`TENSORS';
Normalize rest;
ArgToExtraSymbol,tonumber,rest;
.sort
Skip F;
Local `name' = F;
Bracket+ rest,ep;
.sort
Hide `name';
DropCoefficient;
AntiPutInside room,rest;
id room(x?) = 1;
.sort
DropCoefficient;
id rest(i?) = rest(i)*extrasymbol_(i);
#call Store(`structures')
#endprocedure

#procedure MultiplyStructures(name,lowest,order)
* Put in the coefficients that SplitStructures has stored, as MultiplySeries does.
#call Count(a,ep,1)
Multiply room(`order' - $a);
id room(k?)*rest(i?) = sum_(j,`lowest',k,ep^j*`name'[rest(i)*ep^j]);
#endprocedure
