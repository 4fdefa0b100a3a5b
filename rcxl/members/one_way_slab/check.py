"""The spacings of a one-way slab's three layers of bars, and the check of the slab with them."""

from functools import partial
from math import nan

from rcxl.aci318 import depth, shear, slabs, spacing
from rcxl.aci318.bars import Bars
from rcxl.aci318.slabs import AREA_PER_WIDTH, MOMENT_PER_WIDTH, SHEAR_PER_WIDTH
from rcxl.aci318.stiffness import is_lightweight_density
from rcxl.arguments.bars import aggregate_size, parts
from rcxl.core.code import AREA, LENGTH, NO_UNIT, Code, Unit
from rcxl.core.flow import solved, when, worded
from rcxl.core.ops import QUIET, Values, given, maximum, minimum, negate, plain, require, where
from rcxl.core.provision import step
from rcxl.members.declaration import Inputs, Outcome
from rcxl.members.one_way_slab.demands import Demands, demands, reactions
from rcxl.sections.checks import Check, Verdict, condition, limit
from rcxl.sections.slabs import strip

FACES = ("bottom", "top")
_NO_BARS = strip.Reinforced(*[nan] * len(strip.Reinforced._fields))


def has_bars(m: Inputs, face: str) -> Values:
    return plain(m.support) != ("Cantilever" if face == "bottom" else "Simple")


def _bar(m: Inputs, layer: str, code: Code) -> Bars:
    _, db, area = parts(m[f"bar_{layer}"], code)[0]
    db = step(db, f"db,{layer}", f"Diameter of the {layer} bars", LENGTH)
    return Bars(1.0, db, step(area, f"Ab,{layer}", f"Area of one {layer} bar", AREA))


def _moment(need: Demands, face: str) -> Values:
    return need.Mu_pos if face == "bottom" else need.Mu_neg


def size(m: Inputs, code: Code) -> dict[str, Values]:
    need, aggregate = demands(m, code), aggregate_size(nan, code)

    def widest(layer: str) -> Values:
        bar, rounding = _bar(m, layer, code), (m.increment, aggregate, code)
        if layer in FACES:
            return strip.main_bars(_moment(need, layer), m.h, m.cc, bar, m.fc, m.fy, *rounding)["s"]
        return strip.shrinkage_bars(m.h, bar, m.fy, *rounding)["s"]

    wanted = {face: has_bars(m, face) for face in FACES} | {"shrinkage": True}
    return {
        f"own_s_{layer}": when(
            there & negate(given(m[f"own_s_{layer}"])), partial(widest, layer), nan
        )
        for layer, there in wanted.items()
    }


def _callout(m: Inputs, layer: str, code: Code) -> Values:
    bar, s = m[f"bar_{layer}"], m[f"own_s_{layer}"]
    return worded("{bar} at {s} " + code.unit(LENGTH), bar=bar, s=s)


def _face(m: Inputs, face: str, need: Demands, code: Code) -> tuple[dict[str, Values], list[Check]]:
    bar, s, there = _bar(m, face, code), m[f"own_s_{face}"], has_bars(m, face)
    message = f"own_s_{face} is given, and a slab with this support has no {face} bars"
    require(there | negate(given(s)), message)
    Mu = _moment(need, face)
    found = when(there, lambda: strip.reinforced(Mu, m.h, m.cc, bar, s, m.fc, m.fy, code), _NO_BARS)
    strain, steel = (found.eps_min, found.eps_t), (found.As_min, found.As_prov)
    checks = [
        Check(
            "flexure",
            "flexure",
            Mu,
            found.phi_Mn,
            MOMENT_PER_WIDTH,
            slabs.STRENGTH,
            need.combination,
        ),
        limit("ductility", "net tensile strain", *strain, NO_UNIT, slabs.DUCTILITY),
        limit("minimum", "minimum reinforcement", *steel, AREA_PER_WIDTH, slabs.MINIMUM_STEEL),
        limit("spacing", "maximum spacing", s, found.s_max, LENGTH, slabs.SPACING),
    ]
    results = {f"{name}_{face}": value for name, value in found._asdict().items()}
    results[f"bars_{face}"] = when(there, lambda: _callout(m, face, code), "none")
    return results, [_of_layer(each, face, there) for each in (*checks, _clear(bar, s, code))]


def _clear(bar: Bars, s: Values, code: Code) -> Check:
    least = strip.closest_spacing(bar, aggregate_size(nan, code), code)
    return limit("clear", "minimum spacing", least, s, LENGTH, spacing.CLEAR_SPACING)


def _of_layer(check: Check, layer: str, there: Values = True) -> Check:
    title = f"{layer.capitalize()} bars, {check.title}"
    return check._replace(key=f"{layer}_{check.key}", title=title, applies=there)


