"""Gravity loads and the takedown"""

# Zones of load

LOWEST_ATTIC = 0.3
"""m: a floor is an attic if a sloping roof of its level is this far clear of it on average. A screed that is laid to
falls touches it."""

SMALLEST_ZONE = 1e-3
"""m²: a zone is not split where one part would be smaller. Such a part is a sliver between outlines drawn to meet."""

LIGHT_LIVE_LOAD = 0.99
"""ratio: a room is reported if its live load is under this share of what its name suggests. The margin lets a load
that was rounded in other units pass."""

LIGHT_ZONE_INSET = 0.25
"""m: such a room is reported only if the lighter zone covers a strip of it twice this wide. A narrower one comes from a
room's outline that runs into a wall."""

BAY_LINE_SPACING = 1.5
"""m: columns nearer than this along an axis are one line, in placing live load on alternate bays. No bay is so
narrow."""

ON_BAY_LINE = 0.002
"""m: live load that is centred this near a line of columns lies half in each bay. It is more than rounding."""

# Floors without support

LONGEST_SLAB_SPAN = 18.0
"""m: a slab that spans farther is reported as missing a support. Even prestressed planks seldom span more."""

LONGEST_SLAB_CANTILEVER = 5.0
"""m: a slab that overhangs farther is reported as missing a support. It is well beyond an ordinary balcony."""

UNSUPPORTED_AREA = 0.5
"""m²: less floor than this without support, in the whole building, is not reported. It is slivers of the drawing."""

# Floors that are meshed in part

NARROWEST_UNMESHED_FLOOR = 0.05
"""m: a narrower strip of floor beside the meshed part goes with that part. It is a mismatch of two outlines."""

NARROWEST_MESHED_FLOOR = 0.001
"""m: a narrower strip of the meshed part is dropped. It is a hairline that is left by subtracting the rest."""

# Weights other than the floors'

WEIGHT_PIECE = 1.0
"""m: a wall or facade is weighed in pieces no longer than this, so that each can go to the beam that is under it."""

EXTERIOR_WALL_AT_FACADE = 1.0
"""m: a wall that the file marks as exterior is part of the facade within this of the storey's outline. It may stand
outside the slab's edge, or behind the columns."""

WALL_AT_FACADE = 0.4
"""m: any other wall is part of the facade within this of the outline. It is about the thickness of an outside wall."""

AT_FLOOR_LEVEL = 1e-3
"""m: a weight this near a level's elevation is on that floor, and is not shared with another. It allows for
rounding."""

FOOT_BELOW_FLOOR = 0.6
"""m: a wall whose foot is up to this far below a level stands on that floor. It may be drawn from the slab's soffit, or
from the beam under it."""

FLOOR_BESIDE_WEIGHT = 2.0
"""m: a floor takes a share of the weights that are nearer than this to it in plan. That reaches a facade outside the
slab's edge, and passes over a mezzanine at the far end."""

WEIGHT_IN_OPENING = 0.5
"""m: a weight within this of a floor's convex hull is held by that floor, however far from its edge. It stands in a
shaft or an atrium, or is the edge beam past an opening."""

LEAST_FLOOR_ON_GROUND = 1.0
"""m²: a level rests partly on the ground if this much of it is not suspended. Less is a mismatch of two outlines."""

SUSPENDED_FLOOR_MARGIN = 0.01
"""m: the part of a level on the ground starts this far from the suspended part, so that no hairline along the edge of
that part counts as ground."""

SHORTEST_LINE_LOAD = 0.02
"""ratio: a weight is spread over at least this share of its beam. Loads on a segment have no concentrated form."""

LEAST_OVERRUN = 1e-3
"""ratio: a weight that runs past the end of its beam goes on to the next only if more than this share of it does."""

# Loads on a segment

LOAD_TO_END = 1e-3
"""ratio: a load that stops within this share of a segment's length from its end runs on to it. It saves a piece."""

SHORT_LOAD = 0.02
"""ratio: a load on less than this share of a segment keeps its weight when its ends are rounded. A longer one keeps its
intensity, so that it can merge with the next."""

SAME_INTENSITY = 1e-3
"""ratio: loads that continue each other within this share of their intensity are one. No result can show the step."""

# The takedown

LINK_LENGTH = 0.01
"""m: the length that a link counts as, and the least for any element, where load divides by the inverse of length. It
is short, so that a link passes load on almost as a shared node does."""

DESCENDING = 0.7
"""cosine: load goes straight down a column or a wall's edge that is within this of the vertical, which is about 45°."""

LINK_BEARS = 0.2
"""ratio: a link bears on a column or wall at one of its ends if that end has more than this share of it by the lever
rule. Farther off, it bears on the member between."""

SAME_TOP = 0.1
"""m: of crossing beams, the lower carries the upper. Their tops are compared in steps of this, so that small
differences in depth do not decide."""

WALL_BOTTOM_ROW = 0.05
"""m: the shells that start within this of a wall's lowest point are its bottom row, whose load is that of the wall."""

# Live load reduction

SLAB_EDGE = 0.6
"""m: an overhang up to this is the edge of a slab, and not a cantilever that lowers the live load element factor."""

CANTILEVER_SHARE = 0.02
"""ratio: a member carries a cantilever if that is more than this share of its area. Less is a trace that the takedown
brings from afar."""

COUNTED_FLOOR = 0.1
"""ratio: a member supports a floor if it carries more than this share of the area that it has from its largest. A
corner of a second floor does not earn the greater reduction."""

UNREDUCED_ROOF_AREA = 1e-3
"""m²: a member that carries more unreduced roof than this gets no reduction of roof live load. Less is rounding."""

SNOW_OFF_OVERHANG = 0.5
"""ratio: this share of its snow may be missing from an overhang while the rest of the roof has all, as in the partial
loading of continuous beams (ASCE 7 §7.5)."""
