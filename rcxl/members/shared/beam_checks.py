"""The check of cover that beams and corbels share."""

from rcxl.aci318 import spacing
from rcxl.core.code import LENGTH, Code
from rcxl.core.ops import QUIET, Values, maximum, plain, where
from rcxl.core.provision import step
from rcxl.sections.checks import Check, limit


def cover_check(
    exposure: Values, cover: Values, stirrup_db: Values, bar_db: Values, code: Code
) -> Check:
    """`cover` is to the stirrups, and `exposure` is Interior, Weather or Cast against ground."""
    formed = where(plain(exposure) == "Interior", "interior", "weather", QUIET)
    face = where(plain(exposure) == "Cast against ground", "cast-against-ground", formed, QUIET)
    to_bars = spacing.cover(face, "beam", bar_db, code) - stirrup_db
    to_bars = step(to_bars, "cc,bars", "Cover to the stirrups that the main bars need", LENGTH)
    least = maximum(to_bars, spacing.cover(face, "beam", stirrup_db, code))
    least = step(least, "cc,req", "Minimum cover to the stirrups", LENGTH, spacing.COVER)
    return limit("cover", "Concrete cover", least, cover, LENGTH, spacing.COVER)
