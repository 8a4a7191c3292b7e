"""The checks of steel members, to AISC 360.

`checking.py` runs the steps in order. `layout` finds what holds each segment, `demand` its forces, and `capacity` its
strengths and ratios. `families` writes those out as checks, whose statuses follow from `alternatives.py`.
"""
