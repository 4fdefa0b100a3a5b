"""Straight bars in tension: their development length and their laps."""

from typing import NamedTuple

from rcxl.aci318.bars import is_small, up_to_no_11
from rcxl.aci318.materials import capped_root, lightweight_factor
from rcxl.core.code import LENGTH, Clause, Code
from rcxl.core.ops import (
    QUIET,
    Values,
    anywhere,
    at_least,
    given,
    maximum,
    minimum,
    negate,
    remark,
    require,
    sqrt,
    where,
)
from rcxl.core.provision import provision, step

FACTORS = Clause("25.4.2.5", aci14="25.4.2.4", aci11="12.2.4")
ROOT_CAP = Clause("25.4.1.4", aci11="12.1.2")
GENERAL = Clause("25.4.2.4", aci14="25.4.2.3", aci11="12.2.3")
SIMPLIFIED = Clause("25.4.2.3", aci14="25.4.2.2", aci11="12.2.2")
DEVELOPMENT = Clause("25.4.2.1", aci11="12.2.1")
EXCESS = Clause("25.4.10.1", aci11="12.2.5")
LAP = Clause("25.5.2.1", aci11="12.15.1")
LAP_OF_TWO_SIZES = Clause("25.5.2.2", aci11="12.15.3")
LARGEST_LAPPED_BAR = Clause("25.5.1.1", aci11="12.14.2.1")
TRANSVERSE_STEEL = Clause("25.4.2.2", aci14="", aci11="")
BUNDLES = Clause("25.6.1", aci11="12.4")
CUT_OFF = Clause("9.7.3.3", aci11="12.10.3")
PAST_INFLECTION = Clause("9.7.3.8.4", aci11="12.12.3")


class Bond(NamedTuple):
    """All that decides how a bar grips, apart from its size."""

    fc: Values
    fy: Values
    cb: Values
    Ktr: Values
    top: Values
    coating: Values
    lightweight: Values
    tight: Values
    bundle: Values = 1.0
    or_table: bool = False
    """Whether the simplified table's length is taken where it is shorter than that by `cb`."""


def equal_bar(db: Values, bundle: Values) -> Values:
    """The diameter by which cover and spacing are judged."""
    if not anywhere(bundle > 1):
        return db
    equal = step(db * sqrt(bundle), "db,eq", "Bar with the area of the bundle", LENGTH, BUNDLES)
    return where(bundle > 1, equal, db, QUIET)


def bundled(length: Values, bundle: Values) -> Values:
    """A length for each bar of a bundle."""
    if not anywhere(bundle > 1):
        return length
    longer = remark(
        where(bundle > 3, 1.33, where(bundle > 2, 1.2, 1.0)) * length,
        "laps within a bundle may not overlap, and a beam's bundles stop at No. 11 (36)",
    )
    longer = step(longer, "l,bundle", "Length for each bar of the bundle", LENGTH, BUNDLES)
    return where(bundle > 1, longer, length, QUIET)


def grip_of(fc: Values, lightweight: Values, factors: Clause, code: Code) -> Values:
    """λ·√f′c. Each kind of anchorage has λ in its own table of `factors`."""
    return lightweight_factor(lightweight, factors, 0.75) * capped_root(fc, ROOT_CAP, code)


def reduced(length: Values, excess: Values, symbol: str, clause: Clause) -> Values:
    """A length before its minimum, cut by As required / As provided."""
    shorter = remark(
        excess * length,
        "not permitted where the bar must develop fy or be continuous, at a discontinuous "
        "support, or in a system that resists strong earthquakes",
    )
    shorter = step(shorter, symbol, "Length reduced for excess steel", LENGTH, clause)
    return where(excess < 1, shorter, length, QUIET)


