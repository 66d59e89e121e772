"""Draw the README's figure of a tested beam: python docs/draw_top_figure.py"""

from pathlib import Path

from flexura.cases import load
from flexura.output.language import Language
from flexura.output.simulation.beam_figures import plot_damage, plot_damage_key
from flexura.output.simulation.cells import magnification
from flexura.output.simulation.curve_figures import plot_curve
from flexura.output.style import drawing, plain, save

result, say = load("santos2006-ref2").run(fields=True), Language("en")
steps = [result.event(name).step for name in ("yield", "failure")]
with drawing(size=(10, 4)) as figure:
    left, right = figure.subfigures(1, 2, width_ratios=[1, 1.1])
    curve = left.subplots()
    plot_curve(curve, result, say)
    curve.legend(loc="lower center", bbox_to_anchor=(0.6, 0))  # clear of both curves
    curve.set_title(f"{plain(result.name)}: simulation and test")
    maps, key = right.subfigures(2, height_ratios=[6, 1])
    for axes, step in zip(maps.subplots(2, sharex=True, sharey=True), steps, strict=True):
        plot_damage(axes, result, step, magnification(result, steps), say)
        axes.label_outer()
    plot_damage_key(key.subplots(1, 2), say)
print(save(figure, Path(__file__).parent / "images" / "tested-beam.png"))
