"""Superelements: pieces of slab that are condensed onto their boundaries once, and reused wherever they repeat.

Most nodes of a flat slab have only plates. Neither a diaphragm nor P-Δ changes the stiffness there, so one condensation
serves every like floor, every stiffness state, and every choice of diaphragms. What is left to factor each time is the
columns, the walls, and one dense matrix for each superelement. Condensing is exact.

`pieces` chooses the pieces, and `condensing` finds their stiffness, their loads and the displacements inside them.
"""