@provision(GENERAL, "cb", LENGTH)
def splitting_distance(db: Values, cover: Values, spacing: Values, stirrup: Values) -> Values:
    """The lesser of the cover to the bar's centre and half the spacing of centres."""
    require(
        at_least(spacing, 2 * db),
        "spacing = {spacing} {length} leaves less than db = {db} {length} clear, which {code} "
        "{clause} does not permit. It is measured from centre to centre",
        spacing=spacing,
        db=db,
        clause=Clause("25.2.1", aci11="7.6.1"),
    )
    to_bar = where(given(stirrup), cover + stirrup, cover, QUIET)
    return minimum(to_bar + db / 2, spacing / 2)


@provision(GENERAL, "Ktr", LENGTH)
def transverse_index(A_tr: Values, s: Values, n: Values) -> Values:
    """Transverse reinforcement index."""
    return 40 * A_tr / (s * n)


@provision(FACTORS, "ψtψe")
def position_and_coating(top: Values, coating: Values) -> Values:
    """Factors for casting position and coating together."""
    psi_t = step(where(top, 1.3, 1.0), "ψt", "Factor for casting position", clause=FACTORS)
    epoxy = where(coating == "none", 1.0, where(coating == "epoxy", 1.5, 1.2))
    return minimum(psi_t * step(epoxy, "ψe", "Factor for coating", clause=FACTORS), 1.7)


def grade_factor(fy: Values, code: Code) -> Values:
    """ψg, which came with 318-19. A strength between two grades takes the higher one's."""
    if code.year < 2019:
        return 1
    high = where(fy <= code.pick(us=80_000, si=550), 1.15, 1.3)
    factor = remark(
        where(fy <= code.pick(us=60_000, si=420), 1.0, high),
        "this grade needs transverse steel along the length, with Ktr ≥ 0.5·db (9.7.1.4, "
        "10.7.1.3, 25.4.2.2), which is not checked here",
        when=fy >= code.pick(us=80_000, si=550),
    )
    return step(factor, "ψg", "Factor for the grade of steel", clause=FACTORS)


def needs_transverse_steel(fy: Values, code: Code) -> Values:
    """Whether bars of this grade need Ktr ≥ 0.5·db where they develop or lap."""
    return fy >= code.pick(us=80_000, si=550) if code.year >= 2019 else False


def spacing_without_ties(fy: Values, code: Code) -> Values:
    """The closest that a slab's or a footing's bars may be, center to center, for their grade."""
    return where(needs_transverse_steel(fy, code), code.pick(us=6, si=150), 0, QUIET)


def _general(db: Values, bond: Bond, pull: Values, grip: Values, code: Code) -> Values:
    whole = equal_bar(db, bond.bundle)
    require(
        negate(bond.cb < whole / 2),
        "cb = {cb} {length} is less than half the bar's diameter of {db} {length}: "
        "it is measured from the bar's centre",
        cb=bond.cb,
        db=whole,
    )
    psi_s = step(where(is_small(db, code), 0.8, 1.0), "ψs", "Factor for size", clause=FACTORS)
    confinement = minimum((bond.cb + bond.Ktr) / whole, 2.5)
    confinement = remark(
        confinement, "tight counts only without cb", not bond.or_table and bond.tight
    )
    confinement = remark(
        confinement,
        '"epoxy-spaced" needs cb ≥ 3.5·db, which this bar lacks: use "epoxy"',
        (bond.coating == "epoxy-spaced") & (bond.cb < 3.5 * whole),
    )
    confinement = step(confinement, "C", "Confinement by cover and stirrups", clause=GENERAL)
    if code.si:
        return pull * psi_s * db / (1.1 * grip * confinement)
    return 3 * pull * psi_s * db / (40 * grip * confinement)


def _simplified(db: Values, bond: Bond, pull: Values, grip: Values, code: Code) -> Values:
    small = is_small(db, code)
    roomy = remark(
        where(small, code.pick(us=25, si=2.1), code.pick(us=20, si=1.7)),
        "assumes a clear cover of db, and a clear spacing of 2·db, or of db within minimum "
        "stirrups",
    )
    cramped = where(small, code.pick(us=50 / 3, si=1.4), code.pick(us=40 / 3, si=1.1))
    divisor = remark(where(bond.tight, cramped, roomy), "Ktr counts only with cb", bond.Ktr > 0)
    return pull * db / (step(divisor, "K", "Divisor from the table", clause=SIMPLIFIED) * grip)


