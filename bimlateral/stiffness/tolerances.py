"""Stiffness and modes"""

# Flexible diaphragms

ALONG_AXIS = 0.7
"""cosine: a brace, beam or wall within this angle of an axis in plan holds a flexible deck along that axis. It is
about 45°, so that everything counts for the axis that it is nearer to."""

LEAST_BRACE_RISE = 0.2
"""sine: a brace that rises less than this does not hold a flexible deck. So flat a brace is bracing in the roof."""

SAME_RESISTING_LINE = 1.0
"""m: braces, walls and moment connections with smaller gaps between them across the load are one line of support for
a flexible deck. The deck does not span between things that are so close."""

# Slabs

TIMBER_WALL_STIFFNESS = 0.15
"""ratio: the share of its modulus that a solid timber wall is given. Its shear modulus is then a sixteenth of E, as
timber's is."""

LEAST_SLAB_STIFFNESS = 1e-3
"""ratio: the least share of its gross bending stiffness that a slab keeps, whatever the criteria say. With none, a
slab that rests on columns could not carry its own load to them."""

# Modes

LOCAL_MODE_MASS = 0.05
"""ratio: a mode that moves a lesser share of the mass is not taken for the first sway of the building. It is that of a
part, such as a canopy or a penthouse."""

FIRST_MODES = 150
"""count: so many of the slowest modes are found first. Floors that are membranes have thousands, which take long."""

MASS_BEYOND_FIRST_MODES = 0.03
"""ratio: all the modes are found if the first leave out more of the mass than this along x or y. It is less than a
response spectrum may leave out, and less than a local mode moves."""

# Semi-rigid diaphragms

MEMBRANE_CELLS = 90
"""count: no cell of a membrane is longer than the side of a square of this part of the deck. A long floor then bends
within 5 % of a fine mesh."""

SHORTEST_CELL = 0.5
"""m: edges and supports that are nearer together share one line of the membrane's grid, and shorter edges get none."""

MOST_GRID_LINES = 12
"""count: the most lines each way that follow a deck's edges and supports. The masters are solved as one dense block, so
there must be few."""

LEAST_CELL_COVER = 0.05
"""ratio: a cell of which the deck covers less is left out. It holds only a sliver of slab edge."""

ASSUMED_DECK_STIFFNESS = 1.75e6
"""N/m: the shear stiffness G′ of a semi-rigid deck that is not concrete, if none is given. It is 10 kip/in, which is
low for fastened steel deck and for sheathing."""

# Sloping decks

LEVEL_SLOPE = 1e-3
"""slope: a member in a deck that slopes more is a rafter, and slides along the deck. Joining puts level members exactly
level, so this only keeps rounding out."""

UPRIGHT_RUN = 0.2
"""slope: a member with less run than this for each unit of rise is a post, and no rafter."""

SAME_RAFTER_LINE = 0.996
"""cosine: rafters that meet within this angle in plan lie in one vertical plane."""

LIGHT_DECK_AXIAL_STIFFNESS = 5e7
"""N/m: E t of a deck that is not concrete, about that of plywood. Its fasteners slip in shear, which is why G′ is so
much less."""

SHORTEST_FASTENED = 0.1
"""m: A semi-rigid deck is fastened all along a beam that is longer than this in plan. A shorter one is a stub."""

# Tension-only braces

DIAGONALS_IN_LINE = 0.98
"""cosine: pieces of bracing within this angle are one diagonal if they meet end to end, and are no X if they cross."""

DIAGONALS_APART = 0.3
"""m: diagonals whose planes are nearer than this can be partners. They are often drawn side by side, so as not to
clash."""

CROSSING_OFF_MIDDLE = 0.25
"""ratio: two diagonals are an X if they cross within this share of their lengths from their middles. It admits a bay
with a sloping top."""

DIAGONAL_AT_A_COLUMN = 0.6
"""m: a diagonal that ends this near to a joint of a column or a wall is held by it. It allows for a gusset."""
