from flint import fmpq

from pygf.functions.atoms import LOG_U, LOG_V, AtomTable
from pygf.functions.notation import vector_text
from pygf.functions.tables import AtomEntries
from pygf.functions.vectors import combine

U, V = {LOG_U: fmpq(1)}, {LOG_V: fmpq(1)}


def test_equal_brackets_of_pairs_are_multiplied_once():
    table = AtomTable()
    content = "(-1/2*entry(1,0,1,1)+entry(1,1,1,1))"
    text = AtomEntries(table).products(f"+z^-1*one*{content}+ep*one*{content}")
    product = table.multiply(combine((fmpq(-1, 2), U), (1, V)), V)
    assert text == f"(z^-1*one+ep*one)*({vector_text(product)})"


def test_a_transfer_makes_one_atom_for_a_whole_sum():
    source, table = AtomTable(), AtomTable()
    for lower in (U, V):
        source.integral(lower, {}, {})
    text = AtomEntries(table).transferred("2*P(2,0)*zb-P(2,1)*zb", source, 0)
    assert len(table.definitions) == 4
    assert text == f"zb*ep^0*({vector_text(table.integral(combine((2, U), (-1, V)), {}, {}))})"