def basic_length(db: Values, bond: Bond, code: Code, symbol: str = "ld,0") -> Values:
    """Development length before its minimum: by the general equation where cb is given."""
    pull = bond.fy * position_and_coating(bond.top, bond.coating) * grade_factor(bond.fy, code)
    grip = grip_of(bond.fc, bond.lightweight, FACTORS, code)
    length = _simplified(db, bond, pull, grip, code)
    length = step(
        length,
        symbol + ",table" * bond.or_table,
        "Length by the simplified table",
        LENGTH,
        SIMPLIFIED,
    )
    if anywhere(given(bond.cb)):
        exact = _general(db, bond, pull, grip, code)
        exact = step(exact, symbol, "Length by the general equation", LENGTH, GENERAL)
        length = where(given(bond.cb), minimum(exact, length) if bond.or_table else exact, length)
    return length


@provision(DEVELOPMENT, "ld", LENGTH)
def development_length(db: Values, bond: Bond, excess: Values, code: Code) -> Values:
    """Development length in tension."""
    length = reduced(basic_length(db, bond, code), excess, "ld,r", EXCESS)
    return maximum(length, code.pick(us=12, si=300))


@provision(LAP, "class")
def lap_class(provided: Values, required: Values, share: Values) -> Values:
    """Class of a lap in tension."""
    lightly_used = at_least(provided, 2 * required) & at_least(0.5, share)
    word = where(lightly_used, "A", "B")
    return remark(word, "columns and tension ties have rules of their own", lightly_used)


@provision(LAP, "lst", LENGTH)
def lap_of_one_size(db: Values, bond: Bond, splice_class: Values, code: Code) -> Values:
    """Lap in tension."""
    factor = where(splice_class == "A", 1.0, 1.3)
    return maximum(factor * basic_length(db, bond, code), code.pick(us=12, si=300))


def by_size(db: Values, db2: Values) -> tuple[Values, Values]:
    """The smaller and the larger diameter of a lap. Both are `db` where `db2` is not given."""
    return where(db2 < db, db2, db, QUIET), where(db2 > db, db2, db, QUIET)


def tension_lap(db: Values, db2: Values, bond: Bond, splice_class: Values, code: Code) -> Values:
    """Lap between a bar and another of the same size, or of diameter `db2` where that is given."""
    smaller, larger = by_size(db, db2)
    require(
        up_to_no_11(larger, code),
        "a bar of {db} {length} may not be lapped in tension: {code} {clause} stops at {largest}. "
        "Use a mechanical or welded splice",
        db=larger,
        clause=LARGEST_LAPPED_BAR,
        largest=code.pick(us="No. 11", si="No. 36"),
    )
    lap = lap_of_one_size(smaller, bond, splice_class, code)
    if not anywhere(larger > smaller):
        return lap
    mixed = maximum(lap, basic_length(larger, bond, code, "ld,large"))
    mixed = step(mixed, "lap", "Lap between two sizes", LENGTH, LAP_OF_TWO_SIZES)
    return where(larger > smaller, mixed, lap, QUIET)


def extension(db: Values, d: Values, span: Values) -> Values:
    """How far a bar runs past its cut-off point or, where `span` is given, past inflection."""
    usual = remark(maximum(d, 12 * db), "the bars that continue must run ld past the same point")
    usual = step(usual, "la", "Extension past where the bar is not needed", LENGTH, CUT_OFF)
    top = remark(maximum(d, 12 * db, span / 16), "for a third of the support's steel, or more")
    top = step(top, "la", "Extension past the point of inflection", LENGTH, PAST_INFLECTION)
    return where(given(span), top, usual)
