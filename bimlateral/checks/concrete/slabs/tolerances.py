"""Checks of concrete slabs"""

# Which slab spans where

PATCH_ON_SLAB = 0.05
"""m: a patch belongs to a slab if it reaches further than this into it. Those of the next slab only touch its edge."""
SMALLEST_PATCH = 1e-3
"""m²: a smaller patch is left out. It is a sliver from cutting the floor."""
COVERED_LAYER = 0.9
"""ratio: a floor that thicker ones cover by more than this share is only a layer. A screed or topping is seldom drawn
to exactly the slab's outline."""
SHORTEST_SPAN = 0.1
"""m: no span is taken as shorter. A sliver of slab would otherwise get an unbounded pressure or stiffness."""
RECTANGULAR_PANEL = 0.85
"""ratio: a panel that fills more than this share of the rectangle around it spans two ways. It allows for notches
and small openings."""
BEAMS_WITHIN_PANEL = 0.125
"""ratio: a panel does not span as one rectangle if beams or walls as long as this share of its perimeter end inside it.
That is half the side of a square."""

FREE_EDGE_OF_PANEL = 0.12
"""ratio: a two-way panel has less than this share of its perimeter unsupported. It allows for a doorway, and not
for a whole side."""
CONTINUOUS_SHARE = 0.25
"""ratio: an end is continuous if the slab runs on beyond the support by this share of the span. A shorter piece
restrains it little."""
CONTINUOUS_LENGTH = 0.8
"""m: a continuous slab also runs on beyond the support by at least this. It is more than the edge of a slab."""
SLAB_EDGE = 0.6
"""m: an overhang up to this is the edge of a slab. Its cladding hangs on the spandrel, and a pour stop can form it."""
RIBS_INTO_OVERHANG = 0.96
"""cosine: a deck's ribs run out into an overhang if they are within this angle, about 15°, of square to its support. At
a greater skew its root may bend along a flute."""
THINNEST_OVER_RIBS = 0.01
"""m: stands in for the concrete above a deck whose ribs would leave less, so that its checks have a ratio."""
LONG_OVERHANG = 2 * SLAB_EDGE
"""m: a longer overhang is looked at for another support near its tip. A shorter one is a true cantilever."""
SUPPORT_NEAR_TIP = 0.9
"""ratio: an overhang cannot fail if a support is within this share of its length from its tip. That support is nearer
than its own, and must help."""
PATCH_AT_EDGE = 0.01
"""m: a patch of a flat slab within this of the outer edge is in an exterior panel. The margin is for rounding."""

# Supports and decks

BEARING_ON_FLANGE = 0.5
"""ratio: the share of its width on which a beam that is not concrete carries a slab. The tips of flanges hold nothing
up."""
STIFFEST_SUPPORT = 10.0
"""ratio: αf of a wall, and the most for a beam. The code's least thickness stops changing at 2."""
LONGEST_DECK = 5.0
"""m: a slab on steel beams with a span this long is not taken to be on a steel deck. Ordinary decks span less."""

# Walls that stand on a slab

WALL_ON_SLAB = 0.4
"""m: a nonstructural wall whose foot is within this of a level stands on its slab. It allows for finishes and for the
slab's depth."""
WALL_OVER_SUPPORT = 0.3
"""m: a wall within this of the beam or wall beneath does not bend the slab. Its weight passes straight down."""
LEAST_LOADED_WIDTH = 1.0
"""m: a shorter wall is spread over this width of slab. A slab shares a short load sideways."""

# Flat slabs

LONGEST_FLAT_SPAN = 15.0
"""m: a column or wall further away does not set the width of a column strip. Flat slabs do not span so far."""
LEAST_HALF_STRIP = 1.0
"""m: a column strip reaches at least this far on each side. The mesh cannot resolve a narrower one."""
HALF_CUT_ALONG_A_LINE = 1.3
"""m: half the length of wall or beam over which a moment or shear is averaged. It is about one plate."""
SHORTEST_CUT = 0.6
"""m: a cut through less slab is left out. It lies at an edge, where a mean over so little means nothing."""

# Punching

SLAB_SHORT_OF_FACE = 0.9
"""ratio: a slab that covers less than this share of the way from a column's centre to its outer face is drawn short.
The margin is for the steps in which the edge is found."""
WIDEST_DROP_PANEL = 2.4
"""m: a drop panel's edge is looked for this far from its column. It is a sixth of a very long span."""
AGAINST_SOFFIT = 0.01
"""m: a piece whose top is within this of a slab's soffit is cast with it. The gap is a slip in drawing."""
DROP_PANEL = 1.05
"""ratio: a slab that is thicker at a column than this multiple of its own thickness has a drop panel. The margin is
for slips in drawing."""
HOLE_FOR_COLUMN = 0.5
"""ratio: a hole within this share of the way from a column's centre to its face is not an opening. It is cut for the
column itself."""
SLAB_PAST_SECTION = 0.01
"""m: a critical section counts only where the slab runs on this far beyond it. The margin is for rounding."""
JOINT_IN_SLAB = 0.05
"""m: a narrower gap at a column is a joint or a slip in drawing, and no notch in the slab."""
WALL_CORNER = 0.7
"""cosine: walls that meet within this angle of square, about 45°, make a corner at which the slab's shear gathers."""
WALL_CORNER_AS_COLUMN = 1.5
"""ratio: the length of each wall past a corner that acts as a column, in effective depths of the slab."""
WALL_END_AS_COLUMN = 1.5
"""ratio: the length at the end of a wall that acts as a column, in thicknesses. The slab's shear gathers there."""
SLAB_BEYOND_WALL = 2
"""ratio: a wall's end can punch if the slab runs on beyond it by so many slab thicknesses. With less, it is at the
slab's edge."""