def _shrinkage(m: Inputs, code: Code) -> tuple[dict[str, Values], list[Check]]:
    bar, s = _bar(m, "shrinkage", code), m.own_s_shrinkage
    As_min = slabs.minimum_steel(m.h, m.fy, code, slabs.SHRINKAGE)
    s_max, As_prov = slabs.shrinkage_spacing(m.h, code), strip.provided(bar, s, code)
    checks = [
        limit("minimum", "minimum reinforcement", As_min, As_prov, AREA_PER_WIDTH, slabs.SHRINKAGE),
        limit("spacing", "maximum spacing", s, s_max, LENGTH, slabs.SHRINKAGE_SPACING),
        _clear(bar, s, code),
    ]
    results = {"As_min": As_min, "s_max": s_max, "As_prov": As_prov}
    results["bars"] = _callout(m, "shrinkage", code)
    named = {f"{name}_shrinkage": value for name, value in results.items()}
    return named, [_of_layer(each, "shrinkage") for each in checks]


def _shear_strength(m: Inputs, found: dict[str, Values], code: Code) -> Values:
    def lesser(name: str, symbol: str, title: str, unit: Unit) -> Values:
        bottom, top = (found[f"{name}_{face}"] for face in FACES)
        either = where(has_bars(m, "top"), minimum(bottom, top), bottom, QUIET)
        return step(solved(where(has_bars(m, "bottom"), either, top, QUIET)), symbol, title, unit)

    concrete = where(is_lightweight_density(plain(m.wc), code), "all", "no")
    b, d = slabs.strip_width(code), lesser("d", "d,v", "Lesser effective depth", LENGTH)
    A_s = lesser("As_prov", "As,v", "Lesser main reinforcement", slabs.AREA_PER_WIDTH)
    Vc = shear.concrete_strength(shear.Web(b, d, m.fc, A_s, lightweight=concrete), False, code)
    title = "Design shear strength, with the lesser d and As of the main bars"
    return step(shear.phi_shear() * Vc, "φVc", title, SHEAR_PER_WIDTH, shear.CONCRETE)


def _thicknesses(m: Inputs, continuous: Values, code: Code) -> tuple[Values, Values, Values]:
    """The minimum cover, the thickness that the bars take up, and the minimum for deflection."""
    exposure = where(plain(m.exposure) == "Weather", "weather", "interior")
    covers, layers = [], 2 * m.cc + _bar(m, "shrinkage", code).db
    for face in FACES:
        db, there = _bar(m, face, code).db, has_bars(m, face)
        covers.append(where(there, spacing.cover(exposure, "slab", db, code), 0.0, QUIET))
        layers = layers + where(there, db, 0.0, QUIET)
    layers = layers + where(continuous, code.pick(us=1.0, si=25.0), 0.0, QUIET)
    held = where(plain(m.support) == "Simple", "simple", "cantilever")
    held = where(continuous, "one-end-continuous", held)
    return (
        step(maximum(*covers), "cc,req", "Minimum cover", LENGTH, spacing.COVER),
        step(layers, "h,bars", "Thickness of the bars and their covers", LENGTH, spacing.LAYERS),
        depth.minimum_depth(
            m.span * (code.per_moment / code.per_force), held, True, m.fy, m.wc, code
        ),
    )


def check(m: Inputs, code: Code) -> Outcome:
    need = demands(m, code)
    results, checks = need._asdict() | reactions(m, need.qD, code), list[Check]()
    for found, more in (*(_face(m, face, need, code) for face in FACES), _shrinkage(m, code)):
        results, checks = results | found, checks + more
    phi_Vc = _shear_strength(m, results, code)
    cc_min, h_bars, h_min = _thicknesses(m, need.continuous, code)
    usual = (plain(m.qL) == 0) | (plain(m.qL) >= code.pick(us=10, si=0.4))
    checks += [
        Check(
            "shear",
            "One-way shear",
            need.Vu,
            phi_Vc,
            SHEAR_PER_WIDTH,
            shear.STRENGTH,
            need.combination,
        ),
        limit("thickness", "Minimum thickness", h_min, m.h, LENGTH, depth.SLAB_DEPTH),
        limit("cover", "Concrete cover", cc_min, m.cc, LENGTH, spacing.COVER),
        limit("fit", "Layers fit between the covers", h_bars, m.h, LENGTH, spacing.LAYERS),
        condition("load", "Live load is 0, or at least 10 psf (0.4 kPa)", usual),
    ]
    results |= {"phi_Vc": phi_Vc, "cc_min": cc_min, "h_min": h_min}
    return Outcome(results, Verdict(checks, code))
