* Inverting Box, a quarter of the Laplacian in z2.
*
* For a monomial M of degree j in y, Box(f M) = M Box[lambda+j] f + f Across(M)/4, where Across is the
* Laplacian across e, and Box[n] = dz dzb - n (dz - dzb)/d. With n = LAMBDA0 + j, the solution of
* Box[n - SLOPE ep] f = g is f = (dz dzb)^(n-1) G. Here d G = Odd(Int dz (2 SLOPE ep G - H)), where
* H = (Int dz)^(n-1) Conjugate (Int dz)^n d g, and Odd takes the part that is odd under conjugation.
* The part of g that comes from degree j + 2 needs no integration, since it is itself a derivative:
* with K = Across(G of that degree)/4, it adds -Odd(d dz dzb K - 2 n dzb K) to d G.
* The solution has no pole at z = zb. A template chains these steps, since each integration needs new atoms.

#procedure ToTransverse
* Express p and q by e and y = d (p - q)/2.
#call OncePerStructure
id p = e/2 + y/d;
id q = e/2 - y/d;
.sort
#call PartialFractions
#endprocedure

#procedure FromTransverse
* The inverse of ToTransverse.
#call Count(a,y,1)
Multiply d^$a;
#call PartialFractions
#call OncePerStructure
id e = p + q;
id y = (p - q)/2;
.sort
#endprocedure

#procedure GradeTransverse
* Multiply each term by mark^(its degree in y).
#call Count(a,y,1)
Multiply mark^$a;
#endprocedure

#procedure LaplacianAcross
* Across(F)/4.
#call OncePerStructure
#call VectorDerivative(y,mu)
#call VectorDerivative(y,nu)
Multiply (d_(mu,nu) - e(mu)*e(nu))/4;
#call OrderStrings
id e.e = 1;
.sort
#endprocedure

#procedure OddPart
* (F - conjugate F)/2. Needs the table conjugate.
#call Store(Function)
#call Conjugate
Drop Function;
Local F = (Function - F)/2;
.sort
#endprocedure

#procedure RadialTerms
* First half of the solution of Box F = sector, term by term. For p homogeneous of degree n in w,
* Box(u^a p) = a (a + lambda + n) u^(a-1) p + u^a Laplacian(p)/4, so that u^m L^l p has the solution
* sum over k of radialFactor(m,n,l,k) u^(m+1+k) Laplacian^k(p).
id X = 2*e.w;
#call Count(a,u,1)
#call Count(b,w,1)
#call Count(c,L,1)
Multiply entry($a,$b,$c);
id L = 1;
#call Laplacians(w)
id entry(m?,j?,l?)*mark^k? = entry(m,j,l,k)*u^(k+1);
#call LocalDotProducts
#call ListEntries(entry)
#endprocedure

#procedure FinishRadialTerms(sector)
* Second half. Needs the table radialFactor, whose first index numbers the kinds of sector.
id entry(m?,j?,l?,k?) = radialFactor(`sector',m,j,l,k);
#endprocedure
