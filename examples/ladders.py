"""The ladders in four dimensions, and their values at z = i."""

import pygf

for rungs in (1, 2, 3):
    path = ["1", *(f"x{k}" for k in range(rungs)), "z"]
    edges = [(path[k], path[k + 1]) for k in range(rungs + 1)] + [("0", vertex) for vertex in path[1:-1]]
    result = pygf.compute(pygf.make_graph(edges, dim=4))
    print(rungs, result.evaluate(at="i", digits=20)[0])
