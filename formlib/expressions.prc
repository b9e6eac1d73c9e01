* Keeping expressions, and series in ep.

#procedure Store(name)
* Copy F to a hidden expression.
.sort
Skip F;
Local `name' = F;
.sort
Hide `name';
.sort
#endprocedure

#procedure StoreGraded(name,grade)
* Copy F to a hidden expression in which name[grade^k] is the coefficient of grade^k.
.sort
Skip F;
Local `name' = F;
Bracket+ `grade';
.sort
Hide `name';
.sort
#endprocedure

#procedure OncePer(?objects)
* End the module. The statements of the next see each product of these objects once, and nothing else.
Bracket `?objects';
.sort
Keep Brackets;
#endprocedure

#procedure Count(name,?weights)
* Set $name, for each term, to the weighted sum of its powers. count_ cannot stand inside an argument.
* FORM reads $name anew for each term of a sum, after the earlier terms have gone through the whole module.
* So a sum must not use a name that a later statement of its module sets.
$`name' = count_(`?weights');
ModuleOption local $`name';
#endprocedure

#procedure Truncate(order)
* Drop the terms past ep^order.
if (count(ep,1) > `order') Discard;
#endprocedure

#procedure MultiplySeries(name,lowest,order)
* Multiply by a series that starts at ep^lowest and is graded by ep. No term past ep^order is made.
#call Count(a,ep,1)
Multiply room(`order' - $a);
id room(k?) = sum_(j,`lowest',k,ep^j*`name'[ep^j]);
#endprocedure

#procedure ListEntries(function)
* Wanted = the sum of the different occurrences of a function in F, with positive coefficients.
* pygf reads it and fills the table entries that the next statement looks up. The caller drops it.
.sort
Skip F;
Local Wanted = F;
if (count(`function',1) == 0) Discard;
DropCoefficient;
DropSymbols;
AntiPutInside rest, `function';
id rest(x?) = 1;
.sort
#endprocedure

#procedure Clear
* Forget all expressions.
.sort
UnHide;
.sort
PolyRatFun;
Drop;
.sort
Delete extrasymbols;
.sort
#endprocedure
