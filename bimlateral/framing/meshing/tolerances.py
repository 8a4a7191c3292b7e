"""The mesh of bars and slabs, and its supports."""

# Segments

SHORTEST_SEGMENT = 0.11
"""m: joints closer than this along a beam or brace become one node. A shorter segment would be so stiff as to spoil the
solution."""

SHORTEST_COLUMN_SEGMENT = 0.26
"""m: the same along a column, where beams of different depths meet at slightly different heights."""

SUPPORT_INTO_BEAM = 0.03
"""m: a beam is drawn through a column or girder that rises more than this above its underside. With less, it lies on
top. A girder is a beam that is deeper by as much."""

# Links from bars to walls

NODE_AT_BEARING = 0.15
"""m: a node this near a point at which a bar meets a wall is linked to the wall. Merging joints can have moved it so
far."""

BEARING_TO_WALL_MESH = 0.7
"""m: how far such a node may be from an edge of the wall's mesh, beyond half the thickest wall. It is about half a
cell."""

BEAM_CONTINUES_WALL = 0.98
"""cosine: a fixed beam this near to the line of a wall is built into it. It is about 11°."""

CARRIED_SHARE = 0.45
"""ratio: a node of a wall is carried by a bar if it takes more than this share of their link. Just under half, so that
a link at mid-edge carries both nodes."""

# Feet

FOOT_ABOVE_GROUND = 0.6
"""m: the gap that is closed from a foot down to the ground or to a slab on it. The foot is taken to stand on a pedestal
that is not drawn."""

FOOT_ABOVE_FOOTING = 1.0
"""m: the gap that is closed from a foot down to a footing. A footing is better evidence of a pedestal than the ground
alone."""

FOOT_INTO_FOOTING = 0.5
"""m: how far a foot may reach down into its foundation. Columns are drawn into pockets, or to the bottom of a pad."""

FOOT_BESIDE_GROUND = 0.35
"""m: how far outside a footing or a ground slab a foot may stand in plan. Slabs often stop at the face of a wall or
column."""

WALL_BRIDGES = 1.6
"""m: the foot of a wall this near a supported part of the same wall needs no support. The wall arches over a door or
window of twice this width."""

FOOTING_DEPTHS_DIFFER = 1.5
"""m: a foot in the ground that is up to this far above the base stands on a shallower footing. Frost, drains and lift
pits make such differences. A greater one may be a basement, in which a column has stopped short."""

FOOT_AT_GROUND = 0.05
"""m: a foot is in the ground if it is no more than this above the model's zero. It allows for a base plate."""

RAFTER_ABOVE_SLAB = 0.4
"""m: the gap that is closed from the axis of a rafter's free foot down to a slab. It is a wall plate and half the
rafter."""

FLATTEST_RAFTER_ON_SLAB = 0.15
"""sine: a flatter bar with a free end is an overhang, and does not stand on the slab beneath it."""

GROUND_RISE = 3.0
"""m: feet up to this far above the base may stand on rising ground. Higher ones are a storey up, and stand on
nothing."""

FOOT_OVER_SLAB = 0.1
"""m: a raised foot this near the ground slab in plan is over it, and so is not on rising ground. It allows for
drafting."""

COLUMNS_TO_SHOW_GROUND = 3
"""count: with this many columns or more, one raised foot alone has stopped short. With fewer, the rest do not show
where the ground is."""

# Slabs that bend

PLATE_SIZE = 1.3
"""m: the side of a slab's triangles. It gives about six to an ordinary span, and keeps the model quick to solve."""

CLEAR_OF_PLACED_NODES = 0.5
"""ratio: a new node keeps this share of that side clear of the nodes already placed, so that the triangles are well
shaped."""

CLEAR_OF_NEW_NODES = 0.3
"""ratio: it keeps this share clear of the other new nodes. It is less, so that the corners of a slab's edge are
followed."""

SAME_PLATE_NODE = 0.1
"""m: of nodes this close, the plates use only one. Triangles between them would be slivers."""

SLAB_EDGE_DETAIL = 0.1
"""m: smaller kinks in the edge of a slab get no node, since no triangle could follow them."""

BEYOND_BENDING_PANEL = 0.2
"""m: a triangle or a beam whose middle is this near a bending panel is part of it. Supports can stand just outside the
slab."""

EQUALLY_NEAR_SLAB = 0.005
"""m: a triangle just outside the slabs belongs to the thickest of those that are no more than this further than the
nearest. A topping and its planks are drawn to about the same edge."""

SLIVER_PLATE = 0.02
"""ratio: a triangle whose area is no more than this times the square of its longest side is dropped. Such slivers form
along straight edges."""

LEAST_BENDING_AREA = 0.05
"""m²: nodes that enclose less get no plates. They lie almost on one line, and cannot be triangulated."""

# The size of the analysis

MOST_NODES = 1_000_000
"""count: the most nodes in one building. It is 1.4 km² of flat slab, about twice the floor of the largest offices, and
would take 10 to 20 GB."""
